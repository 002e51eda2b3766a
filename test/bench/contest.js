// Times one workload, and prints the processor seconds of each round as JSON. It has a process to itself, so that no
// contestant's code has been tuned to another workload.

import assert from "node:assert/strict";
/* global structuredClone */
import console from "node:console";
import process from "node:process";
import { URL } from "node:url";
import { codeFolder } from "../../dist/pipeline/code/codecs.js";
import { binaryParser, kaitai } from "./peers.js";
import * as plain from "./plain.js";
import { repeated, WORKLOADS } from "./workloads.js";

const CHUNK_SIZE = 2 ** 16;
/** A round goes over 16 MiB this often. A shorter one is over in 10 ms, and shows the compiler's work more than the code's. */
const PASSES = 4;
const ROUNDS = 9;
const WARM_UP_ROUNDS = 2;

const name = process.argv[2];
const { dictionary, kinds, fields, bytes } = WORKLOADS[name];
const folder = await codeFolder(dictionary);
const { Decoder } = await import(new URL("index.js", folder));
const { ColumnDecoder } = await import(new URL("columns.js", folder));

/** The peers cannot take a packet in two parts, so all get chunks that end with a packet. */
function chunksOf(input) {
  const chunks = [];
  for (let from = 0, at = 0; at < input.length;) {
    at += input.readUint16BE(at + 4) + 7;
    if (at - from >= CHUNK_SIZE || at >= input.length) chunks.push(input.subarray(from, (from = at)));
  }
  return chunks;
}

const streaming = (Class, options) => (chunks, take) => {
  const decoder = new Class(options);
  for (const chunk of chunks) take(decoder.push(chunk));
  take(decoder.end());
};
const parsing = (parse) => (chunks, take) => chunks.forEach((chunk) => take(parse(chunk)));
const contestants = {
  binaryParser: parsing(binaryParser(fields)),
  objects: streaming(Decoder),
  columns: streaming(ColumnDecoder),
  reusing: streaming(ColumnDecoder, { reuseMemory: true }),
  plain: parsing(plain[name]),
  kaitai: parsing(await kaitai(fields)),
};

function rowsOf({ kind, length, columns }) {
  const cell = ({ values, labels, offsets, items }, row) =>
    items === undefined ? (labels ? undefined : values?.[row]) : items.values?.subarray(offsets[row], offsets[row + 1]);
  return Array.from({ length }, (_, row) => ({
    kind,
    ...Object.fromEntries(Object.entries(columns).map(([key, column]) => [key, cell(column, row)])),
  }));
}

/** Every field that decom gives as the number or array that was sent must be the same in all. */
function checkEqual(chunks) {
  const results = Object.fromEntries(
    Object.entries(contestants).map(([who, run]) => {
      const all = [];
      run(chunks, (items) => all.push(who === "reusing" ? structuredClone(items) : items));
      return [who, all.flat()];
    }),
  );
  const { objects, columns, reusing, ...peers } = results;
  assert.deepEqual(reusing, columns);
  const numbers = (value) =>
    typeof value === "object"
      ? Array.from(value).flatMap((item) => (typeof item === "object" ? [item.a, item.b] : item))
      : [Number(value)];
  const rows = new Map(
    kinds.map((kind) => [
      kind,
      columns
        .filter((batch) => batch.kind === kind)
        .flatMap(rowsOf)
        .values(),
    ]),
  );
  let compared = 0;
  for (const [who, packets] of Object.entries(peers)) assert.equal(packets.length, objects.length, who);
  objects.forEach((packet, i) => {
    if (!kinds.includes(packet.kind)) return;
    const others = [
      ["columns", rows.get(packet.kind).next().value],
      ...Object.entries(peers).map(([who, packets]) => [who, packets[i]]),
    ];
    for (const [key, , count] of fields) {
      if (packet[key] === undefined || typeof packet[key] === "string") continue;
      const own = numbers(packet[key]);
      for (const [who, other] of others) {
        // The peers take the checksum of MODIS for one more word.
        const expected = count === "rest" && who !== "columns" ? [...own, packet.checksum] : own;
        assert.equal(String(numbers(other[key])), String(expected), `${who}: ${key} of packet ${i}`);
      }
      compared++;
    }
  });
  assert.ok(compared > objects.length * 10);
}

const source = bytes();
const chunks = Array(PASSES)
  .fill(chunksOf(repeated(source, 2 ** 24)))
  .flat();
const seconds = Object.fromEntries(Object.keys(contestants).map((who) => [who, []]));
const counts = new Set();
for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
  for (const [who, run] of Object.entries(contestants)) {
    let count = 0;
    const start = process.cpuUsage();
    run(
      chunks,
      (items) =>
        (count += /^(columns|reusing)$/.test(who) ? items.reduce((sum, { length }) => sum + length, 0) : items.length),
    );
    const { user, system } = process.cpuUsage(start);
    if (round >= 0) seconds[who].push((user + system) / 1e6);
    counts.add(count);
  }
}
assert.equal(counts.size, 1, "all must find as many packets");
checkEqual(chunksOf(source).slice(0, 32));
console.log(JSON.stringify({ size: chunks.reduce((sum, { length }) => sum + length, 0), seconds }));
