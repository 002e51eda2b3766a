import { expect, test } from "vitest";
import { Decoder, packets, RangeCmp } from "../../generated/novatel/index.js";
import { Bits, hex, join } from "../support/bits.js";
import { decodeAll, spans } from "../support/streams.js";
import { plain } from "../support/plain.js";
import { named, ramp } from "../support/values.js";
import { crc32, f32, f64, little, message } from "./novatel-bytes.js";

function expectMessage(kind, messageId, body, size, fields) {
  const bytes = message(messageId, body);
  const { packets: decoded, problems } = decodeAll(Decoder, bytes);
  expect([bytes.length, problems]).toEqual([size, []]);
  expect(plain(decoded)).toEqual([
    {
      ...{ kind, sync: [0xaa, 0x44, 0x12], headerLength: 28, messageId, port: 0x40, bodyLength: size - 32 },
      messageType: { source: 2, format: "binary", isResponse: false },
      ...{ sequence: 513, idleTime: 69.5, timeStatus: "FINESTEERING", week: 1687, milliseconds: 420261250 },
      // Week 1687 began on 2012-05-06, when GPS time was 15 s ahead of UTC.
      time: "2012-05-10T20:44:06.250000Z",
      ...{ receiverStatus: 0x80000801, reserved: 0x5103, softwareBuild: 3153, ...fields },
      checksum: crc32(bytes.subarray(0, -4)),
    },
  ]);
  expect(packets[kind].encode(decoded[0])).toEqual(bytes);
  expect(packets[kind].encodeRaw(packets[kind].decodeRaw(bytes))).toEqual(bytes);
}

const CLEAR = {
  ...{ state: 0, channel: 0, correlator: 0, system: "GPS", signal: "L1_CA" },
  ...named(
    "phaseLocked parityKnown codeLocked grouped forwardErrorCorrection primaryL1 halfCycleAdded prnLocked forced",
    Array(9).fill(false),
  ),
};
const VECTOR = hex("049c10185cc2f9ffb357d4096dabaad220100d5dc2030000");
const compressed = (record) => RangeCmp.decode(message(140, join(little(32, 1), record))).observations[0];

test("the tests' CRC has the check value", () => expect(crc32(Buffer.from("123456789"))).toBe(0x2dfd2d88));

test("RANGE, with each part of the status alone", () => {
  const statuses = [
    [17, { state: 17 }],
    [19 << 5, { channel: 19 }],
    [1 << 10, { phaseLocked: true }],
    [1 << 11, { parityKnown: true }],
    [1 << 12, { codeLocked: true }],
    [5 << 13, { correlator: 5 }],
    [1 << 16, { system: "GLONASS" }],
    [1 << 20, { grouped: true }],
    [9 << 21, { signal: "L2_P_CODELESS" }],
    [1 << 26, { forwardErrorCorrection: true }],
    [1 << 27, { primaryL1: true }],
    [1 << 28, { halfCycleAdded: true }],
    [1 << 30, { prnLocked: true }],
    [2 ** 31, { forced: true }],
  ] as const;
  const records = statuses.map(([word], i) =>
    join(
      little(16, i + 1, 7),
      f64(2e7 + 0.1),
      f32(0.25),
      f64(-1e8 - 0.2),
      f32(0.125, -1595.5, 50.25, 4835.75),
      little(32, word),
    ),
  );
  const observations = statuses.map(([, set], i) => ({
    ...{ prn: i + 1, glonassFrequency: 7, pseudorange: 2e7 + 0.1, pseudorangeSigma: 0.25, adr: -1e8 - 0.2 },
    ...{ adrSigma: 0.125, doppler: -1595.5, carrierToNoise: 50.25, lockTime: 4835.75, status: { ...CLEAR, ...set } },
  }));
  expectMessage("Range", 43, join(little(32, 14), ...records), 36 + 14 * 44, { observationCount: 14, observations });
  expectMessage("Range", 43, little(32, 0), 36, { observationCount: 0, observations: [] });
});

