import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { links } from "../../generated/aqua/index.js";
import { noisyChannel } from "../../tools/simulate/noise.js";
import { join } from "../support/bits.js";
import { decom, ROOT, scratch } from "../support/cli.js";
import { build, compileText, HEAD } from "../support/dictionaries.js";
import { simulated } from "../support/simulated.js";
import { S_BAND, transmit, X_BAND } from "../runtime/link/downlinks.js";

const packets = simulated("aqua", 30);
const X = "--dictionary aqua --link x-band";

test("Aqua's links are those of the ICD's section 5.3", () => {
  expect(links).toEqual({ "x-band": X_BAND, "s-band": S_BAND });
});

test.each([
  "--link x-band --no-randomized --line-code nrz-m-iq --spacecraft 0x9D",
  "--link s-band --convolutional ccsds --symbols soft",
])("what simulate sends through noise with %s comes back from frames and decode", (link) => {
  const cwd = scratch();
  const plain = decom("simulate -d aqua --count 40 --out -").bytes;
  const rate = link.includes("soft") ? 0.08 : 0.001;
  decom(`simulate -d aqua --count 40 ${link} --error-rate ${rate} --virtual-channel 5 --out pass`, { cwd });
  const { status, stdout } = decom(`frames pass -d aqua ${link} --out packets --json --strict`, { cwd });
  const report = JSON.parse(stdout);
  expect([status, Buffer.compare(readFileSync(joinPath(cwd, "packets")), plain)]).toEqual([0, 0]);
  expect(report).toMatchObject({
    uncorrectable: 0,
    fill: 0,
    missing: 0,
    packets: 40,
    channels: [{ virtualChannel: 5 }],
  });
  expect(report.correctedSymbols).toBeGreaterThan(0);
  expect(decom(`decode pass -d aqua ${link}`, { cwd }).stdout).toBe(decom("decode - -d aqua", { input: plain }).stdout);
});

test("losses are reported by channel and added up over inputs, and fail only under --strict", () => {
  const bytes = transmit(X_BAND, packets);
  const frames = bytes.length / 1024;
  const cwd = scratch({ "good.gz": gzipSync(bytes), bad: bytes.slice().fill(0, 2100, 2400) });
  const { link, bytes: parts } = JSON.parse(decom(`inspect good.gz bad ${X} --json`, { cwd }).stdout);
  expect(link).toMatchObject({ frames: 2 * frames, uncorrectable: 1, missing: 1 });
  expect(link.channels).toMatchObject([{ spacecraft: 154, virtualChannel: 1, frames: 2 * frames - 1, missing: 1 }]);
  expect(parts.decoded).toBe(parts.total);
  const { status, stderr } = decom(`frames bad ${X} --out -`, { cwd });
  expect(status).toBe(0);
  expect(stderr).toContain("bad: byte 2048: uncorrectable: a Reed-Solomon codeword has more than 16 wrong symbols");
  expect(stderr).toMatch(new RegExp(`154 +1 +${frames - 1} +0 +1 `));
  for (const command of ["frames", "decode"])
    expect(decom(`${command} bad ${X} --out - --strict`, { cwd }).status).toBe(1);
});

test.each(
  [
    [
      transmit({ ...X_BAND, spacecraft: 157 }, packets),
      "spacecraft 157 (0x9D), not 154 (0x9A); try --link x-band --spacecraft 157",
    ],
    [
      transmit({ ...X_BAND, randomized: false }, packets),
      "not randomised, but the link says that it is; try --link x-band --no-randomized",
    ],
    [transmit({ ...X_BAND, lineCode: "nrz-m-iq" }, packets), "try --link x-band --line-code nrz-m-iq"],
    [
      transmit({ ...S_BAND, convolutional: "dsn", symbols: "soft" }, packets),
      "try --link s-band --symbols soft --convolutional dsn",
    ],
    [transmit({ ...X_BAND, size: 1279, reedSolomon: { interleave: 5 } }, packets), "markers are 1279 bytes apart"],
    [transmit(X_BAND, packets).subarray(0, 500), "shorter than one frame"],
    [join(...packets), "it is packets, not frames"],
    [new Uint8Array(5000), "the marker 1ACFFC1D is not in it"],
  ].map(([input, cause]) => ({ input, cause })),
)("frames says: $cause", ({ input, cause }) => {
  const cwd = scratch();
  const { status, stderr } = decom(`frames - ${X} --out packets`, { cwd, input });
  expect([status, existsSync(joinPath(cwd, "packets"))]).toEqual([1, false]);
  expect(stderr).toContain(cause);
});

test("a dictionary of links alone gets advice on a wrong size, and on a trailer that it leaves out", () => {
  const yaml = (link) => `decom: 1\nname: d\nlinks: { ${link} }\n`;
  const pass = transmit({ frame: "tm", size: 203, fecf: true, spacecraft: 680 }, packets);
  const cwd = scratch({
    pass,
    "d.yaml": yaml("short: { frame: tm, size: 201, spacecraft: 680 }"),
    "e.yaml": yaml("bare: { frame: tm, size: 203 }"),
  });
  expect(decom("frames pass -d d.yaml --link short --out x", { cwd }).stderr).toContain(
    "Most frames were dropped: its headers are 203 bytes apart, but the `size` of short is 201.",
  );
  expect(decom("inspect pass -d e.yaml --link bare", { cwd }).stderr).toContain("check the link's `insertZone`, `ocf`");
});

