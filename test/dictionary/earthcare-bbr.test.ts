// Packets are laid out from the tables of EC.ICD.ASD.BBR.00019 issue 4, with the numbers of their rows in the comments.
// Each step appends a row's bits and returns what they should decode as.

import { describe, expect, test } from "vitest";
import { Decoder, ProcessedData, RawData, RawDecoder, packets } from "../../generated/earthcare-bbr/index.js";
import { Bits, crc16, join, spacePacket, withCrc16 } from "../support/bits.js";
import { decodeAll } from "../support/streams.js";

/** 2024-05-17T16:53:02Z in GPS seconds. */
const START = 1_400_000_000;

function repeat(length, make) {
  return Array.from({ length }, (_, i) => make(i));
}

class Rows extends Bits {
  last = 65_536;
  seconds = START;

  /** Appends `value`, which should decode as `meaning`. */
  fixed(width, value, meaning = value) {
    this.put(width, value);
    return meaning;
  }

  /** A word that no other row has. Its top bit is set, so a wrong sign shows. */
  word() {
    return this.fixed(16, (this.last -= 17));
  }

  words(length) {
    return Uint16Array.from({ length }, () => this.word());
  }

  named(names, suffix = "") {
    return Object.fromEntries(names.split(" ").map((name) => [name + suffix, this.word()]));
  }

  time() {
    return expect.objectContaining({ counts: [this.fixed(32, ++this.seconds), this.word()] });
  }
}

function start(rows) {
  return { times: repeat(3, () => rows.time()), drumPosition: rows.word() };
}

function acquisition(rows) {
  return {
    pixels: repeat(3, () => ({ full: rows.words(30), half: rows.words(30) })),
    photodiodes: repeat(3, () => rows.named("red green blue")),
    drumPhotodiodes: rows.named("red green blue"),
  };
}

/** Raw rows 105 to 240, which are processed rows 181 to 316. */
function housekeeping(rows, { configuration = 0x0306, prtStatus = 0b101101_00_110010_00 }) {
  return {
    delimiter2: rows.fixed(16, 0x55aa),
    blackBodies: repeat(4, () => rows.named("base side")), // 106
    ...rows.named("telescope1PrtA telescope1PrtB telescope2PrtA telescope2PrtB telescope3PrtA telescope3PrtB"),
    ...rows.named("taPlus12 taMinus12 taPlus5 taPlus3v3 taPlus1v5", "Voltage"), // 120
    sceTemperature: rows.word(),
    detectorVoltages: repeat(3, () => rows.named("reference bolometer shunt thermo")), // 126
    focalPlanes: repeat(3, () => rows.named("pixel30 pixel31")), // 138
    ...rows.named("telescopePrt blackBodyPrt", "Current"),
    spareHousekeeping: rows.words(4), // 146
    ...rows.named("commandCount testId latchUpFlags fpgaErrorFlags"),
    fpgaSampling: { word: rows.fixed(16, 76 * 256 + 38), full: 76, part: 38 }, // 154
    fpgaConfiguration: { word: rows.fixed(16, configuration), roicGain: "16PF", sceMode: "RUN", rawTelescope: "NADIR" },
    ...rows.named("lutVersion fpgaVersion"),
    delimiter3: rows.fixed(16, 0x5555), // 158
    ...rows.named("cdmWinding ctmWinding ctmEncoder maRadiator maThermostat cdmEncoder", "Temperature"),
    ...rows.named("foreTelescope nadirTelescope aftTelescope fixedOptics aftBaffle", "Temperature"), // 165
    ...rows.named("drumTemperature1 drumTemperature2 visCalTemperature1 visCalTemperature2"),
    ...rows.named("radiatorTemperature1 radiatorTemperature2"), // 174
    ...rows.named("minusXPanel plusYPanel minusYPanel plusZPanel decontaminationPlate", "Temperature"),
    ...rows.named("icuAnalogue icuProcessor icuChassis", "Temperature"), // 181
    icuPowerTemperatures: rows.words(3),
    icuSpareTemperatures: rows.words(4),
    ...rows.named("icuPlus12 icuPlus5 minus12 plus3v3 icuSpare", "Voltage"), // 191
    icuReferenceVoltages: rows.words(2),
    ...rows.named("ctm cdm heater", "Current"), // 198
    ...rows.named("cdmEncoder ctmEncoder icuPlus24 icuPlus20", "Voltage"),
    spareAdc: rows.words(10), // 205
    spareIcu: rows.words(8),
    prtAverage: rows.word(), // 223
    prtStatus: { word: rows.fixed(16, prtStatus), inUse: 0b101101, validity: 0b110010 },
    heaterSetpoints: Uint8Array.from([201, 202, 203, 204], (value) => rows.fixed(8, value)),
    software: rows.words(12), // 229
  };
}

