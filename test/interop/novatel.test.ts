// The counts are those of the recordings' own README. The text twin is the receiver maker's rendering of the same log.

import { expect, test } from "vitest";
import { Decoder, packets as classes, RawDecoder } from "../../generated/novatel/index.js";
import { hex, toHex } from "../support/bits.js";
import { decodeAll, spans } from "../support/streams.js";
import { readReference } from "./reference-data.js";

const [ONCE, OEMV] = ["OnceEachAgain.GPS", "oemv_200911218.gps"].map((name) => `recordings/novatel/${name}`);
const IDS = {
  GPSEPHEM: 7,
  BESTPOS: 42,
  RANGE: 43,
  PSRPOS: 47,
  BESTVEL: 99,
  PSRVEL: 100,
  RANGECMP: 140,
  PSRDOP: 174,
  BESTXYZ: 241,
  PSRXYZ: 243,
  SATXYZ: 270,
  BESTUTM: 726,
};

const toWord = (value, digits) => value.toString(16).padStart(digits, "0");

function statusText(s) {
  const [system, signal] = [{ GPS: 0 }[s.system], { L1_CA: 0, L2_P_CODELESS: 9 }[s.signal]];
  const low = s.state | (s.channel << 5) | (s.phaseLocked << 10) | (s.parityKnown << 11) | (s.codeLocked << 12);
  const middle = (s.correlator << 13) | (system << 16) | (s.grouped << 20) | (signal << 21);
  const high = (s.forwardErrorCorrection << 26) | (s.primaryL1 << 27) | (s.halfCycleAdded << 28);
  return toWord((low | middle | high | (s.prnLocked << 30) | (s.forced << 31)) >>> 0, 8);
}

/** Packs decoded values again, so that each is held against its own bits of the text. */
function compressedText(o) {
  const sigmas = [0.05, 0.075, 0.113, 0.169, 0.253, 0.38, 0.57, 0.854, 1.281, 2.375, 4.75, 9.5, 19, 38, 76, 152];
  const parts = [
    [32, parseInt(statusText(o.status), 16)],
    [28, o.doppler * 256],
    [36, o.pseudorange * 128],
    [32, o.wrappedAdr * 256],
    [4, sigmas.indexOf(o.pseudorangeSigma)],
    [4, o.adrSigma * 512 - 1],
    [8, o.prn],
    [21, o.lockTime * 32],
    [27, o.carrierToNoise - 20],
  ];
  const word = parts.reduceRight(
    (all, [width, value]) => (all << BigInt(width)) | BigInt.asUintN(width, BigInt(value)),
    0n,
  );
  return toHex(hex(toWord(word, 48)).reverse());
}

const xyz = (p) => [
  ...[p.positionStatus, p.positionType, ...p.position, ...p.positionSigma],
  ...[p.velocityStatus, p.velocityType, ...p.velocity, ...p.velocitySigma],
  ...[`"${p.station}"`, p.velocityLatency, p.differentialAge, p.solutionAge, p.satellitesTracked, p.satellitesUsed],
  ...p.details,
];
const BODIES = {
  BestXyz: xyz,
  PsrXyz: xyz,
  GpsEphem: (p) => [
    ...[p.prn, p.timeOfWeek, p.health, p.iode1, p.iode2, p.ephemerisWeek, p.zWeek, p.toe, p.semiMajorAxis, p.deltaN],
    ...[p.m0, p.eccentricity, p.omega, p.cuc, p.cus, p.crc, p.crs, p.cic, p.cis, p.i0, p.iDot, p.omega0, p.omegaDot],
    ...[
      p.iodc,
      p.toc,
      p.tgd,
      p.af0,
      p.af1,
      p.af2,
      { on: "TRUE", off: "FALSE" }[p.antiSpoofing],
      p.meanMotion,
      p.uraVariance,
    ],
  ],
  Range: (p) => [
    p.observationCount,
    ...p.observations.flatMap((o) => [
      ...[o.prn, o.glonassFrequency, o.pseudorange, o.pseudorangeSigma, o.adr, o.adrSigma],
      ...[o.doppler, o.carrierToNoise, o.lockTime, statusText(o.status)],
    ]),
  ],
  RangeCmp: (p) => [p.observationCount, ...p.observations.map(compressedText)],
};

