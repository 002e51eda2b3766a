import { describe, expect, test } from "vitest";
import { AmsrHousekeeping, CeresHousekeeping, ModisDay } from "../../generated/aqua/index.js";
import { Bits, join } from "../support/bits.js";
import {
  amsr,
  bus,
  cds,
  expectPacket,
  filler,
  GIIS,
  giis,
  GIRD,
  gird,
  modis,
  primary,
  series,
  words,
} from "./aqua-packets.js";

describe("the sounders", () => {
  test("AIRS housekeeping ends in a checksum that is not checked", () => {
    const data = filler(239);
    const bytes = gird({ apid: 395 }, join(data, [0xbe, 0xef]));
    expectPacket("AirsHousekeeping", 256, bytes, { ...GIRD, apid: 395, data, checksum: 0xbeef });
  });

  test("AIRS science", () => {
    const data = filler(4271);
    expectPacket("AirsScience", 4286, gird({ apid: 404 }, data), { ...GIRD, apid: 404, data });
  });

  test.each([
    ["AmsuHousekeeping", 266, 162],
    ["AmsuHousekeeping", 298, 88],
    ["AmsuScience", 261, 704],
    ["AmsuScience", 261, 710],
    ["AmsuScience", 262, 618],
    ["AmsuScience", 290, 356],
  ])("%s of APID %i with %i bytes keeps its last six apart", (kind, apid, size) => {
    const [data, padding] = [filler(size - 21), series(6, 250)];
    expectPacket(kind, size, gird({ apid }, join(data, padding)), { ...GIRD, apid, data, padding });
  });

  test("HSB science has 13 minor frames of 25 words", () => {
    const minorFrames = series(13, 40000, 100).map((first) => series(25, first));
    const bytes = gird({ apid: 342, flags: 0b01 }, words(minorFrames.flat()));
    expectPacket("HsbScience", 665, bytes, { ...GIRD, apid: 342, sequenceFlags: "first", minorFrames });
  });
});

test.each([
  ["HsbHousekeeping", 340, 67, 26],
  ["ModisHousekeeping", 114, 79, 32],
  ["ModisDump", 113, 79, 32],
])("%s, of APID %i, has %i bytes or one more", (kind, apid, size, count) => {
  const fields = { ...GIRD, apid, words: series(count, 0xc001) };
  expectPacket(kind, size, gird({ apid }, words(fields.words)), fields);
  expectPacket(kind, size + 1, gird({ apid }, join(words(fields.words), [0])), { ...fields, extraBytes: [0] });
});

describe("AMSR-E", () => {
  test("housekeeping names what its minor frames take turns to carry", () => {
    const bits = new Bits();
    const minorFrames = series(8, 0).map((i) => {
      const [serialDigital, a, b] = [series(10, 10 * i + 1), i & 1, (i >> 1) & 1];
      bits
        .add(serialDigital)
        .put(6, 0)
        .put(1, a, b)
        .put(8, 101 + i, 151 + i, 201 + i);
      return {
        serialDigital,
        spcAPowerStatus: a,
        spcBPowerStatus: b,
        passiveBilevel: 101 + i,
        activeAnalog: 151 + i,
        passiveAnalog: 201 + i,
      };
    });
    expectPacket("AmsrHousekeeping", 127, gird({ apid: 220 }, bits.bytes(), 0b000011), {
      ...GIRD,
      apid: 220,
      userFlags: 3,
      minorFrames,
      firstMinorFrame: 17,
      adeAMotorCurrent: 151,
      adeASpeed: 152,
      adeBMotorCurrent: 153,
      adeBSpeed: 154,
      mwaMotorCurrent: 155,
      mwaSpeed: 156,
      spcATemperature: 201,
      spcBTemperature: 202,
    });
  });

  test("only user flags 1 to 4 number the minor frames", () => {
    const first = (flags) => AmsrHousekeeping.decode(gird({ apid: 220 }, filler(112), flags)).firstMinorFrame;
    expect(series(6, 0).map(first)).toEqual([undefined, 1, 9, 17, 25, undefined]);
  });

  test("science joins the two bytes of its fine time", () => {
    const data = filler(1008);
    // 0x4120 / 65536 is 0.25439453125.
    const fields = { ...GIRD, apid: 402, sequenceFlags: "continuation", time: "1993-01-01T01:02:03.254395Z", data };
    expectPacket("AmsrScience", 1024, amsr({ flags: 0b00 }, data), fields);
  });
});