function processedRows(rows, options) {
  return {
    delimiter0: rows.fixed(16, 0xaaaa), // 3
    starts: repeat(8, () => start(rows)),
    delimiter1: rows.fixed(16, 0xaa55), // 36
    acquisitions: repeat(8, () => acquisition(rows)),
    housekeeping: housekeeping(rows, options),
  };
}

function rawRows(rows, options) {
  const { number = 7 } = options;
  // An odd step visits 2496 different 12-bit values.
  const sample = (i) => rows.fixed(12, (i * 1237 + 5) % 4096);
  return {
    delimiter0: rows.fixed(16, 0xaaa0 + number, 0xaaa), // 3
    acquisitionNumber: number,
    start: start(rows),
    delimiter1: rows.fixed(16, 0xaa55), // 8
    subsamples: repeat(78, (block) => Uint16Array.from(repeat(32, (i) => sample(block * 32 + i)))),
    acquisition: acquisition(rows), // 87
    housekeeping: housekeeping(rows, options),
  };
}

/** `total` is that of the instrument data field, which follows 18 bytes of headers. */
const PROCESSED = { type: ProcessedData, kind: "ProcessedData", category: 12, total: 3512, body: processedRows };
const RAW = { type: RawData, kind: "RawData", category: 13, total: 4428, body: rawRows };

function layOut({ kind, category, total, body }, options = {}) {
  const { count = 12_345, subtype = 1, version = 0x030d, quality = 0b10110 } = options;
  const rows = new Rows();
  const fields = {
    pusVersion: rows.fixed(8, 0b0_001_0000, 1),
    service: rows.fixed(8, 230),
    subtype: rows.fixed(8, subtype),
    destination: rows.fixed(8, 0),
    time: expect.objectContaining({ counts: [rows.fixed(32, START), rows.fixed(24, 0x800000)] }),
    timeQuality: rows.fixed(8, quality, {
      timeType: "OBT",
      syncSource: "INTERNAL",
      syncMethod: "MIL_BUS",
      syncStatus: "IN_SYNC",
      syncEnabled: "DISABLED",
    }),
    stateVectorQuality: rows.fixed(32, 0x23c50002, {
      aocsMode: "AOC_NOM_FP",
      obcSyncTimeQuality: 0xc5,
      nadirPointing: "DEGRADED",
      status: "VALID",
    }),
    formatVersion: rows.fixed(16, version, { major: 3, minor: 13 }),
    ...body(rows, options),
  };
  const apid = 0x48 * 16 + category;
  const bytes = spacePacket({ apid, count, secondary: 1, crc: true }, rows.bytes());
  const expected = {
    kind,
    version: 0,
    packetType: "telemetry",
    hasSecondaryHeader: true,
    apid,
    sequenceFlags: "unsegmented",
    sequenceCount: count,
    dataLength: 12 + total - 1,
    ...fields,
    crc: crc16(bytes.subarray(0, -2)),
  };
  return { bytes, expected };
}

function decode(kind, options) {
  return kind.type.decode(layOut(kind, options).bytes);
}

describe.each([
  { ...PROCESSED, delimiters: [24, 186, 3260, 3366] },
  { ...RAW, delimiters: [24, 46, 4176, 4282] },
])("$kind", (kind) => {
  const { bytes, expected } = layOut(kind);

  test("has the ICD's size, and every row decodes", () => {
    expect(bytes.length).toBe(18 + kind.total);
    expect(kind.type.decode(bytes)).toEqual(expected);
  });

  test("raw values and engineering values both encode to the same bytes", () => {
    expect(kind.type.encodeRaw(kind.type.decodeRaw(bytes))).toEqual(bytes);
    expect(kind.type.encode(kind.type.decode(bytes))).toEqual(bytes);
  });

  test.each([0, 1, 2, 3])("is refused when delimiter %d is wrong, although its CRC is good", (n) => {
    const damaged = bytes.slice(0, -2);
    damaged[kind.delimiters[n]] ^= 1;
    expect(() => kind.type.decode(withCrc16(damaged))).toThrow(`delimiter${n}`);
  });

  test("decodes in another format version, and with subtype 65", () => {
    const [packet] = decodeAll(Decoder, layOut(kind, { version: 0x0402, subtype: 65 }).bytes).packets;
    expect(packet).toMatchObject({ kind: kind.kind, subtype: 65, formatVersion: { major: 4, minor: 2 } });
  });
});

