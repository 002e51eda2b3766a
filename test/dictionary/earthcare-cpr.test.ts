// Packets are laid out from the tables of SEC-080015F. Each step appends one row's bits and returns what they should
// decode as, so the properties of every expected object stand in the table's order.

import { describe, expect, test } from "vitest";
import { Decoder, ObservationStatus, RawDecoder, packets } from "../../generated/earthcare-cpr/index.js";
import { Bits, crc16, join, spacePacket } from "../support/bits.js";
import { decodeAll } from "../support/streams.js";

const AOCS_MODES = {
  0x00: "AOC_SBM",
  ...numbered(0x10, "DEP RD EA YA SS SEM", "AOC_ASM_"),
  ...numbered(0x20, "DEP ACQ AH FP AM", "AOC_NOM_"),
  ...numbered(0x31, "ACQ SL STAB DV BSL", "AOC_OCM_"),
};
const MODES = {
  ...numbered(0, "SPU_INI STANDBY IDLE"),
  ...numbered(4, "NOM_OBS SEA_CAL EXT_CAL INT_CAL CONT IDLE_REF STANDBY_REF"),
};
const SUB_MODES = {
  NOM_OBS: [0, "12KM_OBS", "16KM_OBS", "20KM_OBS", 4, "MIX_12KM_OBS", "MIX_16KM_OBS", "MIX_20KM_OBS"],
  CONT: [0, "NOMINAL", "EXTERNAL_CAL", "SEA_CAL", 4, 5, 6, 7],
};

/** 2024-05-17T16:53:02Z in GPS seconds, which were then 18 ahead of UTC. */
const SECONDS = 1_400_000_000;

function numbered(first, labels, prefix = "") {
  return Object.fromEntries(labels.split(" ").map((label, i) => [first + i, prefix + label]));
}

function time(...counts) {
  return expect.objectContaining({ counts });
}

/** Over 17 rounds every label occurs, and any two flags differ in at least one. */
const ROUNDS = Array.from({ length: 17 }, (_, round) => round);

class Table extends Bits {
  used = {};

  constructor(round) {
    super();
    this.round = round;
  }

  next(sort) {
    return (this.used[sort] = (this.used[sort] ?? 0) + 1);
  }

  given(width, value) {
    this.put(width, value);
    return value;
  }

  /** A value that no other field of this width has. Its top bit is set, so a wrong sign shows. */
  unsigned(width) {
    return this.given(width, 2 ** width - this.next(width) * ({ 16: 37, 24: 1009, 32: 1_000_003 }[width] ?? 3));
  }

  signed(width) {
    return this.unsigned(width) - 2 ** width;
  }

  array(Type, length) {
    return Type.from({ length }, () => this.signed(Type.BYTES_PER_ELEMENT * 8));
  }

  /** Fields of one type, for names that are separated by white space. */
  each(sign, width, names, suffix = "") {
    return Object.fromEntries(names.split(/\s+/).map((name) => [name + suffix, this[sign](width)]));
  }

  /** Sensors as the ICD numbers them: `qof2` is `qofTemperature2`. */
  temperatures(names) {
    const spell = (name) => name.replace(/^(qof|str|mref)(\d)$|$/, (_, part = "", n = "") => `${part}Temperature${n}`);
    return this.each("signed", 16, names.split(" ").map(spell).join(" "));
  }

  flag(zero, one) {
    return [zero, one][this.given(1, ((this.next("flag") >> (this.round % 8)) ^ (this.round >> 3)) & 1)];
  }

  label(width, labels) {
    const codes = Object.keys(labels);
    return labels[this.given(width, codes[(this.round + this.next("label")) % codes.length])];
  }

  spare(width, value = 0) {
    this.put(width, value);
    return {};
  }
}

const onOff = (t) => t.flag("OFF", "ON");
const ecc = (t) => t.flag("NORMAL", "ECC_2BIT_ERROR");

