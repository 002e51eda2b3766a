// The link layer beside libfec. Each round runs both on the same data, and takes the ratio of their processor times.
// libfec only decodes the code. In every row but the first, decom goes all the way from the stream to packets.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import console from "node:console";
import { cpus } from "node:os";
import process from "node:process";
import { Decoder, links } from "../../dist/generated/aqua/index.js";
import { compile } from "../../dist/generator/compile.js";
import { noisyChannel } from "../../dist/tools/simulate/noise.js";
import { seeded } from "../../dist/tools/simulate/random.js";
import { Simulator } from "../../dist/tools/simulate/simulator.js";
import { builtInPath } from "../../dist/generator/source/built-in.js";
import { LinkDecoder, LinkEncoder } from "../../dist/runtime/link/index.js";
import { ReedSolomon } from "../../dist/runtime/link/reed-solomon.js";
import { buildLibfec } from "../interop/libfec.js";

const ROUNDS = 5;
const CHUNK_SIZE = 2 ** 18;
const PLAYBACK_MBITS = 150;
const X_BAND = links["x-band"];

const { dictionary } = compile(builtInPath("aqua"));
const simulator = new Simulator(dictionary, 1);
const modis = dictionary.packets.find(({ name }) => name === "ModisDay");
const packets = [];
while (packets.length < 5000) packets.push(...simulator.next(modis));

function downlink(link, count) {
  const encoder = new LinkEncoder(link);
  return Buffer.concat([...packets.slice(0, count).map((packet) => encoder.push(packet, 30)), encoder.flush()]);
}

/** The same errors for the same seed, in each codeword of X-band frames. */
function withErrors(frames, errors) {
  const random = seeded(errors);
  const copy = Buffer.from(frames);
  for (let word = 0; word < frames.length / 256; word++) {
    const places = new Set();
    while (places.size < errors) places.add(Math.floor(random() * 255));
    for (const place of places) copy[(word >> 2) * 1024 + 4 + place * 4 + (word & 3)] ^= 1 + Math.floor(random() * 255);
  }
  return copy;
}

/** Processor seconds, of all threads, for one pass. It fails unless every packet comes out. */
function timeDecom({ link, input, count, passes, decodes, codeblocks }, webAssembly) {
  const start = process.cpuUsage();
  for (let pass = 0; pass < passes; pass++) {
    if (codeblocks !== undefined) {
      const code = new ReedSolomon(4, webAssembly);
      assert.ok(codeblocks.every((block) => code.correct(block) === 0));
      continue;
    }
    const frames = new LinkDecoder(link, { webAssembly });
    const decoder = new Decoder();
    let found = 0;
    const take = (list) => (found += (decodes ? list.flatMap((packet) => decoder.pushPacket(packet)) : list).length);
    for (let at = 0; at < input.length; at += CHUNK_SIZE) take(frames.push(input.subarray(at, at + CHUNK_SIZE)));
    take(frames.end());
    assert.equal(found + decoder.end().length, count);
  }
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6 / passes;
}

const libfec = buildLibfec();
process.on("exit", libfec.remove);

function reedSolomonCase(name, errors, passes, target) {
  const count = packets.length;
  const input = withErrors(downlink(X_BAND, count), errors);
  const plain = withErrors(downlink({ ...X_BAND, randomized: false }, count), errors);
  const blocks = plain.filter((_, i) => i % 1024 >= 4);
  function peer() {
    const { bytes, seconds } = libfec.run(blocks, "correct", 1020, 4);
    assert.ok(bytes.subarray(blocks.length).every((corrected) => corrected === 4 * errors));
    return seconds;
  }
  return { name, link: X_BAND, input, bits: input.length * 8, blocks, count, passes, target, peer };
}

function viterbiCase() {
  const count = 400;
  const link = { ...links["s-band"], convolutional: "ccsds", symbols: "soft-unsigned" };
  const input = noisyChannel(link, 0.04, 1)(downlink(link, count));
  const peer = () => libfec.run(input, "viterbi").seconds;
  return { name: "Viterbi, soft, 4% wrong", link, input, bits: input.length / 2, count, passes: 2, target: 2, peer };
}

const clean = reedSolomonCase("X-band, clean", 0, 16, 20);
const codeblocks = [];
for (let at = 0; at < clean.blocks.length; at += 1020) codeblocks.push(clean.blocks.subarray(at, at + 1020));
const cases = [
  { ...clean, name: "Reed-Solomon alone, clean", codeblocks },
  clean,
  reedSolomonCase("X-band, 8 errors a codeword", 8, 2, 2),
  reedSolomonCase("X-band, 16 errors a codeword", 16, 1),
  viterbiCase(),
  { ...clean, name: "X-band, clean, to decoded MODIS", passes: 4, decodes: true, target: undefined, peer: undefined },
];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const rounded = (value) => Number(value.toPrecision(3));
const table = {};
for (const each of cases) {
  const round = () => ({ peer: each.peer?.(), fast: timeDecom(each, true), portable: timeDecom(each, false) });
  // The first round only warms the compiler up.
  const rounds = Array.from({ length: ROUNDS + 1 }, round).slice(1);
  const rate = (key) => rounded(each.bits / 1e6 / median(rounds.map((times) => times[key])));
  const ratio = (key) => rounded(median(rounds.map((times) => times.peer / times[key])));
  table[each.name] = {
    "decom Mbit/s": rate("fast"),
    "JS only": rate("portable"),
    ...(each.peer && { libfec: rate("peer"), ratio: ratio("fast"), "JS ratio": ratio("portable") }),
    ...(each.target && { target: each.target }),
  };
}
console.log(`${cpus()[0].model}, Node ${process.version}; medians of ${ROUNDS} rounds`);
console.table(table);
const share = PLAYBACK_MBITS / table[cases.at(-1).name]["decom Mbit/s"];
console.log(`${PLAYBACK_MBITS} Mbit/s from frames to decoded packets takes ${Math.round(100 * share)}% of one core.`);