test("RANGECMP, with a recorded observation", () => {
  const locks = named("phaseLocked parityKnown codeLocked grouped primaryL1 halfCycleAdded", Array(6).fill(true));
  const observation = {
    status: { ...CLEAR, ...locks, state: 4, correlator: 4 },
    ...{ doppler: -1597.640625, pseudorange: 20613878.4921875, wrappedAdr: -2970964.57421875 },
    ...{ pseudorangeSigma: 0.05, adrSigma: 3 / 512, prn: 16, lockTime: 4840.40625, carrierToNoise: 50 },
    adr: -2970964.57421875 - 13 * 2 ** 23,
  };
  expectMessage("RangeCmp", 140, join(little(32, 1), VECTOR), 60, { observationCount: 1, observations: [observation] });
});

test("RANGECMP's sigma codes", () => {
  expect(ramp(16, 0).map((code) => compressed(VECTOR.with(16, code)).pseudorangeSigma)).toEqual([
    0.05, 0.075, 0.113, 0.169, 0.253, 0.38, 0.57, 0.854, 1.281, 2.375, 4.75, 9.5, 19, 38, 76, 152,
  ]);
});

test("the ADR is unwrapped with its own signal's wavelength, or not at all", () => {
  const adr = (status) => compressed(join(little(32, status), VECTOR.subarray(4))).adr;
  // On L2 the range is 84410386 cycles; less 2970965, that is 9.7 times 2^23.
  expect([9 << 21, 5 << 21, 1 << 16].map(adr)).toEqual([-2970964.57421875 - 10 * 2 ** 23, undefined, undefined]);
});

test.each([
  ["BestXyz", 241],
  ["PsrXyz", 243],
])("%s", (kind, id) => {
  const position = join(little(32, 1, 16), f64(441145.1, -5360805.2, 3416329.3), f32(1.5, 2.5, 3.5));
  const velocity = join(little(32, 6, 8), f64(-0.1, 0.2, 7000.3), f32(4.5, 5.5, 6.5));
  const body = join(position, velocity, Buffer.from("AB12"), f32(0.25, 7.5, 8.5), [12, 11, 1, 2, 3, 4, 5, 6]);
  expectMessage(kind, id, body, 144, {
    ...{ positionStatus: "INSUFFICIENT_OBS", positionType: "SINGLE", position: [441145.1, -5360805.2, 3416329.3] },
    ...{ velocityStatus: "COLD_START", velocityType: "DOPPLER_VELOCITY", velocity: [-0.1, 0.2, 7000.3] },
    ...{ positionSigma: [1.5, 2.5, 3.5], velocitySigma: [4.5, 5.5, 6.5], station: "AB12", velocityLatency: 0.25 },
    ...{ differentialAge: 7.5, solutionAge: 8.5, satellitesTracked: 12, satellitesUsed: 11, details: ramp(6, 1) },
  });
});

test("GPSEPHEM", () => {
  const [orbit, clock] = [ramp(16, -7.5), ramp(5, 20.5)];
  const start = join(little(32, 31), f64(410400.5), little(32, 63, 61, 62, 1688, 1689));
  expectMessage(
    "GpsEphem",
    7,
    join(start, f64(...orbit), little(32, 318), f64(...clock), little(32, 1), f64(30.5, 4)),
    256,
    {
      ...{ prn: 31, timeOfWeek: 410400.5, health: 63, iode1: 61, iode2: 62, ephemerisWeek: 1688, zWeek: 1689 },
      ...named("toe semiMajorAxis deltaN m0 eccentricity omega cuc cus crc crs cic cis i0 iDot omega0 omegaDot", orbit),
      ...{ iodc: 318, ...named("toc tgd af0 af1 af2", clock), antiSpoofing: "on", meanMotion: 30.5, uraVariance: 4 },
    },
  );
});

test("IONUTC", () => {
  const body = join(f64(...ramp(8, 0.5)), little(32, 1688, 589824), f64(-1e-9, 2e-15), little(32, 1694, 7, 15, -16, 3));
  expectMessage("IonUtc", 8, body, 140, {
    ...{ alpha: ramp(4, 0.5), beta: ramp(4, 4.5), utcWeek: 1688, tot: 589824, a0: -1e-9, a1: 2e-15 },
    ...{ leapWeek: 1694, leapDay: 7, leapSeconds: 15, futureLeapSeconds: -16, utcDifference: 3 },
  });
});

