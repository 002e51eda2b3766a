import { constants, deflateRawSync, gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { gunzip } from "../../../pipeline/inputs/gzip.js";
import { hex } from "../../support/bits.js";
import { jsonLines, scratch } from "../../support/cli.js";
import { randomIntegers } from "../../support/faults.js";
import { cutGzip, hk, shell } from "./scene.js";

/** What comes of `bytes` when they are cut into chunks at the offsets `cuts`. */
async function inflate(bytes, cuts = []) {
  async function* chunks() {
    for (const [i, end] of [...cuts, bytes.length].entries()) yield bytes.subarray(cuts[i - 1] ?? 0, end);
  }
  const pieces = [];
  let fault;
  try {
    for await (const piece of gunzip(chunks())) pieces.push(piece);
  } catch (error) {
    fault = error.message;
  }
  return { data: Buffer.concat(pieces).toString("latin1"), fault };
}

const [first, second] = ["first member, ".repeat(9), "second"];
const [a, b] = [first, second].map((text) => gzipSync(text));
const flipped = (bytes, at) => bytes.map((byte, i) => (i === (at + bytes.length) % bytes.length ? byte ^ 1 : byte));
// RFC 1952, 2.3: every optional part of a header, which are an extra field, a name, a comment and its own CRC.
const full = Buffer.concat([
  hex("1f8b081e000000000003 0200 0000 6e00 6300 0000"),
  deflateRawSync(second),
  b.subarray(-8),
]);

test.each([
  ["two members", [a, b], first + second, undefined],
  ["zeros between and after", [a, Buffer.alloc(9), b, Buffer.alloc(3)], first + second, undefined],
  ["an empty member", [a, gzipSync(""), b], first + second, undefined],
  ["three members, then the first byte of a fourth", [a, b, a, hex("1f")], first + second + first, "cut short"],
  ["garbage between members", [a, hex("55"), b], first, `so ${b.length + 1} bytes went undecoded`],
  ["a member stored in a member", [gzipSync(b, { level: 0 }), b], b.toString("latin1") + second, undefined],
  ["a full header", [a, full], first + second, undefined],
  ["garbage", [a, Buffer.from("garbage")], first, `at byte ${a.length} is not gzip, so 7 bytes went undecoded`],
  ["one byte", [a, Buffer.from("\n")], first, "so 1 byte went undecoded"],
  ["zeros, then garbage", [a, hex("0000 01 00")], first, `at byte ${a.length + 2} is not gzip, so 2 bytes`],
  ["the start of a header", [a, hex("1f8b")], first, `cut short after ${a.length + 2} bytes`],
  ["a wrong CRC", [flipped(a, -8), b], first + second, "the member at byte 0 fails its check"],
  ["a wrong size", [a, flipped(b, -1)], first + second, `the member at byte ${a.length} fails its check`],
  ["a block of no type", [a, cutGzip(Buffer.from(second)), hex("07 00")], first + second, "invalid block type"],
])("%s, at every chunk boundary", async (_, parts, data, fault) => {
  const bytes = Buffer.concat(parts);
  const offsets = Array.from({ length: bytes.length - 1 }, (_, i) => i + 1);
  for (const cuts of [[], offsets, ...offsets.map((offset) => [offset])])
    expect(await inflate(bytes, cuts), `cut at ${cuts}`).toEqual({
      data,
      fault: fault && expect.stringContaining(fault),
    });
});

test("a member that is cut at any byte gives all that zlib can make of it, and fails", async () => {
  const bytes = gzipSync(hk(40));
  for (let size = 3; size < bytes.length; size++) {
    const cut = bytes.subarray(0, size);
    expect(await inflate(cut)).toEqual({
      data: gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).toString("latin1"),
      fault: expect.stringContaining(`cut short after ${size} bytes`),
    });
  }
});

test.each([1, 2, 3, 4, 5, 6])("large members are whole before garbage, with the chunks of seed %i", async (seed) => {
  const integer = randomIntegers(seed);
  const members = [
    hk(30_000),
    Buffer.alloc(integer(1, 40) * 2 ** 16, 7),
    Buffer.from(Array.from({ length: 70_000 }, () => integer(0, 255))),
  ];
  const parts = members.map((member) => gzipSync(member));
  const bytes = Buffer.concat([...parts, Buffer.from("garbage")]);
  const cuts = [parts[0].length - 8, ...Array.from({ length: 2 * seed }, () => integer(1, bytes.length - 1))];
  const { data, fault } = await inflate(
    bytes,
    cuts.sort((x, y) => x - y),
  );
  expect([data === Buffer.concat(members).toString("latin1"), fault]).toEqual([true, expect.stringMatching(/7 bytes/)]);
});

test("a long member gives all that comes before an invalid block", async () => {
  const sound = cutGzip(hk(60_000));
  const { data, fault } = await inflate(Buffer.concat([sound, hex("07 00")]), [100_000]);
  expect([data === hk(60_000).toString("latin1"), fault]).toEqual([
    true,
    expect.stringContaining(`is not decoded from byte ${sound.length} on`),
  ]);
});

test.each(["", "-r ./old-node.cjs"])(
  "the command decodes members that zeros pad, with Node's options %j",
  (options) => {
    const packets = hk(30_000);
    const members = [packets.subarray(0, 2 ** 18 + 2 ** 16 + 2), packets.subarray(2 ** 18 + 2 ** 16 + 2)];
    const cwd = scratch({
      "padded.gz": Buffer.concat(members.flatMap((member) => [gzipSync(member), Buffer.alloc(512)])),
      "old-node.cjs": 'delete require("node:zlib").crc32; require("node:module").syncBuiltinESMExports();',
    });
    const { status, stdout } = shell("decom decode padded.gz -d ccsds --fields apid", cwd, { NODE_OPTIONS: options });
    expect([status, jsonLines(stdout).length]).toEqual([0, 30_000]);
  },
);
