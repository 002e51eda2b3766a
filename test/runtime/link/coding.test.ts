import { spawnSync } from "node:child_process";
import { describe, expect, test, vi } from "vitest";
import { noisyChannel } from "../../../tools/simulate/noise.js";
import { ChannelEncoder } from "../../../runtime/link/channel-coding.js";
import { Codeblock } from "../../../runtime/link/codeblock.js";
import { kernels } from "../../../runtime/link/kernels.js";
import { ReedSolomon } from "../../../runtime/link/reed-solomon.js";
import { Bits, hex, join, toHex } from "../../support/bits.js";
import { ROOT } from "../../support/cli.js";
import { randomIntegers } from "../../support/faults.js";
import { ramp } from "../../support/values.js";
import {
  inverted,
  randomBytes,
  randomPackets,
  receive,
  S_BAND,
  spliceBits,
  spoilCodeword,
  transmit,
} from "./downlinks.js";

const packets = randomPackets(12, randomIntegers(1));
const sent = packets.map(toHex);

test("the randomiser's sequence starts as CCSDS 131.0-B prints it, and repeats after 255 bytes", () => {
  const block = new Codeblock({ frame: "aos", size: 301 }, true);
  block.randomize();
  expect(toHex(block.bytes.subarray(0, 16))).toBe("ff480ec09a0d70bc8e2c93ada7b746ce");
  expect(block.bytes.subarray(255)).toEqual(block.bytes.subarray(0, 46));
});

test.each([
  [{ convolutional: "ccsds" }, "1acffc1d", "56081c971aa73d3e"],
  // The same with every second symbol inverted, with each pair swapped, and with both.
  [{ convolutional: "ccsds-uninverted" }, "1acffc1d", "035d49c24ff2686b"],
  [{ convolutional: "dsn" }, "1acffc1d", "a9042c6b255b3e3d"],
  [{ convolutional: "dsn-uninverted" }, "1acffc1d", "03ae86c18ff19497"],
  // A one changes the level.
  [{ lineCode: "nrz-m" }, "8011", "ffe1"],
  [{ lineCode: "nrz-m-iq" }, "8011", "aabe"],
  [{ symbols: "soft" }, "a0", "40c040c0c0c0c0c0"],
  [{ symbols: "soft-unsigned" }, "a0", "c040c04040404040"],
])("%j codes %s as %s", (coding, bits, symbols) => {
  expect(toHex(new ChannelEncoder({ ...S_BAND, ...coding }).push(hex(bits)))).toBe(symbols);
});

describe.each([true, false])("with webAssembly: %s", (webAssembly) => {
  test("the check symbols of the bytes 0 to 222 are the known ones", () => {
    const block = join(ramp(223, 0), new Uint8Array(32));
    new ReedSolomon(1, webAssembly).encode(block);
    expect(toHex(block.subarray(223))).toBe("4ffb92dd557ec67f27fb8982cf58f8fd028ad117fcef6b2793d0418826578651");
  });

  test.each(ramp(8, 1))("interleave %i corrects up to 16 symbols a codeword at any length, and not 17", (depth) => {
    const integer = randomIntegers(depth);
    const code = new ReedSolomon(depth, webAssembly);
    for (const size of [255, 254, 253, 252, 100, 33]) {
      const block = randomBytes(size * depth, integer);
      code.encode(block);
      for (let errors = 0; errors <= 17; errors++) {
        const copy = block.slice();
        for (let word = 0; word < depth; word++) spoilCodeword(copy, word, depth, size, errors, integer);
        expect([code.correct(copy), toHex(copy) === toHex(block)]).toEqual(
          errors > 16 ? [-1, false] : [errors * depth, true],
        );
      }
    }
  });
});

test("an error among the symbols that a shortened code leaves out is not corrected", () => {
  const code = new ReedSolomon(1, true);
  const block = join([0, 7, 0], ramp(220, 0), new Uint8Array(32));
  code.encode(block);
  expect(code.correct(block.subarray(3))).toBe(-1);
});

const CODINGS = ["nrz-l", "nrz-m", "nrz-m-iq"].flatMap((lineCode) =>
  [undefined, "ccsds", "dsn", "ccsds-uninverted", "dsn-uninverted"].flatMap((convolutional) =>
    ["hard", "soft", "soft-unsigned"].map((symbols) => ({ lineCode, convolutional, symbols })),
  ),
);

