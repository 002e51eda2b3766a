import { execFileSync } from "node:child_process";
import { join as joinPath } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { MAIN, scratch } from "../../support/cli.js";
import { HEAD } from "../../support/dictionaries.js";

const PROBE = `
import { Decoder } from "./generated/test/index.ts";
const [size, others, total] = process.argv.slice(2).map(Number);
const packet = (apid, count, size) => {
  const bytes = Buffer.alloc(6 + size, 0x55);
  bytes.writeUInt16BE(apid, 0), bytes.writeUInt16BE(count % 16384, 2), bytes.writeUInt16BE(size - 1, 4);
  return bytes;
};
const used = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
let [joined, most] = [0, 0];
const decoder = new Decoder({ onGroup: ({ packets }) => (joined += packets.length) });
const before = used();
for (let count = 0; count < total; count++) {
  decoder.pushPacket(packet(size > 1 && others === 0 ? 1 : 2, count, size));
  for (let i = 0; i < others; i++) decoder.pushPacket(packet(3, count * others + i, 25000));
  if (count % (total / 20) === 0) most = Math.max(most, used() - before);
}
decoder.end();
console.log(JSON.stringify([joined, most / 2 ** 20]));`;

test.each([
  ["segments that decode to many objects", 250, 0, 4000],
  ["tiny segments", 1, 0, 300_000],
  ["segments whose arrays share their slabs with other traffic", 16, 5, 2000],
])("the memory that a long group really takes stays within the limit: %s", (_, size, others, total) => {
  const dictionary = `${HEAD}
structs:
  Pair: { fields: [{ name: a, type: bool }, { name: b, type: bool }] }
packets:
  Flags: { extends: SpacePacket, when: { apid: 1 }, group: {}, fields: [{ name: pairs, type: Pair, count: rest }] }
  Bytes: { extends: SpacePacket, when: { apid: 2 }, group: {}, fields: [{ name: data, type: bytes, length: rest }] }
  Other: { extends: SpacePacket, when: { apid: 3 }, fields: [{ name: data, type: bytes, length: rest }] }`;
  const cwd = scratch({ "test.yaml": dictionary, "probe.js": PROBE });
  const node = (...args) => execFileSync(process.execPath, args.map(String), { cwd, encoding: "utf8", stdio: "pipe" });
  node(MAIN, ..."generate test.yaml --out generated --copy-runtime".split(" "));
  buildSync({ entryPoints: [joinPath(cwd, "probe.js")], bundle: true, outfile: joinPath(cwd, "bundle.cjs") });
  const [joined, mebibytes] = JSON.parse(node("--expose-gc", "bundle.cjs", size, others, total));
  expect(joined).toBe(total);
  // The window and the decoder's tables take the rest.
  expect(mebibytes).toBeLessThan(64 + 20);
});