function stateVectorQuality(t) {
  return {
    aocsMode: t.label(8, AOCS_MODES),
    obcSyncTimeQuality: t.unsigned(8),
    ...t.spare(14),
    nadirPointing: t.flag("NOMINAL", "DEGRADED"),
    status: t.flag("VALID", "INVALID"),
  };
}

/** Table 3-6 and the private science data header. */
function headers(t, subtype) {
  return {
    ...t.spare(1),
    pusVersion: t.given(3, 1),
    ...t.spare(4),
    service: t.given(8, 240),
    subtype: t.given(8, subtype),
    destination: t.given(8, 0),
    time: time(t.given(32, SECONDS), t.given(24, 0x400001)),
    timeQuality: {
      ...t.spare(3),
      timeType: t.flag("ELAPSED", "OBT"),
      syncSource: t.flag("INTERNAL", "EXTERNAL"),
      syncMethod: t.flag("MIL_BUS_MAJOR_FRAME", "PULSE_1HZ"),
      syncStatus: t.flag("NO_SYNC", "IN_SYNC"),
      syncEnabled: t.flag("DISABLED", "ENABLED"),
    },
    stateVectorQuality: stateVectorQuality(t),
    ispVersion: t.unsigned(16),
    offsetTime: t.unsigned(32) / 48e6,
  };
}

function statusTimes(t, { coarse = 0x80000005, fine = 48_000_123 }) {
  return {
    coarseTime: t.given(32, coarse),
    fineTime: t.given(32, fine) / 48e6,
    statusOffsetTime: t.unsigned(32) / 48e6,
    localTime: time(0x80000005, 123),
  };
}

function orbit(t) {
  const vector = (perUnit) => ({ x: t.signed(32) / perUnit, y: t.signed(32) / perUnit, z: t.signed(32) / perUnit });
  return {
    quality: stateVectorQuality(t),
    time: time(t.given(32, SECONDS + 1), t.put(8, 0).given(24, 0xc00001)),
    position: vector(100),
    velocity: vector(1000),
    geodeticAltitude: t.signed(32) / 100,
    geodeticArgumentOfLatitude: t.signed(32) / 10_000,
    geocentricLatitude: t.signed(32),
  };
}

/** S1-11 to S1-14. */
function qualityToTiming(t) {
  return {
    quality: {
      ...t.spare(4),
      prfSetting: t.flag("NORMAL", "ERROR"),
      ppsResync: t.flag("NORMAL", "RESYNCHRONIZING"),
      ...t.spare(4),
      navigationQuality: t.flag("VALID", "INVALID"),
      navigationStop: t.flag("NORMAL", "ERROR"),
      hptRestart: t.flag("NORMAL", "RESTARTING"),
      ppsSource: t.flag("EC_1PPS", "CPR_1PPS"),
      ...t.spare(1),
      hptQuality: t.flag("VALID", "INVALID"),
    },
    offsetVoltage: t.each("signed", 16, "i q"),
    rf: onOff(t.put(7, 0)),
    timing: {
      ...t.each("unsigned", 16, "t5 t7 t18 t7PlusT18 t23 t24 t25 rxTiming ipTiming nTiming iqDelay"),
      ...t.spare(16, 0xffff),
    },
  };
}

function lpe(t) {
  const lock = () => t.flag("UNLOCK", "LOCK");
  const [power, error] = [onOff(t), t.flag("NORMAL", "ERROR")];
  return { power, error, ploLock1: lock(), ploLock2: lock(), ploLock3: lock(), ...t.spare(3) };
}

/** S2-38 to S2-43 of Table 3-7, which are S2-7 to S2-12 of Table 3-10. */
function dopplerToOffsetFunction(t) {
  return {
    doppler: onOff(t.put(7, 0)),
    ...t.temperatures("logDetector iqDetector iqAdc"),
    components: { spu: t.flag("SPU_A", "SPU_B"), pattern: t.label(7, numbered(1, "1 2 3 4 5 6 7 8", "PATTERN_")) },
    offsetFunction: {
      status: t.flag("DISABLED", "ENABLED"),
      temperature: t.label(2, numbered(0, "LOG_DET_TEMP IQ_DET_TEMP IQ_ADC_TEMP")),
      ...t.spare(5),
    },
  };
}