test.each(CODINGS)("%j comes back from any symbol offset, in either polarity", (coding) => {
  const link = { ...S_BAND, ...coding };
  const bytes = transmit(link, packets.slice(0, 3));
  for (const lead of [0, 1, 2, 3]) {
    const late =
      coding.symbols === "hard" ? spliceBits(bytes, 0, 0, "0".repeat(lead)) : join(Array(lead).fill(7), bytes);
    const result = receive(link, lead < 2 ? late : inverted(late), { sizes: [3, 1001] });
    expect([result.hex, result.codes]).toEqual([sent.slice(0, 3), []]);
  }
});

test.each([0, 0.04])("a lost symbol costs the convolutional code one frame, at an error rate of %f", (rate) => {
  const link = { ...S_BAND, convolutional: "ccsds", symbols: "soft" };
  const bytes = noisyChannel(link, rate, 1)(transmit(link, packets));
  const at = 5 * 4096 + 2000;
  const result = receive(link, join(bytes.subarray(0, at), bytes.subarray(at + 1)));
  expect([result.missing, result.headers.length]).toEqual([1, bytes.length / 4096 - 1]);
  expect(sent).toEqual(expect.arrayContaining(result.hex));
});

test("a coded signal is found from its first frame after noise, whichever symbols make a pair", () => {
  const link = { ...S_BAND, convolutional: "ccsds", symbols: "soft" };
  const integer = randomIntegers(2);
  const signal = noisyChannel(link, 0.02, 1)(transmit(link, packets.slice(0, 2)));
  for (let lead = 5000; lead < 7100; lead += 101)
    expect(receive(link, join(randomBytes(lead, integer), signal)).hex, `${lead}`).toEqual(sent.slice(0, 2));
});

test("constant data, which fits both pairings of symbols, does not make the decoder change over", () => {
  const link = { frame: "aos", size: 2000, sync: "1ACFFC1D", fecf: true, convolutional: "ccsds", symbols: "soft" };
  const zeros = join(hex("0005c0002710"), new Uint8Array(10001));
  expect(receive(link, noisyChannel(link, 0.01, 1)(transmit(link, [zeros]))).hex).toEqual([toHex(zeros)]);
});

test.each(["hard", "soft", "soft-unsigned"])("noise gets the stated share of %s symbols wrong", (symbols) => {
  const link = { ...S_BAND, symbols };
  const clean = new ChannelEncoder(link).push(randomBytes(12500, randomIntegers(3)));
  const changes = noisyChannel(link, 0.05, 1)(clean.slice()).map((byte, i) => byte ^ clean[i]);
  const wrong = symbols === "hard" ? new Bits().add(changes).text.replaceAll("0", "") : changes.filter((x) => x > 127);
  // 5000 are expected, with a standard deviation of 69.
  expect(Math.abs(wrong.length - 5000)).toBeLessThan(280);
});

test("WebAssembly and JavaScript agree on a signal that is partly beyond repair", () => {
  expect(kernels(true)).not.toBe(kernels(false));
  const link = { ...S_BAND, convolutional: "ccsds", symbols: "soft" };
  const bytes = noisyChannel(link, 0.12, 1)(transmit(link, randomPackets(40, randomIntegers(4))));
  const result = receive(link, bytes);
  expect(Math.min(result.uncorrectable, result.headers.length, result.correctedSymbols)).toBeGreaterThan(5);
  expect(receive(link, bytes, { webAssembly: false, sizes: [777] })).toEqual(result);
});

function banned() {
  throw new WebAssembly.CompileError("Refused to compile, because of the Content Security Policy");
}

test.each([undefined, { Module: banned, Instance: banned }])(
  "everything decodes where WebAssembly is %o",
  async (host) => {
    const link = { ...S_BAND, convolutional: "ccsds" };
    const bytes = noisyChannel(link, 0.04, 1)(transmit(link, packets));
    vi.resetModules();
    const { LinkDecoder } = await import("../../../runtime/link/index.js");
    const fresh = await import("../../../runtime/link/kernels.js");
    vi.stubGlobal("WebAssembly", host);
    const decoder = new LinkDecoder(link);
    vi.unstubAllGlobals();
    expect(fresh.kernels(true)).toBe(fresh.kernels(false));
    expect([...decoder.push(bytes), ...decoder.end()].map(toHex)).toEqual(sent);
  },
);

test("the committed WebAssembly is that of its source", () => {
  const { status, stderr } = spawnSync(process.execPath, ["scripts/assemble-kernels.js", "--check"], { cwd: ROOT });
  expect([status, stderr.toString()]).toEqual([0, ""]);
});