describe("CERES", () => {
  test.each([
    [140, 140],
    [156, 77],
  ])("housekeeping of APID %i holds a packet, whose APID may be %i", (apid, inner) => {
    const data = filler(242);
    const packet = {
      kind: "CeresInnerPacket",
      ...primary(256),
      apid: inner,
      sequenceFlags: "continuation",
      sequenceCount: 55,
      time: GIIS.time,
      data,
    };
    const bytes = gird({ apid }, bus({ apid: inner, count: 55, flags: 0b00 }, data, cds()));
    expectPacket("CeresHousekeeping", 271, bytes, { ...GIRD, apid, packet });
    const padded = gird({ apid }, join(bytes.subarray(15), [0]));
    expectPacket("CeresHousekeeping", 272, padded, { ...GIRD, apid, packet, extraBytes: [0] });
  });

  test("an inner packet of another length is refused", () => {
    const bytes = gird({ apid: 140 }, join(bus({ apid: 140 }, filler(240), cds()), [0, 0]));
    expect(() => CeresHousekeeping.decode(bytes)).toThrow("packet.data");
  });

  test("science", () => {
    const data = filler(6979);
    const fields = { ...GIIS, apid: 157, sequenceFlags: "continuation", userFlags: 0x53, data };
    expectPacket("CeresScience", 6994, giis({ apid: 157, flags: 0b00 }, 0x53, data), fields);
  });
});

describe("MODIS", () => {
  const long = series(415, 7, 9);
  const header = {
    ...GIIS,
    apid: 64,
    scanCount: 5,
    mirrorSide: 1,
    isCalibration: false,
    source: 1234,
    configuration: 0x2a5,
    scienceState: "normal",
    scienceAbnormal: "abnormal",
  };
  // The words add up to 776050, which is 0xBD772.
  const longFields = { ...header, words: long, checksum: 0xd77 };

  test.each([642, 276])("a test packet of %i bytes has its type bit set", (size) => {
    const data = filler(size - 15);
    const fields = { ...GIIS, apid: 127, packetType: "telecommand", userFlags: 0x53, data };
    expectPacket("ModisTest", size, giis({ apid: 127, type: 1 }, 0x53, data), fields);
  });

  test("a day packet of the Earth", () => {
    const fields = { ...longFields, sequenceFlags: "first", content: "day", earthFrame: 1234 };
    expectPacket("ModisDay", 642, modis({ flags: 0b01 }, 0, long), fields);
  });

  test("a day packet of a calibration target", () => {
    expectPacket("ModisDay", 642, modis({ flags: 0b10 }, 0, long, 0b1_10_01_0_101101), {
      ...longFields,
      sequenceFlags: "last",
      content: "day",
      isCalibration: true,
      source: 0b10_01_0_101101,
      calibrationTarget: "blackbody",
      calibrationMode: "spatial",
      calibrationFrame: 45,
    });
  });

  test("APID 64 is never a test packet", () => {
    expect(() => ModisDay.decode(modis({ type: 1 }, 0, long))).toThrow("packetType");
  });

  test("a night packet", () => {
    // The words add up to 130475, which is 0x1FDAB.
    const short = [...series(170, 7, 9), 0];
    const fields = { ...header, content: "night", earthFrame: 1234, words: short, checksum: 0xfda };
    expectPacket("ModisNight", 276, modis({}, 1, short), fields);
  });

  const field = new Bits().put(12, ...long).bytes();
  const bytesAt = (byte, count) => [...field.subarray(byte - 18, byte - 18 + count)];
  const wordsAt = (byte, count) => series(count, byte - 18, 2).map((at) => field[at] * 256 + field[at + 1]);

  test.each([
    ["ModisEngineering1First", 2, 0b01, { dcRestoreOffsets: bytesAt(18, 550) }],
    [
      "ModisEngineering1Last",
      2,
      0b10,
      {
        encoderTimes: wordsAt(18, 78),
        sectorDefinitions: wordsAt(174, 40),
        sectorActuals: wordsAt(254, 24),
        engineeringData: bytesAt(302, 212),
      },
    ],
    [
      "ModisEngineering2First",
      4,
      0b01,
      {
        currentHousekeeping: bytesAt(18, 64),
        priorHousekeeping: bytesAt(82, 64),
        ancillaryWords: wordsAt(146, 64),
        parameters: bytesAt(274, 40),
      },
    ],
    ["ModisEngineering2Last", 4, 0b10, { pvGains: bytesAt(18, 550) }],
  ])("%s", (kind, content, flags, views) => {
    const labels = { content: `engineering${content / 2}`, sequenceFlags: flags === 0b01 ? "first" : "last" };
    expectPacket(kind, 642, modis({ flags }, content, long), { ...longFields, ...labels, ...views });
  });
});