function positionsAndVersions(t, sign) {
  const positions = "echoLog echoPulsePair systemNoise noiseDiode logAmpTerm dopplerReferenceLog txMonitor";
  const versions = "heightTable prfTable spuVariableTable dynamicOffsetTable dataPositionTable program";
  return { ...t.each(sign, 16, positions, "Position"), ...t.each("unsigned", 8, versions, "Version") };
}

const FIRST_SENSORS =
  "rcvA rcvB noiseDiodeA noiseDiodeB qofDetector1 qofDetector2 qof1 qof2 qof3 qof4 qof5 str3 str4 str5 str6";
const LAST_SENSORS = "lpeA lpeB lptA lptB eikA eikB mref1 mref2 mref3 mref4 mref5 epcA epcB";

function internalCalibration(t) {
  const attenuator = () => t.put(2, 0).unsigned(6);
  return {
    phaseShifter: t.unsigned(8),
    attenuators: { attenuator3: attenuator(), attenuator2: attenuator(), attenuator1: attenuator() },
  };
}

function frame(t) {
  return { frameNumber: t.unsigned(32), averageCount: t.unsigned(16) };
}

function table7(t, options) {
  const { mode = 4, subMode = 3 } = options;
  return {
    ...statusTimes(t, options),
    mode: {
      operational: MODES[t.given(4, mode)],
      subMode: SUB_MODES.NOM_OBS[t.given(3, subMode)],
      transition: t.flag("COMPLETE", "NOT_COMPLETE"),
    },
    orbit: orbit(t),
    prf: {
      table: t.label(4, numbered(0, "OBS_20KM OBS_16KM OBS_12KM SEA_CAL EXT_CAL CONT")),
      parameter: t.unsigned(12),
    },
    pri: t.unsigned(16) / 48e6,
    ...t.each("signed", 16, "calHot calNormal calLogAmpTerm"),
    ...t.each("unsigned", 8, "dopplerReference echo", "Attenuator"),
    ...qualityToTiming(t),
    ...t.temperatures(FIRST_SENSORS),
    ...t.each("signed", 16, "hptBodyCurrent hptBeamCurrent"),
    hpt: {
      readyA: t.flag("NOT_READY", "READY"),
      readyB: t.flag("NOT_READY", "READY"),
      pulseProtectionA: t.flag("NORMAL", "ABNORMAL"),
      pulseProtectionB: t.flag("NORMAL", "ABNORMAL"),
      heaterA: onOff(t),
      heaterB: onOff(t),
      ...t.spare(2),
    },
    lpe: lpe(t),
    qof: { power: onOff(t), heater: onOff(t), txMonitor1: onOff(t), txMonitor2: onOff(t), ...t.spare(4) },
    ...dopplerToOffsetFunction(t),
    ...t.each("signed", 16, "noiseDiode logAmpTerm systemNoise pulsePair", "AverageCount"),
    ...positionsAndVersions(t, "signed"),
    fixedOffsetVoltage: t.each("unsigned", 16, "i q"),
    ...t.temperatures(LAST_SENSORS),
    ...internalCalibration(t),
  };
}

function table8(t) {
  return {
    ...frame(t),
    echo: t.array(Int16Array, 218),
    noise: t.signed(16),
    dopplerReal: t.array(Int32Array, 218),
    dopplerImaginary: t.array(Int32Array, 218),
    ...t.each("signed", 16, "calAverageCount calHot calNormal"),
    txMonitor: t.array(Int16Array, 34),
    dopplerReferenceLog: t.array(Int16Array, 34),
    ...t.each("signed", 32, "dopplerReferenceReal dopplerReferenceImaginary"),
    errors: { ...t.spare(12), txMonitor: ecc(t), dopplerLog: ecc(t), iq: ecc(t), log: ecc(t) },
  };
}

