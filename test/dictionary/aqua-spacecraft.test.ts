import { describe, expect, test } from "vitest";
import { BusHousekeeping, Decoder, GbadEightSecond, GbadOneSecond } from "../../generated/aqua/index.js";
import { Bits, join, spacePacket } from "../support/bits.js";
import { decodeAll, spans } from "../support/streams.js";
import { BUS, bus, COUNT_1993, expectPacket, filler, series, surom, words } from "./aqua-packets.js";

/** MIL-STD-1750A floats of 32 or 48 bits, each from a whole mantissa and an exponent. */
function floats(width, ...pairs) {
  const bits = new Bits();
  const lowBits = BigInt(width - 32);
  for (const [mantissa, exponent] of pairs) {
    bits.put(24, BigInt(mantissa) >> lowBits).put(8, exponent);
    if (width === 48) bits.put(16, BigInt(mantissa) & 0xffffn);
  }
  return { bytes: bits.bytes(), values: pairs.map(([mantissa, exponent]) => mantissa * 2 ** (exponent - width + 9)) };
}

describe("SUROM and TIE", () => {
  test("the state of health has a dump in words 32 to 63", () => {
    const dumpWords = series(32, 0xd001);
    const data = [...filler(58), ...words(dumpWords), ...filler(32, 99)];
    expectPacket("SuromHealth", 160, surom({ apid: 496 }, data), {
      apid: 496,
      hasSecondaryHeader: false,
      data,
      dumpWords,
    });
  });

  test("TIE status", () => {
    expectPacket("TieStatus", 38, surom({ apid: 1150 }, words(series(16, 0x8101, 0x0102).with(5, 0x0036))), {
      apid: 1150,
      hasSecondaryHeader: false,
      bilevelWords: [0x8101, 0x8203],
      relayWords: [0x8305, 0x8407],
      criticalTransferFrameCount: 0x85,
      acceptedCodeblockCount: 0x09,
      enableStatus: 0x36,
      iChannelConfiguration: 0x870d,
      iChannelRateSetting: 0x880f8911,
      qChannelConfiguration: 0x8a13,
      qChannelRateSetting: 0x8b158c17,
      bcrtControl: 0x8d19,
      bcrtStatus: 0x8e1b,
      bcrtRtAddress: 0x8f1d,
      firmwareErrorStatus: 0x901f,
    });
  });

  test.each([
    [1148, 16],
    [1153, 38],
  ])("reserved APID %i, with %i bytes", (apid, size) => {
    const data = filler(size - 6);
    expectPacket("TieReserved", size, surom({ apid }, data), { apid, hasSecondaryHeader: false, data });
  });
});

describe("bus packets", () => {
  test.each([
    [508, 17],
    [508, 18],
    [825, 252],
    [514, 16],
    [1147, 256],
    [979, 968],
    [979, 96],
  ])("housekeeping of APID %i may have %i bytes", (apid, size) => {
    const data = filler(size - 14);
    expectPacket("BusHousekeeping", size, bus({ apid }, data), { ...BUS, apid, data });
  });

  test("housekeeping that is shorter than its APID's size is refused", () => {
    expect(() => BusHousekeeping.decode(bus({ apid: 825 }, filler(236)))).toThrow("250 bytes, not 252");
  });

  test.each([20, 256])("a memory dump of %i bytes", (size) => {
    const dump = series((size - 18) / 2, 0x9001);
    const bytes = bus({ apid: 1101 }, words([0x0027, 0xfe00, ...dump]));
    expectPacket("MemoryDump", size, bytes, { ...BUS, apid: 1101, address: 0x27fe00, words: dump });
  });

  test("time correlation has its GIIS words least significant first", () => {
    // 3723004 ms is 0x0038CEFC, and 86399999 ms is 0x05265BFF.
    const giis = [567, 0xcefc, 0x0038, 12785, 999, 0x5bff, 0x0526, 12786];
    expectPacket("TimeCorrelation", 50, bus({ apid: 1000 }, words([...series(8, 0xa001), 0x00ab, 0xcdef, ...giis])), {
      ...BUS,
      apid: 1000,
      girdWordsAtArming: series(4, 0xa001),
      girdWordsAtEpoch: series(4, 0xa005),
      vcduCounter: 0xabcdef,
      giisTimeAtArming: "1993-01-02T01:02:03.004567Z",
      giisTimeAtEpoch: "1993-01-03T23:59:59.999999Z",
    });
  });
});

