import { describe, expect, test } from "vitest";
import { FaiLevel1Header, RriCustom } from "../../generated/epop/index.js";
import { Bits, join } from "../support/bits.js";
import { plain } from "../support/plain.js";
import { named, ramp } from "../support/values.js";
import { epop, expectPacket, faiCamera, faiHeader, faiTrailer, irmHeader, PIDS, words } from "./epop-bytes.js";

const BYTES = [0xde, 0xad, 0xbe, 0xef];
const close = (value) => expect.closeTo(value, 9);

test.each(Object.keys(PIDS))("10 bytes of %s hold no data", (pid) => expectPacket("NoData", pid, [], 10, {}));

test.each([
  ["Mgf", "MGF"],
  ["Nms", "NMS"],
  ["GapSegment", "GAP"],
  ["IrmSegment", "IRM"],
  ["SeiSegment", "SEI"],
])("%s stays bytes", (kind, pid) => expectPacket(kind, pid, BYTES, 14, { data: BYTES }));

describe("FAI", () => {
  const camera = {
    ...{ sync: "FAI", source: "FAI_SV", visibleMode: "highResolution", infraredMode: "lowResolution" },
    ...named("gpsStatus gpsWeek gpsSeconds ppsCounter exposureStart exposureEnd", [3, 1795, 4e9, 3e9, 70001, 70101]),
    ...{ softwareVersion: 11, softwareEprom: 12, rows: 256, columns: 280, exposureTime: 1000, cycleTime: 100000 },
    ...named("verticalBinning horizontalBinning verticalPreskip horizontalPreskip", [13, 14, 15, 16]),
    ...named(
      "infraredSetpoint visibleSetpoint infraredTemperature visibleTemperature",
      [244.2, 256.41, 268.62, 280.83].map(close),
    ),
    ...{ infraredCoolerCurrent: 501, visibleCoolerCurrent: 502, exposureCount: 40001, edacErrors: 17 },
    ...{ plus3v3: 3.31, minus12v: 4000, plus12v: 12.02, plus24v: 24.03 },
  };

  test("header", () => expectPacket("FaiHeader", "FAI", faiHeader(), 138, { camera }));

  test("trailer", () =>
    expectPacket("FaiTrailer", "FAI", faiTrailer(), 18, { exposureCount: 40001, marker: 0x454e44 }));

  test.each([
    [64, 70],
    [128, 140],
    [256, 256],
    [256, 280],
    [264, 320],
  ])("an eighth of %i x %i pixels, though the first spell FAI", (rows, columns) => {
    const pixels = [0x4641, 0x4900, ...ramp((rows * columns) / 8 - 2, 40000)];
    expectPacket("FaiImage", "FAI", words(pixels), (rows * columns) / 4 + 10, { pixels });
  });

  test.each([0, 26])("level 1 header with %i bytes of fill", (fill) => {
    // IEEE 754 for 1, 2, -3; 4, 5, -6; 0.5, -0.25, 90.
    const floats = [0x3f80, 0x4000, 0xc040, 0x4080, 0x40a0, 0xc0c0, 0x3f00, 0xbe80, 0x42b4].map((top) => top * 65536);
    const bytes = join(
      faiCamera(),
      new Bits()
        .put(8, 6)
        .put(32, ...floats)
        .put(8, 2)
        .bytes(),
      new Uint8Array(fill),
    );
    expect(bytes.length).toBe(102 + fill);
    expect(plain(FaiLevel1Header.decode(bytes))).toEqual({
      ...{ kind: "FaiLevel1Header", camera, version: 6, position: [1, 2, -3], velocity: [4, 5, -6] },
      ...{ yaw: 0.5, pitch: -0.25, roll: 90, attitudeAccuracy: "high" },
      extraBytes: fill ? Array(fill).fill(0) : undefined,
    });
    expect(FaiLevel1Header.encodeRaw(FaiLevel1Header.decodeRaw(bytes))).toEqual(bytes);
  });
});

describe("GAP", () => {
  test.each([
    [0, "GapUploadFailed", "uploadFailed", {}],
    [1, "GapMessage", "message", {}],
    ...[0, 1, 2, 3, 4].map((receiver) => [receiver + 2, "GapReceiverData", `receiver${receiver}`, { receiver }]),
    [7, "GapMemoryDump", "memoryDump", {}],
    [8, "GapEcho", "echo", {}],
    [9, "GapAttitude", "attitude", {}],
    [255, "GapUploadPassed", "uploadPassed", {}],
  ])("type %i is %s", (code, kind, packetType, more: object) =>
    expectPacket(kind, "GAP", [code, 0, ...BYTES], 16, { packetType, zero: 0, data: BYTES, ...more }),
  );
});

