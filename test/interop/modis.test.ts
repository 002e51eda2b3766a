// The figures are those of the recording's own README.

import { expect, test } from "vitest";
import { Decoder } from "../../generated/aqua/index.js";
import { decom, jsonLines } from "../support/cli.js";
import { decodeAll } from "../support/streams.js";
import { MODIS, readReference, referencePath } from "./reference-data.js";

test("all 3340 packets decode with a good checksum", () => {
  const { packets, problems, bytes, apids, held } = decodeAll(Decoder, readReference(MODIS));
  const count = (wanted) => packets.filter(wanted).length;
  expect([problems, held]).toEqual([[], 0]);
  expect(bytes).toEqual({ total: 3340 * 642, decoded: 3340 * 642, unknown: 0, idle: 0, rejected: 0, skipped: 0 });
  expect(apids).toEqual([{ apid: 64, packets: 3340, gaps: 11, missing: 36, duplicates: 0 }]);
  expect(["first", "last"].map((flags) => count((packet) => packet.sequenceFlags === flags))).toEqual([1671, 1669]);
  expect(
    ["day", "engineering1", "engineering2"].map((content) => count((packet) => packet.content === content)),
  ).toEqual([3336, 2, 2]);
  expect(count((packet) => packet.calibrationTarget !== undefined)).toBe(320);
  expect([...packets[0].words.subarray(0, 6), packets[0].checksum]).toEqual([127, 128, 126, 127, 126, 126, 3383]);
});

test("one changed bit in the words of any packet fails its checksum", () => {
  const bytes = readReference(MODIS);
  for (let packet = 0; packet < 3340; packet++) bytes[packet * 642 + 18 + (packet % 200) * 3] ^= 0x80;
  const { packets, problems } = decodeAll(Decoder, bytes);
  expect(packets).toEqual([]);
  expect(problems.map(({ code }) => code)).toEqual(Array(3340).fill("checksum"));
});

test("the command gives the recording's first and last time", () => {
  const { status, stdout } = decom([
    "decode",
    referencePath(MODIS),
    "--dictionary",
    "aqua",
    "--fields",
    "time",
    "--strict",
  ]);
  const times = jsonLines(stdout).map(({ time }) => time);
  expect([status, times.length, times[0], times.at(-1)]).toEqual([
    0,
    3340,
    "2014-08-07T03:16:28.750910Z",
    "2014-08-07T03:16:30.228023Z",
  ]);
});

test.each([{ raw: ["--raw"] }, { raw: [] }])("decode then encode gives the same file, with $raw", ({ raw }) => {
  const { stdout } = decom(["decode", referencePath(MODIS), "--dictionary", "aqua", ...raw]);
  const { bytes } = decom(["encode", "-", "--dictionary", "aqua", "--out", "-", ...raw], { input: stdout });
  expect(Buffer.compare(bytes, readReference(MODIS))).toBe(0);
});
