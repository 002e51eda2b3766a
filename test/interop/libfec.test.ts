import { afterAll, describe, expect, test } from "vitest";
import { noisyChannel } from "../../tools/simulate/noise.js";
import { ChannelEncoder } from "../../runtime/link/channel-coding.js";
import { ViterbiDecoder } from "../../runtime/link/convolutional.js";
import { ReedSolomon } from "../../runtime/link/reed-solomon.js";
import { randomBytes, S_BAND, spoilCodeword } from "../runtime/link/downlinks.js";
import { join, toHex } from "../support/bits.js";
import { randomIntegers } from "../support/faults.js";
import { buildLibfec } from "./libfec.js";

const libfec = buildLibfec();
afterAll(libfec.remove);

describe.each([true, false])("with webAssembly: %s", (webAssembly) => {
  test.each([
    [1, 255],
    [1, 252],
    [2, 130],
    [4, 255],
    [5, 255],
    [8, 201],
  ])("Reed-Solomon agrees with libfec at interleave %i and length %i, on 0 to 20 errors", (depth, length) => {
    const integer = randomIntegers(depth * length);
    const code = new ReedSolomon(depth, webAssembly);
    const blocks = Array.from({ length: 210 }, () => randomBytes(depth * length, integer));
    const encoded = libfec.run(join(...blocks), "encode", depth * length, depth).bytes;
    blocks.forEach((block) => code.encode(block));
    expect(Buffer.compare(join(...blocks), encoded)).toBe(0);

    blocks.forEach((block, i) => {
      for (let word = 0; word < depth; word++)
        spoilCodeword(block, word, depth, length, word === i % depth ? Math.floor(i / 10) : integer(0, 16), integer);
    });
    const { bytes } = libfec.run(join(...blocks), "correct", depth * length, depth);
    const verdicts = [...new Int8Array(bytes.slice(encoded.length).buffer)];
    expect(blocks.map((block) => code.correct(block))).toEqual(verdicts);
    expect(verdicts.indexOf(-1)).toBe(170);
    expect(Buffer.compare(join(...blocks.slice(0, 170)), bytes.subarray(0, 170 * depth * length))).toBe(0);
  });

  // At the higher rates both decoders make mistakes, and they must be the same ones.
  test.each([
    ["hard", 0.01, false],
    ["hard", 0.06, true],
    ["soft-unsigned", 0.02, false],
    ["soft-unsigned", 0.09, true],
  ])("Viterbi agrees with libfec on %s symbols at an error rate of %f", (symbols, rate, hasMistakes) => {
    const link = { ...S_BAND, convolutional: "ccsds", symbols };
    const sent = join(new Uint8Array(8), randomBytes(20_000, randomIntegers(1)), new Uint8Array(8));
    const noisy = noisyChannel(link, rate, 1)(new ChannelEncoder(link).push(sent));
    const bit = (_, i) => ((noisy[i >> 3] << (i & 7)) & 0x80 ? 255 : 0);
    const soft = symbols === "hard" ? Uint8Array.from({ length: noisy.length * 8 }, bit) : noisy;
    const decoder = new ViterbiDecoder("ccsds", webAssembly);
    // libfec is told the first and last state, which a receiver of a stream does not know.
    const inner = (bytes) => toHex(bytes.subarray(8, -8));
    const ours = inner(join(decoder.push(soft), decoder.end()));
    const theirs = inner(libfec.run(soft, "viterbi").bytes);
    expect([[...ours].filter((digit, i) => digit !== theirs[i]).length, ours.length]).toEqual([0, 40_000]);
    expect(theirs !== inner(sent)).toBe(hasMistakes);
  });
});