function table9(t) {
  return {
    ...frame(t),
    echo: t.array(Int16Array, 544),
    noise: t.signed(16),
    txMonitor: t.array(Int16Array, 34),
    dopplerReferenceLog: t.array(Int16Array, 34),
    errors: { ...t.spare(12), txMonitor: ecc(t), dopplerLog: ecc(t), ...t.spare(1), log: ecc(t) },
  };
}

function table10(t, options) {
  return {
    ...statusTimes(t, options),
    mode: { operational: t.label(4, MODES), ...t.spare(3), transition: t.flag("COMPLETE", "NOT_COMPLETE") },
    orbit: orbit(t),
    prfTableId: t.given(16, 0xffff),
    pri: t.given(16, 0x1ebc) / 48e6,
    ...qualityToTiming(t),
    lpe: lpe(t),
    ...dopplerToOffsetFunction(t),
    ...positionsAndVersions(t, "unsigned"),
    fixedOffsetVoltage: t.each("signed", 16, "i q"),
    // Signed, as Table 3-7 has the same sensors.
    ...t.temperatures(`${FIRST_SENSORS} ${LAST_SENSORS}`),
  };
}

function table11(t) {
  return {
    ...frame(t),
    calibrationMode: t.label(8, {
      ...numbered(1, "LOG_AMP LIN_I_0 LIN_I_180 LIN_Q_0 LIN_Q_180 LIN_AMP"),
      ...numbered(8, "IQ_CAL INVALID_DATA"),
    }),
    echo: t.array(Int16Array, 216),
    integralI: t.array(Int32Array, 216),
    integralQ: t.array(Int32Array, 216),
    ...internalCalibration(t),
    errors: { ...t.spare(6), iq: ecc(t), log: ecc(t) },
  };
}

/** The sizes are those of Tables 3-2 to 3-4. */
const KINDS = [
  { kind: "ObservationStatus", subtype: 1, size: 242, rows: table7 },
  { kind: "NominalData", subtype: 2, size: 2370, rows: table8 },
  { kind: "ContingencyData", subtype: 3, size: 1264, rows: table9 },
  { kind: "CalibrationStatus", subtype: 4, size: 216, rows: table10 },
  { kind: "CalibrationData", subtype: 5, size: 2202, rows: table11 },
];

function layOut({ kind, subtype, size, rows }, round = 0, options = {}) {
  const t = new Table(round);
  const fields = { ...headers(t, subtype), ...rows(t, options) };
  const apid = (0x4c << 4) | 12;
  const bytes = spacePacket({ apid, count: 9000 + subtype, secondary: 1, crc: true }, t.bytes());
  const primary = { version: 0, packetType: "telemetry", hasSecondaryHeader: true, apid, sequenceFlags: "unsegmented" };
  const counts = { sequenceCount: 9000 + subtype, dataLength: size - 7, crc: crc16(bytes.subarray(0, -2)) };
  return { bytes, expected: { kind, ...primary, ...counts, ...fields } };
}

function status(options) {
  return ObservationStatus.decode(layOut(KINDS[0], 0, options).bytes);
}

describe.each(KINDS)("$kind", (kind) => {
  const type = packets[kind.kind];

  test("has the ICD's size, and every row decodes", () => {
    for (const round of ROUNDS) {
      const { bytes, expected } = layOut(kind, round);
      expect(bytes.length).toBe(kind.size);
      expect(type.decode(bytes)).toEqual(expected);
    }
  });

  test("encodes to the same bytes, from raw and from engineering values", () => {
    const { bytes } = layOut(kind);
    expect(type.encodeRaw(type.decodeRaw(bytes))).toEqual(bytes);
    expect(type.encode(type.decode(bytes))).toEqual(bytes);
  });

  test("is refused when one bit is wrong", () => {
    const { bytes } = layOut(kind);
    bytes[100] ^= 4;
    expect(() => type.decode(bytes)).toThrow(/crc/);
  });
});