test("a raw packet's first delimiter ends in its acquisition number", () => {
  expect(repeat(8, (i) => decode(RAW, { number: i + 1 }).acquisitionNumber)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test("the parts of eight raw packets fit a processed packet as they are", () => {
  const raws = repeat(8, (i) => decode(RAW, { number: i + 1 }));
  const parts = {
    starts: raws.map((raw) => raw.start),
    acquisitions: raws.map((raw) => raw.acquisition),
    housekeeping: raws[7].housekeeping,
  };
  const { subtype, time, timeQuality, stateVectorQuality, formatVersion } = raws[0];
  const bytes = ProcessedData.encode({ subtype, time, timeQuality, stateVectorQuality, formatVersion, ...parts });
  expect(ProcessedData.decode(bytes)).toMatchObject(parts);
});

test("an acquisition time counts 1/65536 s", () => {
  const { time, start } = decode(RAW);
  expect(time.toISOString()).toMatch(/^2024-05-17T16:53:02\.50*Z$/);
  // 65519 / 65536 is 0.9997406.
  expect(start.times[0].toISOString()).toMatch(/^2024-05-17T16:53:03\.99974[01]/);
});

test.each([
  [3, "timeType", "ELAPSED", "OBT"],
  [4, "syncSource", "INTERNAL", "EXTERNAL"],
  [5, "syncMethod", "PULSE_1HZ", "MIL_BUS"],
  [6, "syncStatus", "NO_SYNC", "IN_SYNC"],
  [7, "syncEnabled", "DISABLED", "ENABLED"],
])("time-quality bit %d is %s", (bit, name, zero, one) => {
  const label = (quality) => decode(RAW, { quality }).timeQuality[name];
  expect([label(0x1f ^ (0x80 >> bit)), label(0x80 >> bit)]).toEqual([zero, one]);
});

test.each([
  [0x00, 0b00_11, "0.1PF", "WAIT", "FORE"],
  [0x01, 0b01_00, "1PF", "RUN", "NONE"],
  [0x02, 0b10_01, "8PF", "SIMULATED_DATA", "AFT"],
  [0x03, 0b11_10, "16PF", 3, "NADIR"],
  // If YY were the upper four bits, RUN must not pass for WAIT.
  [0x04, 0x12, 4, 4, "NADIR"],
])("the FPGA configuration bytes %d and %d give %s, %s and %s", (high, low, roicGain, sceMode, rawTelescope) => {
  const word = high * 256 + low;
  const { fpgaConfiguration } = decode(PROCESSED, { configuration: word }).housekeeping;
  expect(fpgaConfiguration).toEqual({ word, roicGain, sceMode, rawTelescope });
});

test("bits 6, 7, 14 and 15 of the PRT status are in its word alone", () => {
  expect(decode(RAW, { prtStatus: 0x0303 }).housekeeping.prtStatus).toEqual({ word: 0x0303, inUse: 0, validity: 0 });
});

describe("one sequence counter runs across both APIDs", () => {
  /** Gaps, missing packets and duplicates, for packets that are processed and raw by turns. */
  function losses(...counts) {
    const stream = join(...counts.map((count, i) => layOut(i % 2 ? RAW : PROCESSED, { count }).bytes));
    const { packets, apids } = decodeAll(Decoder, stream);
    expect(packets.map(({ sequenceCount }) => sequenceCount)).toEqual(counts);
    return ["gaps", "missing", "duplicates"].map((key) => apids.reduce((sum, row) => sum + row[key], 0));
  }

  test("so a change of APID is no gap, even as it wraps", () => {
    expect(losses(16_381, 16_382, 16_383, 0, 1, 2)).toEqual([0, 0, 0]);
  });

  test("so a loss is counted once", () => {
    expect(losses(16_380, 16_381, 1, 2, 4, 5)).toEqual([2, 4, 0]);
  });

  test("so a count that the other APID has used is a restart, and no duplicate", () => {
    expect(losses(6, 7, 7, 8)).toEqual([1, 0, 0]);
  });
});

test("an L0 data block decodes with its annotations, and a raw round trip gives it back", () => {
  const laidOut = [PROCESSED, RAW, PROCESSED].map((kind, count) => layOut(kind, { count }));
  const annotation = (i, size) =>
    new Bits()
      .put(32, 8903, 60_782 + i, 500_000, 8903, 70_000, 0)
      .put(16, size - 7, 5 + i, 4, 3, 2, 1)
      .put(32, 0);
  const block = join(...laidOut.flatMap(({ bytes }, i) => [annotation(i, bytes.length).bytes(), bytes]));

  const result = decodeAll(Decoder, block, { sizes: [39, 1000] });
  expect([result.problems, result.bytes.decoded]).toEqual([[], 3 * 40 + 3530 + 4446 + 3530]);
  expect(result.packets).toEqual(
    laidOut.map(({ expected }, i) => ({ ...expected, annotation: expect.objectContaining({ frames: 5 + i }) })),
  );
  expect(result.packets[2].annotation.sensingTime.toISOString()).toBe("2024-05-17T16:53:04.500000Z");

  const encoded = decodeAll(RawDecoder, block).packets.map((raw) => packets[raw.kind].encodeRaw(raw));
  expect(join(...encoded)).toEqual(block);
});