test("a weak signal is called one, though noise hides some of its markers", () => {
  const input = noisyChannel(X_BAND, 0.02, 1)(transmit(X_BAND, packets));
  expect(decom(`decode - ${X}`, { input }).stderr).toContain("the signal may be too weak");
});

test("decom/link works in a Node without WebAssembly, and the runtime's index does not load it", () => {
  const script = `
import { readFileSync } from "node:fs";
import { Decoder, links } from "decom/aqua";
import { concat, LinkDecoder } from "decom/link";
const [link, decoder] = [new LinkDecoder(links["x-band"]), new Decoder()];
const bytes = concat([...link.push(readFileSync(0)), ...link.end()]);
process.stdout.write(typeof WebAssembly + " " + [...decoder.push(bytes), ...decoder.end()].length);`;
  const options = { cwd: ROOT, input: transmit(X_BAND, packets), encoding: "utf8" };
  const { stdout } = spawnSync(process.execPath, ["--jitless", "--input-type=module", "-e", script], options);
  expect(stdout).toBe(`undefined ${packets.length}`);
  expect(readFileSync(joinPath(ROOT, "dist/runtime/index.js"), "utf8")).not.toContain("link/");
});

test("frames that are given as packets get the options that read them", () => {
  const { status, stderr } = decom("decode - -d aqua", { input: transmit(S_BAND, packets) });
  expect(status).toBe(1);
  expect(stderr).toContain("frames, not packets; try --link s-band");
});

test.each([
  ["frames - -d aqua --link xband --out x", 'did you mean "x-band"?'],
  ["inspect - --link x-band", "ccsds has no links"],
  ["decode - -d aqua --no-randomized", "--no-randomized is about frames; give --link too"],
  ["simulate -d aqua --error-rate 0.1 --out x", "--error-rate is about frames"],
  [`simulate ${X} --error-rate 2 --out x`, "0 to 0.5"],
  [`simulate ${X} --virtual-channel 63 --out x`, "0 to 62"],
  [`frames - ${X} --spacecraft 680 --out x`, "0 to 255, not 680"],
  [`frames - ${X} --json --out -`, "cannot both go to standard output"],
])("%s is a wrong call", (line, message) => {
  const { status, stderr } = decom(line, { input: "" });
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

test("every key of a link reaches the generated data, and its notes stay text", () => {
  const keys =
    "frame: aos, size: 200, randomized: false, ocf: true, fecf: true, insertZone: 9, lineCode: nrz-m, symbols: soft";
  const { links } = build(`links:
  a.1: { ${keys}, sync: 0x1acffc1d, convolutional: true, doc: "*/ throw 1; /*" }
  b: { frame: tm, size: 100, sync: 034776, convolutional: false }`);
  const a = { frame: "aos", size: 200, randomized: false, ocf: true, fecf: true, insertZone: 9, lineCode: "nrz-m" };
  expect(links).toEqual({
    "a.1": { ...a, symbols: "soft", sync: "1ACFFC1D", convolutional: "ccsds" },
    b: { frame: "tm", size: 100, sync: "034776" },
  });
});

// Each text has one mistake, at the mark ▸.
test.each([
  [
    "a: { frame: aos, size: ▸1024, reedSolomon: { interleave: 4 } }",
    "bad-link",
    "if the size includes a marker, give `sync`",
  ],
  ["a: { frame: aos, size: ▸1022, sync: 1ACFFC1D, reedSolomon: { interleave: 4 } }", "bad-link", "4 equal codewords"],
  ["a: { frame: aos, size: ▸14, ocf: true, fecf: true }", "bad-link", "at least 15 bytes"],
  ["a: { frame: tm, size: ▸8920 }", "bad-link", "at most 2048 bytes"],
  ["a: { frame: aos, size: 99, spacecraft: ▸680 }", "bad-link", "0 to 255"],
  ["a: { frame: tm, size: 99, insertZone: ▸4 }", "bad-link", "only AOS"],
  ["a: { frame: tm, size: 99, sync: ▸lACFFClD }", "bad-link", "2 to 8 bytes of hex"],
  ["a: { frame: tm, size: 99, convolutional: ▸true }", "bad-link", "give `sync`"],
  [
    "▸a: { frame: tm, size: 99 }\nstream: { prefix: 4 }\npackets: { P: { extends: SpacePacket, fields: [{ name: a, type: u8 }] } }",
    "bad-link",
    "bare packets",
  ],
  ["a: { frame: tm, size: 99, reedSolomon: { interleave: ▸9 } }", "bad-value", "at most 8"],
  ["a: { frame: ▸uslp, size: 99 }", "bad-value", "one of aos, tm"],
  ["a: { frame: tm, size: ▸099 }", "bad-value", "leading zero"],
  ["a: { frame: tm, size: 99, ▸randomised: true }", "unknown-key", 'did you mean "randomized"?'],
  ["a: ▸{ frame: tm }", "missing-key", '"size"'],
  ["▸__proto__: { frame: tm, size: 99 }", "bad-name", "cannot name a link"],
])("%s gives %s", (text, code, words) => {
  const { diagnostics } = compileText(`${HEAD}links:\n  ${text.replace("▸", "")}\n`);
  expect(diagnostics).toMatchObject([
    { code, line: 5, column: text.indexOf("▸") + 3, message: expect.stringContaining(words) },
  ]);
});