describe("GBAD", () => {
  const quaternion = floats(48, [0x4000000001, 0], [-0x5123456789, -1], [0x6abcdef012, -2], [0x7000000003, -3]);

  test("the one-second packet", () => {
    const position = floats(48, [0x6123456789, 23], [-0x5234567891, 22], [0x4345678912, 21]);
    const velocity = floats(48, [-0x7456789123, 13], [0x4567891234, 12], [0x5678912345, 11]);
    const rates = floats(32, [0x412345, -14], [-0x456789, -9], [0x789abc, -15]);
    const tag = floats(48, [(COUNT_1993 + 61) * 256, 31], [0x6000000000, -2]);
    const vectors = join(position.bytes, velocity.bytes, quaternion.bytes, rates.bytes);
    expectPacket("GbadOneSecond", 126, bus({ apid: 957 }, join(vectors, words(series(14, 40001)), tag.bytes)), {
      ...BUS,
      apid: 957,
      position: position.values,
      velocity: velocity.values,
      quaternion: quaternion.values,
      bodyRates: rates.values,
      iru: {
        remoteTerminalStatus: 40001,
        dataValid: 40002,
        gyroAngleA: 40003,
        gyroAngleB: 40004,
        gyroAngleC: 40005,
        gyroAngleD: 40006,
        integrationPeriod: 40007,
      },
      statusWord3: 40008,
      primaryMagnetometer: [40009, 40010, 40011],
      redundantMagnetometer: [40012, 40013, 40014],
      rateTimeSeconds: COUNT_1993 + 61,
      rateTimeFraction: 0.1875,
      rateTime: "1993-01-01T00:01:01.187500000Z",
    });
  });

  test.each([
    ["a fraction in both parts", 192, [0x4000000000, 0], "1993-01-01T00:00:01.250000000Z"],
    ["a negative fraction", 0, [-0x8000000000, -2], "1992-12-31T23:59:59.750000000Z"],
    ["a fraction that a float64 sum would lose", 0, [0x4000000000, -26], "1993-01-01T00:00:00.000000007Z"],
    ["a fraction beyond any date", 0, [0x4000000000, 127], expect.stringMatching(/^invalid time/)],
  ])("the rate time adds %s", (_, per256, fraction, expected) => {
    const tag = floats(48, [COUNT_1993 * 256 + per256, 31], fraction);
    const packet = GbadOneSecond.decode(bus({ apid: 957 }, join(new Uint8Array(100), tag.bytes)));
    expect(String(packet.rateTime)).toEqual(expected);
  });

  test("the four-second packet", () => {
    const earthSensors = series(4, 50001, 4).map((a) => ({ a, b: a + 1, s: a + 2, t: a + 3 }));
    const bytes = bus({ apid: 958 }, words(series(16, 50001)));
    expectPacket("GbadFourSecond", 46, bytes, { ...BUS, apid: 958, earthSensors });
  });

  /** A tracker whose word n holds `base + n`. */
  const tracker = (base) => ({
    timeTag: [base, base + 1],
    statusWords: [base + 2, base + 3],
    messageCounter: base + 4,
    commandsReceivedRejected: base + 5,
    stars: [6, 9, 12, 15, 18].map((word) => ({ x: base + word, y: base + word + 1, intensity: base + word + 2 })),
    ccdTemperature: base + 21,
    baseplateTemperature: base + 22,
    lensTemperature: base + 23,
    statusWord24: base + 24,
    word25: base + 25,
    background: base + 26,
    fullFieldSearchCount: base + 27,
    word28: base + 28,
    cancelCode: base + 29,
  });

  test.each([213, 214])("the eight-second packet, with %i bytes", (size) => {
    const sun = floats(32, [0x654321, 0], [-0x543210, -1], [0x432109, -2]);
    const bias = floats(48, [0x4111111111, -20], [-0x4222222222, -21], [0x4333333333, -22]);
    const counts = words([...series(8, 33001), ...series(30, 41000), 0, ...series(30, 42000), 0]);
    const data = join(sun.bytes, counts, bias.bytes, quaternion.bytes, [10, 25, 150], words([0xc123]));
    expectPacket("GbadEightSecond", size, bus({ apid: 959 }, size === 214 ? join(data, [0]) : data), {
      ...BUS,
      apid: 959,
      sunVector: sun.values,
      primarySunSensors: series(4, 33001),
      redundantSunSensors: series(4, 33005),
      starTrackers: [tracker(41000), tracker(42000)],
      gyroDriftBias: bias.values,
      quaternionUpdate: quaternion.values,
      torquerOnTime: [1.024, 2.56, 15.36],
      statusWord2: 0xc123,
      gncMode: "finePoint",
      extraBytes: size === 214 ? [0] : undefined,
    });
  });

  test.each([
    [[0, 0, 0], "modeZero"],
    [[1, 0, 0], "attitudeHold"],
    [[0, 1, 0], "sunHold"],
    [[1, 1, 0], "finePoint"],
    [[0, 0, 1], "earthPoint"],
    [[1, 0, 1], "sunPoint"],
    [[0, 1, 1], 3],
  ])("bits %j of status word 2 are the mode %s", (pattern, mode) => {
    const status = new Bits().put(1, ...pattern).put(13, 0x1fff);
    expect(GbadEightSecond.decode(bus({ apid: 959 }, join(new Uint8Array(197), status.bytes()))).gncMode).toBe(mode);
  });
});

describe("headers", () => {
  const good = (count) => bus({ apid: 958, count }, filler(32));

  test("fill packets are idle, and are neither gaps nor duplicates", () => {
    const fill = (size) => spacePacket({ apid: 0b11111111111 }, new Uint8Array(size));
    const { packets, problems, bytes } = decodeAll(Decoder, join(good(1), fill(1), fill(1), good(2), fill(870)));
    expect([packets.map(({ sequenceCount }) => sequenceCount), problems]).toEqual([[1, 2], []]);
    expect(bytes).toEqual({ total: 982, decoded: 92, unknown: 0, idle: 890, rejected: 0, skipped: 0 });
  });

  test.each([{ type: 1 }, { secondary: 0 }, { apid: 833 }])("a bus packet with %j is unknown", (header) => {
    const odd = bus({ apid: 958, count: 2, ...header }, filler(32));
    const { packets, problems } = decodeAll(Decoder, join(good(0), good(1), odd, good(3), good(4)));
    expect([packets.length, spans(problems)]).toEqual([4, [["unknown-packet", 92, 46]]]);
  });
});