test("on-board times count GPS seconds and 2^-24 s", () => {
  const { time, orbit } = status();
  expect(time.toISOString()).toMatch(/^2024-05-17T16:53:02\.2500000[56]/);
  expect(orbit.time.toISOString()).toMatch(/^2024-05-17T16:53:03\.7500000[56]/);
});

test.each([
  ["1.005 s", 48_240_000, [SECONDS, 240_000], /:53:02\.0050*Z$/],
  ["0.995 s", 47_760_000, [SECONDS - 1, 47_760_000], /:53:01\.9950*Z$/],
  ["exactly 1 s", 48_000_000, [SECONDS, 0], /:53:02\.0*Z$/],
  ["one tick under 1 s", 47_999_999, [SECONDS - 1, 47_999_999], /:53:01\.9999999[78]/],
])("Appendix 2 gives the local time for a fine count of %s", (_, fine, counts, text) => {
  for (const kind of [KINDS[0], KINDS[3]]) {
    const { localTime } = packets[kind.kind].decode(layOut(kind, 0, { coarse: SECONDS, fine }).bytes);
    expect(localTime.counts).toEqual(counts);
    expect(localTime.toISOString()).toMatch(text);
  }
});

test("a status packet from the first second after power-on still decodes", () => {
  expect(status({ coarse: 0, fine: 47_760_000 }).localTime.counts).toEqual([-1, 47_760_000]);
});

test("the sub-mode has one set of labels in mode 4, another in mode 8, and none in the others", () => {
  for (let mode = 0; mode < 16; mode++) {
    for (let subMode = 0; subMode < 8; subMode++) {
      const expected = { operational: MODES[mode] ?? mode, subMode: SUB_MODES[MODES[mode]]?.[subMode] ?? subMode };
      expect(status({ mode, subMode }).mode).toMatchObject(expected);
    }
  }
});

describe("an L0 data block", () => {
  // The layout is CODA's. Day 8903 from 2000-01-01 is 2024-05-17.
  const records = KINDS.map((kind, i) => {
    const { bytes, expected } = layOut(kind);
    const t = new Table(0).put(32, 8903, 60_782, 250_000 + i, 8904, 3723, 999_999);
    const annotation = {
      sensingTime: time(8903, 60_782, 250_000 + i),
      downlinkTime: time(8904, 3723, 999_999),
      packetLength: t.given(16, kind.size - 7),
      ...t.each("unsigned", 16, "frames correctedFrames uncorrectableFrames missingFrames correctedSymbols"),
      crcErrorFlag: t.signed(8),
      ...t.spare(24, 0x010203),
    };
    return { plain: bytes, bytes: join(t.bytes(), bytes), expected: { annotation, ...expected } };
  });
  const block = join(...records.map(({ bytes }) => bytes));

  test.each([Infinity, 1, 41])("decodes with its annotations, in chunks of %d bytes", (size) => {
    const { packets, problems, bytes } = decodeAll(Decoder, block, { sizes: [size] });
    expect(packets).toEqual(records.map(({ expected }) => expected));
    expect([problems, bytes.decoded]).toEqual([[], 5 * 40 + 242 + 2370 + 1264 + 216 + 2202]);
    expect(packets[1].annotation.sensingTime.toISOString()).toBe("2024-05-17T16:53:02.250001Z");
    expect(packets[1].annotation.downlinkTime.toISOString()).toBe("2024-05-18T01:02:03.999999Z");
  });

  test("is given back by a raw round trip", () => {
    const decoded = decodeAll(RawDecoder, block).packets;
    expect(join(...decoded.map((raw) => packets[raw.kind].encodeRaw(raw)))).toEqual(block);
  });

  test("decodes alike without its annotations", () => {
    const { packets, problems } = decodeAll(Decoder, join(...records.map(({ plain }) => plain)));
    expect(packets).toEqual(records.map(({ expected }) => ({ ...expected, annotation: undefined })));
    expect(problems).toEqual([]);
  });
});