/** Each row is a name, a bit offset, a width, a raw value and its scale. */
function subframe(id, rows) {
  const bits = new Bits()
    .put(8, 0x8b)
    .put(16, 2150 + id)
    .put(17, 85870 + id)
    .put(1, 0, 1)
    .put(3, id);
  const fields = {
    preamble: 0x8b,
    telemetry: 2150 + id,
    timeOfWeek: (85870 + id) * 6,
    alert: false,
    antiSpoofing: true,
    id,
  };
  for (const [name, offset, width, raw, scale = 1] of rows) {
    while (bits.length < offset) bits.put(1, 0);
    bits.put(width, raw);
    fields[name] = scale === 1 ? raw : expect.toSatisfy((value) => Math.abs(value / (raw * scale) - 1) < 1e-15);
  }
  return { bytes: bits.bytes(), fields };
}

test.each([
  [200, 200, true],
  [201, 200, false],
  [200, 201, false],
])("RAWEPHEM with issues %i and %i", (second, third, isConsistent) => {
  const PI = 3.1415926535898;
  const one = subframe(1, [
    ["week", 48, 10, 538],
    ["l2Code", 58, 2, 2],
    ["uraIndex", 60, 4, 9],
    ["health", 64, 6, 33],
    ["iodcHigh", 70, 2, 3],
    ["l2PFlag", 72, 1, 1],
    ["tgd", 160, 8, -25, 2 ** -31],
    ["iodcLow", 168, 8, 200],
    ["toc", 176, 16, 37001, 16],
    ["af2", 192, 8, -3, 2 ** -55],
    ["af1", 200, 16, -1801, 2 ** -43],
    ["af0", 216, 22, -75145, 2 ** -31],
  ]);
  const two = subframe(2, [
    ["iode", 48, 8, second],
    ["crs", 56, 16, -81, 2 ** -5],
    ["deltaN", 72, 16, -18743, 2 ** -43 * PI],
    ["m0", 88, 32, -439702581, 2 ** -31 * PI],
    ["cuc", 120, 16, -151, 2 ** -29],
    ["eccentricity", 136, 32, 2289121261, 2 ** -33],
    ["cus", 168, 16, -2377, 2 ** -29],
    ["sqrtA", 184, 32, 2702024317, 2 ** -19],
    ["toe", 216, 16, 37003, 16],
    ["fitIntervalFlag", 232, 1, 1],
  ]);
  const three = subframe(3, [
    ["cic", 48, 16, -41, 2 ** -29],
    ["omega0", 64, 32, -1384066017, 2 ** -31 * PI],
    ["cis", 96, 16, -89, 2 ** -29],
    ["i0", 112, 32, -607246353, 2 ** -31 * PI],
    ["crc", 144, 16, -8139, 2 ** -5],
    ["omega", 160, 32, -529912975, 2 ** -31 * PI],
    ["omegaDot", 192, 24, -25653, 2 ** -43 * PI],
    ["iode", 216, 8, third],
    ["iDot", 224, 14, -85, 2 ** -43 * PI],
  ]);
  expectMessage("RawEphem", 41, join(little(32, 11, 1562, 518400), one.bytes, two.bytes, three.bytes), 134, {
    ...{ prn: 11, referenceWeek: 1562, referenceSeconds: 518400, isConsistent },
    ...{ subframe1: { ...one.fields, iodc: 968 }, subframe2: two.fields, subframe3: three.fields },
  });
});

test("any other message is its header and bytes", () =>
  expectMessage("OtherMessage", 726, [1, 2, 3], 35, { body: [1, 2, 3] }));

test.each([0x82, 0x22])("type byte %i is not read as the log of its id", (type) => {
  const { packets: decoded } = decodeAll(Decoder, message(43, little(32, 0), { type }));
  expect(decoded.map(({ kind }) => kind)).toEqual(["OtherMessage"]);
});

test("a receiver that does not know the time gives none", () => {
  const [{ time, week }] = decodeAll(Decoder, message(1, [], { timeStatus: 20 })).packets;
  expect([time, week]).toEqual([undefined, 1687]);
});

test("a wrong CRC or count rejects only its message", () => {
  const good = message(43, little(32, 0));
  const bytes = join(good, good.with(20, 0), good, message(43, little(32, 2 ** 32 - 1)), good);
  const { packets: decoded, problems } = decodeAll(Decoder, bytes);
  expect(decoded).toHaveLength(3);
  expect(spans(problems)).toEqual([
    ["checksum", 36, 36],
    ["count", 108, 36],
  ]);
});