describe("IRM", () => {
  const monitors = named(
    `plus3v3 current3v3 plus5v current5v plus2v5 current2v5 plus12v minus12v mcpFrontVoltage mcpBackVoltage vsa
    vdPlus vdMinus mcpFrontCurrent mcpBackCurrent ves skinCurrent temperature anodeCurrent`,
    ramp(19, 0x801),
  );
  const header = {
    ...{ monitors, subMode: 21, gatePeriods: 2200, setDelay: 23, highVoltage: "on", gateCycles: 25 },
    ...{ gpsStatus: 26, gpsWeek: 1795, gpsMilliseconds: 3e9, interpolationClock: 40000 },
    ...{ sampleCount: 3, skinCurrents: [101, 102, 103], anodeCurrents: [201, 202, 203] },
  };
  const [pixelCounts, tofCounts, compressedTofCounts] = [ramp(64, 40000), ramp(1024, 50000), ramp(416, 60000)];

  test.each([
    ["IrmHousekeeping", 0x0f, "housekeeping", 0, {}],
    ["IrmEm", 0x15, "EM", 128, { pixelCounts }],
    ["IrmRem", 0x18, "REM", 16, { rowCounts: ramp(8, 33000) }],
    ["IrmTm", 0x1b, "TM", 2048, { tofCounts }],
    ["IrmCtm", 0x1e, "CTM", 832, { compressedTofCounts }],
    ["IrmFhm", 0x21, "FHM", 2176, { pixelCounts, tofCounts }],
    ["IrmFcm", 0x24, "FCM", 960, { pixelCounts, compressedTofCounts }],
  ])("%s", (kind, code, mode, size, counts) => {
    const data = join(irmHeader(code), words(Object.values(counts).flat()));
    expectPacket(kind, "IRM", data, 78 + size, { ...header, mode, ...counts });
  });

  test("AM has as many events as its length holds, whatever the hit counter says", () => {
    const data = join(irmHeader(0x12), words([500, 600, 0b100_111_0000000101, 0b000_001_1111111111]));
    const events = [
      { row: 5, column: 8, timeOfFlight: 200, tofBin: 6 },
      { row: 1, column: 2, timeOfFlight: 40920, tofBin: 1024 },
    ];
    const fields = { ...header, mode: "AM", hitCount: 500, detectCount: 600 };
    expectPacket("IrmAm", "IRM", data, 86, { ...fields, events });
    expectPacket("IrmAm", "IRM", data.subarray(0, -4), 82, { ...fields, events: [] });
  });

  test.each([
    [0x09, "dumpRam"],
    [0x0c, "calibration"],
    [0x27, "CMM"],
    [0x2a, "idle"],
  ])("mode %i, %s, stays bytes", (code, mode) => {
    const data = [7, ...BYTES];
    expectPacket("IrmOtherMode", "IRM", join(words(ramp(19, 0x801)), [code], data), 54, { monitors, mode, data });
  });
});

describe("RRI", () => {
  const start = (clock = 0xffffffff - 200000000 + 81) =>
    new Bits().put(24, 0xabcdef).put(8, 180).put(16, 1795).put(32, 3e9, clock);
  const header = {
    ...{ softwareVersion: 77, packetCounter: 0xabcdef, gpsStatus: 180, gpsWeek: 1795, gpsMilliseconds: 3e9 },
    ...{ clockCounter: 4094967376, clockNanoseconds: 1012.5 },
  };
  const testSamples = () => ramp(29, 1).map((value) => Array(4).fill(value));
  const expectSamples = (kind, samples) =>
    expectPacket(
      kind,
      "RRI",
      start()
        .put(16, ...samples.flat())
        .bytes(),
      256,
      { ...header, samples },
    );

  test("custom", () =>
    expectSamples(
      "RriCustom",
      ramp(29, 0).map((i) => ramp(4, 40000 + 4 * i)),
    ));

  test("test", () => expectSamples("RriTest", testSamples()));

  test.each([0, 1, 14, 28])("a ramp that strays at sample %i is science", (sample) => {
    for (const stream of [0, 1, 2, 3]) {
      const samples = testSamples();
      samples[sample][stream]++;
      expectSamples("RriCustom", samples);
    }
  });

  test.each([
    [4094967295, 0],
    [4174967295, 1e9],
    [0xffffffff, 2.5e9],
  ])("counter %i is %i ns", (clock, nanoseconds) => {
    const bytes = epop("RRI", join(start(clock).bytes(), new Uint8Array(232)));
    expect(RriCustom.decode(bytes).clockNanoseconds).toBe(nanoseconds);
  });

  test("sync", () => {
    const bits = start().put(8, 0x52, 0x52, 0x49, 0x53, 0x59, 0x4e, 0x43, 8).put(16, 301, 302, 303, 304).put(8, 0, 1);
    bits.put(8, 2, 3).put(32, 3.1e9, 3.2e9, 3.3e9).put(16, 401);
    bits.put(8, 4, 5).put(32, 4.1e9, 4.2e9, 2.3e9).put(16, 402, 0x1234);
    const channel = "sweep bandwidth startFrequency endFrequency frequencyStep dwell";
    expectPacket("RriSync", "RRI", join(bits.bytes(), new Uint8Array(180)), 256, {
      ...{ ...header, sync: "RRISYNC", packetNumber: 8, gains: [301, 302, 303, 304], switchK1: 1, dataFormat: 0x1234 },
      channelA: named(channel, [2, 3, 3.1e9, 3.2e9, 3.3e9, 401]),
      channelB: named(channel, [4, 5, 4.1e9, 4.2e9, 2.3e9, 402]),
    });
  });
});

