import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { MAIN } from "./command.js";

function reference(path) {
  const folder = process.env.DECOM_REFERENCE_DATA;
  if (!folder) throw new Error("Set DECOM_REFERENCE_DATA to the folder of recordings; see docs/testing.md.");
  return readFileSync(resolve(folder, path));
}

function fieldsOf(text) {
  const header =
    "version:u3 packetType:u1 hasSecondaryHeader:u1 apid:u11 sequenceFlags:u2 sequenceCount:u14 dataLength:u16";
  return `${header} ${text}`.split(/\s+/).map((field) => field.split(":").map((part) => Number(part) || part));
}

/** `fields` is the layout for the peers. Only packets of `kinds` have that layout throughout, and are compared. */
export const WORKLOADS = {
  noaa20: {
    title: "NOAA-20, 71 bytes",
    dictionary: fileURLToPath(new URL("noaa20.yaml", import.meta.url)),
    kinds: ["Ephemeris"],
    bytes: () => reference("definitions/jpss1-csv/packets.bin"),
    fields: fieldsOf(`
      day:u16 millisecond:u32 microsecond:u16 spacecraft:u8 orbitDay:u16 orbitMillisecond:u32
      orbitMicrosecond:u16 x:f32 y:f32 z:f32 vx:f32 vy:f32 vz:f32 attitudeDay:u16 attitudeMillisecond:u32
      attitudeMicrosecond:u16 q1:f32 q2:f32 q3:f32 q4:f32`),
  },
  cpr: {
    title: "CPR, 2370 bytes",
    dictionary: "earthcare-cpr",
    kinds: ["NominalData"],
    bytes: () =>
      execFileSync(
        process.execPath,
        [MAIN, ..."simulate -d earthcare-cpr --packet NominalData --count 400 --out -".split(" ")],
        { stdio: "pipe" },
      ),
    fields: fieldsOf(`
      pus:u8 service:u8 subtype:u8 destination:u8 coarse:u32 fineHigh:u16 fineLow:u8 timeFlags:u8
      stateFlags:u32 ispVersion:u16 offsetTicks:u32 frameNumber:u32 averageCount:u16 echo:i16:218 noise:i16
      dopplerReal:i32:218 dopplerImaginary:i32:218 calAverageCount:i16 calHot:i16 calNormal:i16
      txMonitor:i16:34 dopplerReferenceLog:i16:34 dopplerReferenceReal:i32 dopplerReferenceImaginary:i32
      errorFlags:u16 crc:u16`),
  },
  modis: {
    title: "MODIS recording",
    dictionary: "aqua",
    kinds: ["ModisDay", "ModisNight"],
    bytes: () => reference("recordings/aqua-modis/P1540064AAAAAAAAAAAAAA14219032341001.PDS"),
    fields: fieldsOf(`
      day:u16 millisecond:u32 microsecond:u16 quickLook:u1 content:u3 scanCount:u3 mirrorSide:u1
      isCalibration:u1 source:u11 configuration:u10 scienceState:u1 scienceAbnormal:u1 words:u12:rest`),
  },
};

/** Whole copies of a workload, of at least `size` bytes together. */
export function repeated(bytes, size) {
  return Buffer.concat(Array.from({ length: Math.ceil(size / bytes.length) }, () => bytes));
}