/** A number must be within half a unit of the text's last digit. */
function expectAsPrinted(values, text) {
  const cells = text.split(",");
  const printed = values.map((value, i) => {
    const [, decimals = "", exponent = 0] = /^-?\d+(?:\.(\d+))?(?:e(.+))?$/.exec(cells[i]) ?? [];
    const halfUnit = 0.5000001 * 10 ** (Number(exponent) - decimals.length) + Math.abs(value) * 2 ** -52;
    return typeof value === "number" && Math.abs(value - Number(cells[i])) <= halfUnit ? cells[i] : value;
  });
  expect(printed).toEqual(cells);
}

test("49 messages, with 853 bytes between them, agree with their text twin", () => {
  const { packets, bytes, kinds } = decodeAll(Decoder, readReference(ONCE));
  expect(bytes).toEqual({ total: 13941, decoded: 13941 - 853, unknown: 0, idle: 0, rejected: 0, skipped: 853 });
  expect(kinds).toEqual({ GpsEphem: 38, BestXyz: 1, PsrXyz: 1, Range: 1, RangeCmp: 1, OtherMessage: 7 });
  const text = Buffer.from(readReference(ONCE.replace("GPS", "ASC"))).toString("latin1");
  const lines = [...text.matchAll(/^#(?!SEND)(\w+)A,(.*);(.*)\*/gm)];
  expect(lines).toHaveLength(49);
  lines.forEach(([, name, header, body], i) => {
    const p = packets[i];
    expect(p.messageId).toBe(IDS[name]);
    const time = [p.timeStatus, p.week, p.milliseconds / 1000];
    const receiver = [toWord(p.receiverStatus, 8), toWord(p.reserved, 4), p.softwareBuild];
    expectAsPrinted([{ 0x20: "COM1" }[p.port], p.sequence, p.idleTime, ...time, ...receiver], header);
    if (p.kind !== "OtherMessage") expectAsPrinted(BODIES[p.kind](p), body);
  });
});

test("RANGECMP continues the RANGE of 5 s before, with the ADR equal modulo 2^23 cycles", () => {
  const { packets } = decodeAll(Decoder, readReference(ONCE));
  const [before, after] = ["Range", "RangeCmp"].map((kind) => packets.find((each) => each.kind === kind).observations);
  expect(after).toHaveLength(24);
  after.forEach(({ adr, doppler, pseudorange, status }, i) => {
    const slip = (adr - before[i].adr - (5 * (doppler + before[i].doppler)) / 2) / 2 ** 23;
    expect(Math.abs(slip - Math.round(slip)) * 2 ** 23).toBeLessThan(2);
    const wavelength = 299792458 / (status.signal === "L1_CA" ? 1575.42e6 : 1227.6e6);
    expect(Math.abs(adr + pseudorange / wavelength)).toBeLessThanOrEqual(2 ** 22);
  });
});

test("317 messages are followed by a cut one", () => {
  const { packets, problems, kinds } = decodeAll(Decoder, readReference(OEMV));
  expect([packets.length, kinds.RangeCmp, kinds.RawEphem]).toEqual([317, 46, 25]);
  // The garbage is the receiver's command prompts.
  expect(spans(problems)).toEqual([
    ["garbage", 9436, 65],
    ["truncated", 262144 - 13, 13],
  ]);
  for (const p of packets.filter(({ kind }) => kind === "RawEphem")) {
    expect([p.isConsistent, p.subframe1.week, p.subframe2.toe]).toEqual([
      true,
      p.referenceWeek % 1024,
      p.referenceSeconds,
    ]);
    // The GPS orbit: a radius of 26560 km, and an inclination near 55 degrees.
    expect(p.subframe2.sqrtA ** 2 / 26560e3).toBeCloseTo(1, 3);
    expect(Math.abs((p.subframe3.i0 * 180) / Math.PI - 55)).toBeLessThan(5);
  }
});

test.each([ONCE, OEMV])("each raw message of %s encodes to its own bytes", (path) => {
  const file = readReference(path);
  const { packets, problems } = decodeAll(RawDecoder, file);
  const kept = file.filter((_, at) => !problems.some(({ offset, length }) => at >= offset && at < offset + length));
  expect(Buffer.concat(packets.map((packet) => classes[packet.kind].encodeRaw(packet))).equals(kept)).toBe(true);
});