describe("SEI", () => {
  const counts = ramp(16, 0x801);
  const monitorBytes = words([...counts.slice(0, 4), 0, 0, ...counts.slice(4), 0]);
  const monitors = named(
    `plus3v3 current3v3 plus5v current5v plus12v minus12v skinVoltage innerVoltage mcpFrontVoltage mcpBackVoltage
    phosphorVoltage skinCurrent temperature mcpFrontCurrent mcpBackCurrent phosphorCurrent`,
    counts,
  );

  function expectSei(kind, [code, mode], sampleCount, data, size, fields) {
    const skinCurrents = ramp(sampleCount, 1000);
    const settings = new Bits().put(8, code, 21, 1, 23, 24, 0, 0, 26).put(16, 1795).put(32, 3e9);
    expectPacket(
      kind,
      "SEI",
      join(monitorBytes, settings.put(16, 40000, sampleCount, ...skinCurrents).bytes(), data),
      size,
      {
        ...{ monitors, mode, softwareVersion: 21, detectionMode: "SII", summationFactor: 23, setDelay: 24 },
        ...{ highVoltage: "off", gpsStatus: 26, gpsWeek: 1795, gpsMilliseconds: 3e9, interpolationClock: 40000 },
        ...{ sampleCount, skinCurrents, ...fields },
      },
    );
  }

  test("housekeeping", () => expectSei("SeiHousekeeping", [0x0f, "housekeeping"], 400, [], 866, {}));

  test("analog", () => {
    const phosphorCurrents = ramp(400, 2000);
    expectSei("SeiAnalog", [0x1b, "analog"], 400, words(phosphorCurrents), 1666, { phosphorCurrents });
  });

  test.each([
    ["SeiHiRes", 0x15, "hiRes", 4, 3024, 8, undefined, 3136],
    ["SeiNormal", 0x12, "normal", 4, 756, 8, undefined, 868],
    ["SeiNormal", 0x12, "normal", 4, 756, 8, 0x0102, 870],
    ["SeiNormal", 0x12, "normal", 0, 756, 8, 0x0102, 854],
    ["SeiIntegration", 0x18, "integration", 40, 756, 16, undefined, 1768],
    ["SeiIntegration", 0x18, "integration", 40, 756, 16, 0x0102, 1770],
  ])(
    "%s (mode %i, %s) with %i pairs, %i pixels of %i bits and pad %s",
    (kind, code, mode, pairs, count, width, pad, size) => {
      const pixels = ramp(count, 40000).map((value) => (width === 8 ? value % 251 : value));
      const [phosphorCurrents, cornerPixels] = [ramp(pairs, 2000), [201, 202, 203, 204]];
      const bits = new Bits()
        .put(16, ...phosphorCurrents)
        .put(8, ...cornerPixels)
        .put(26 * 8, 0)
        .put(width, ...pixels);
      if (pad !== undefined) bits.put(16, pad);
      expectSei(kind, [code, mode], pairs, bits.bytes(), size, { phosphorCurrents, cornerPixels, pixels, pad });
    },
  );

  test.each([
    [0x09, "dumpRam"],
    [0x0c, "calibration"],
  ])("mode %i, %s, stays bytes", (code, mode) => {
    const data = [7, ...BYTES];
    expectPacket("SeiOtherMode", "SEI", join(monitorBytes, [code], data), 54, { monitors, mode, data });
  });
});
