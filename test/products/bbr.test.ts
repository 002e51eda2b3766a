import { expect, test } from "vitest";
import { Decoder } from "../../generated/earthcare-bbr/index.js";
import { writeBbrL0 } from "../../products/index.js";
import { Bits, crc16, join, spacePacket } from "../support/bits.js";
import { decodeAll } from "../support/streams.js";
import { ramp } from "../support/values.js";
import { damaged, make, supplied } from "./making.js";

/** 2025-01-01T00:00:00Z in GPS seconds. */
const START = 1419724818;
const noise = (size, seed) => Uint8Array.from({ length: size }, (_, i) => (i * i + 31 * i + 17 * seed) % 251);

function packet(apid, count, second, fine, rest) {
  const header = new Bits()
    .put(8, 0x10, 230, 1, 0)
    .put(32, START + second)
    .put(24, fine)
    .put(8, 0x1b)
    .put(32, 0)
    .put(8, 3, 13);
  return spacePacket({ apid, count: count % 16384, secondary: 1, crc: true }, join(header.bytes(), ...rest));
}

/** Laid out from the ICD's table: 8 x 20 bytes of times, 8 x 384 of science and 268 of housekeeping. */
function processed(second, count = 8 * second) {
  const housekeeping = join([0x55, 0xaa], noise(104, second), [0x55, 0x55], noise(160, second));
  return packet(0x48c, count, second, 0, [
    [0xaa, 0xaa],
    noise(160, second),
    [0xaa, 0x55],
    noise(3072, second),
    housekeeping,
  ]);
}

/** The same bytes as eight raw packets. */
function split(second, count = 8 * second) {
  const whole = processed(second);
  const part = (start, size, i) => whole.subarray(start + size * i, start + size * (i + 1));
  return ramp(8, 0).map((i) => {
    const rest = [
      [0xaa, 0xa1 + i],
      part(26, 20, i),
      [0xaa, 0x55],
      noise(3744, i),
      part(188, 384, i),
      whole.subarray(3260, -2),
    ];
    return packet(0x48d, count + i, second, 1000 * i, rest);
  });
}

const annotation = (length) =>
  new Bits().put(32, 9132, 0, 0, 9132, 60, 0).put(16, length, 5, 1, 0, 0, 3).put(32, 0).bytes();
const field = (made, name) => new RegExp(`<${name}>(.*)</${name}>`).exec(made.bytes(".HDR").toString())?.[1];
const seconds = (made) => decodeAll(Decoder, made.bytes(".DAT")).packets.map(({ time }) => time.counts[0] - START);

test("a processed packet, split into eight raw ones, is rebuilt to the same bytes", async () => {
  const made = await make(writeBbrL0, split(1).reverse());
  const rebuilt = made.bytes(".DAT").subarray(40);
  expect([[...rebuilt], crc16(rebuilt), made.codes]).toEqual([[...processed(1)], 0, []]);
  const { packets, problems } = decodeAll(Decoder, made.bytes(".DAT"));
  expect([packets[0].annotation.sensingTime.toString(), problems]).toEqual(["2025-01-01T00:00:01.000000Z", []]);
});

test("annotations are kept, and those of a cycle are added up", async () => {
  const kept = join(annotation(3523), processed(0, 7));
  const made = await make(writeBbrL0, [kept, ...split(1).map((each) => join(annotation(4439), each))]);
  expect([...made.bytes(".DAT").subarray(0, 3570)]).toEqual([...kept]);
  const rebuilt = decodeAll(Decoder, made.bytes(".DAT")).packets[1].annotation;
  expect(rebuilt).toMatchObject({ packetLength: 3523, frames: 40, correctedFrames: 8, correctedSymbols: 24 });
  expect([field(made, "packetsWithoutAnnotation"), field(made, "degradedProductQualityFlag")]).toEqual(["0", "0"]);
});

test("packets are put in time order, without duplicates, and the header counts what was wrong", async () => {
  const p = ramp(6, 0).map((second) => processed(second, 16382 + second));
  const made = await make(writeBbrL0, [p[5], p[1], p[0], damaged(p[3]), p[2], p[1], p[4]]);
  expect(seconds(made)).toEqual([0, 1, 2, 4, 5]);
  const names =
    "packets duplicatePackets missingPackets crcErrors degradedProductQualityFlag dataBlockSize sensingStop";
  expect(names.split(" ").map((name) => field(made, name))).toEqual([
    "5",
    "1",
    "1",
    "1",
    "1",
    "17850",
    "UTC=2025-01-01T00:00:05",
  ]);
});

test.each([
  ["a lost packet", (p) => p.toSpliced(10, 1), [0, 2], ["missing", "incomplete"]],
  ["a repeated packet", (p) => [...p, p[10]], [0, 1, 2], ["repeated"]],
  ["eight lost in a row", (p) => p.toSpliced(4, 8), [2], ["missing", "incomplete", "incomplete"]],
  ["its own processed packet", (p) => [...p, processed(1)], [0, 1, 2], []],
])("raw cycles with %s", async (_, spoil, kept, codes) => {
  const made = await make(writeBbrL0, spoil([0, 1, 2].flatMap((second) => split(second))));
  expect([seconds(made), made.codes]).toEqual([kept, codes]);
});

test("the name and the header take supplied values, and mark the others", async () => {
  const settings = supplied(
    "fileClass: EXAA\nframe: B\norbitStart: 3412\ncreationTime: 2025-02-03T04:05:06Z\nproductVersion: 0001\nANXTime: 2025-01-01 02:00:00.123456+01:00",
  );
  const made = await make(writeBbrL0, [processed(2)], { settings });
  const name = "ECA_EXAA_BBR_NOM_0__20250101T000002Z_20250203T040506Z_03412B";
  expect([made.names, field(made, "productName")]).toEqual([[`${name}.DAT`, `${name}.HDR`], name]);
  expect(field(made, "ANXTime")).toBe("2025-01-01T01:00:00.123456");
  expect([field(made, "productVersion"), field(made, "xPosition")]).toEqual(["0001", undefined]);
  expect((await make(writeBbrL0, [processed(2)])).names[0]).toMatch(
    /^ECA_XXXX_BBR_NOM_0__20250101T000002Z_\w{16}_00000X.DAT$/,
  );
});
