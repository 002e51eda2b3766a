// The figures are those of the recordings' own README.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, test } from "vitest";
import { links } from "../../generated/aqua/index.js";
import { noisyChannel } from "../../tools/simulate/noise.js";
import { inverted, receive, spliceBits, spoilCodeword, transmit } from "../runtime/link/downlinks.js";
import { crc16 } from "../support/bits.js";
import { decom, scratch } from "../support/cli.js";
import { randomIntegers } from "../support/faults.js";
import { MODIS, readReference, referencePath } from "./reference-data.js";

const NPP = "recordings/snpp-cadu/snpp_synchronized_cadus.dat";
const NPP_LINK = { ...links["x-band"], spacecraft: 157 };
const NPP_MD5 = "5e11051d86c46ddc3500904c99bbe978";
const md5 = (bytes) => createHash("md5").update(bytes).digest("hex");

test("the command takes the known packets out of the Suomi NPP frames", () => {
  const cwd = scratch();
  const options = "--dictionary aqua --link x-band --spacecraft 157 --out packets --json".split(" ");
  const { status, stdout } = decom(["frames", referencePath(NPP), ...options], { cwd });
  expect([status, md5(readFileSync(joinPath(cwd, "packets")))]).toEqual([0, NPP_MD5]);
  const counts = { frames: 65, correctedSymbols: 0, missing: 1, packets: 12, fill: 0 };
  expect(JSON.parse(stdout)).toMatchObject({
    ...counts,
    uncorrectable: 0,
    channels: [{ ...counts, virtualChannel: 16 }],
  });
});

test.each([true, false])(
  "so do 16 errors in every codeword, any shift and inversion (webAssembly: %s)",
  (webAssembly) => {
    const integer = randomIntegers(1);
    for (const errors of [0, 16]) {
      const bytes = readReference(NPP);
      for (let word = 0; word < 65 * 4; word++)
        spoilCodeword(bytes, (word >> 2) * 1024 + 4 + (word & 3), 4, 255, errors, integer);
      for (let shift = 0; shift < 8; shift++) {
        const shifted = spliceBits(bytes, 0, 0, "1".repeat(shift));
        for (const input of [shifted, inverted(shifted)]) {
          const { data, correctedSymbols, skippedBytes } = receive(NPP_LINK, input, { webAssembly, sizes: [4099] });
          expect([md5(data), correctedSymbols, skippedBytes]).toEqual([NPP_MD5, 65 * 4 * errors, 0]);
        }
      }
    }
  },
);

test("with 17 errors in a codeword of any frame, that frame is reported and no wrong packet comes out", () => {
  const integer = randomIntegers(2);
  const known = receive(NPP_LINK, readReference(NPP)).hex;
  for (let frame = 0; frame < 65; frame++) {
    const bytes = readReference(NPP);
    spoilCodeword(bytes, frame * 1024 + 4 + (frame & 3), 4, 255, 17, integer);
    const { hex, problems, frames } = receive(NPP_LINK, bytes);
    expect(problems.filter(({ code }) => code === "uncorrectable")).toMatchObject([{ offset: frame * 1024 }]);
    expect([frames, hex.filter((packet) => !known.includes(packet)), hex.length >= 10]).toEqual([65, [], true]);
  }
});

test("a dictionary of one link gives the known packets of the Euclid TM frames", () => {
  const cwd = scratch({
    "euclid.yaml": "decom: 1\nname: euclid\nlinks:\n  low: { frame: tm, size: 1113, ocf: true, spacecraft: 680 }\n",
  });
  const options = "--dictionary euclid.yaml --link low --out packets --json".split(" ");
  const { stdout } = decom(["frames", referencePath("recordings/euclid/euclid_lowrate_frames.u8"), ...options], {
    cwd,
  });
  const channels = [0, 4, 7].map((virtualChannel, i) => ({ virtualChannel, frames: [810, 19, 500][i] }));
  expect(JSON.parse(stdout)).toMatchObject({ frames: 1329, fill: 500, packets: 1946 + 95, channels });
  const bytes = readFileSync(joinPath(cwd, "packets"));
  const [withCrc, without] = [{}, {}];
  for (let at = 0, size; at < bytes.length; at += size) {
    size = bytes.readUInt16BE(at + 4) + 7;
    const apid = bytes.readUInt16BE(at) & 0x7ff;
    const counts = crc16(bytes.subarray(at, at + size)) === 0 ? withCrc : without;
    counts[apid] = (counts[apid] ?? 0) + 1;
  }
  expect([withCrc, without]).toEqual([
    { 550: 1930, 769: 12, 512: 2, 534: 1, 771: 1 },
    { 0: 12, 15: 83 },
  ]);
});

test("the OSIRIS-REx frames, whose idle packets end with a frame, give their packets and no problem", () => {
  const { data, packets, codes } = receive(
    { frame: "aos", size: 1113 },
    readReference("recordings/frames/osiris-rex.u8"),
  );
  expect([packets, createHash("md5").update(data).digest("hex"), codes]).toEqual([
    5,
    "e183e74b28645d04dc404e23d8d4dad0",
    [],
  ]);
});

test.each([
  ["x-band", {}, 0.002],
  ["x-band", { lineCode: "nrz-m-iq", randomized: false }, 0.001],
  ["s-band", {}, 0.002],
  ["s-band", { convolutional: "ccsds" }, 0.035],
  ["s-band", { convolutional: "ccsds", symbols: "soft" }, 0.08],
])("the MODIS recording comes back from %s %j at an error rate of %f", (name, variant, rate) => {
  const link = { ...links[name], ...variant };
  const recording = readReference(MODIS);
  const packets = Array.from({ length: 3340 }, (_, i) => recording.subarray(i * 642, i * 642 + 642));
  const { data, codes, correctedSymbols } = receive(link, noisyChannel(link, rate, 1)(transmit(link, packets)));
  expect([codes, Buffer.compare(data, recording), correctedSymbols > 1000]).toEqual([[], 0, true]);
});
