// What memory dumps hold: logs, packet lists and format tables, and the values that a format table asks for.

import { expect, test } from "vitest";
import { DumpFormatTable, FaultLog, StandardFormatTable } from "../../generated/aqua/index.js";
import { Bits, hex } from "../support/bits.js";
import { COUNT_1993, expectAlone, series, words } from "./aqua-packets.js";

const SUBSYSTEMS = ["cdh", "gnc", "eps", "tcs", "instrumentSupport", "obfm", "executive", 7];

/** Appends the time tag of entry `i`, which is `i` and a half seconds into 1993, and gives its text. */
function tag(bits, i) {
  bits.put(32, COUNT_1993 + i).put(16, 0x8000);
  return new Date(Date.UTC(1993, 0, 1, 0, 0, i, 500)).toISOString().replace("Z", "000Z");
}

test("the fault log", () => {
  const bits = new Bits().put(1, 1).put(3, 0).put(4, 13).put(8, 201);
  const entries = series(16, 0).map((i) => {
    const entry = {
      time: tag(bits, i),
      subsystem: SUBSYSTEMS[i % 8],
      faultId: 3001 + i,
      data: series(3, 40000 + 3 * i),
    };
    bits
      .put(4, i % 8)
      .put(12, entry.faultId)
      .put(16, ...entry.data);
    return entry;
  });
  expectAlone("FaultLog", 226, bits.bytes(), { overflow: true, index: 13, totalCount: 201, entries });
});

test("a log that is cut short is refused", () => {
  expect(() => FaultLog.decode(new Uint8Array(224))).toThrow(/FaultLog.*entries/);
});

test("the activity log", () => {
  const bits = new Bits().put(1, 1, 0).put(6, 61).put(8, 202);
  const entries = series(64, 0).map((i) => {
    const entry = { time: tag(bits, i), subsystem: SUBSYSTEMS[i % 8], activityId: 3001 + i, data: 40000 + i };
    bits
      .put(4, i % 8)
      .put(12, entry.activityId)
      .put(16, entry.data);
    return entry;
  });
  expectAlone("ActivityLog", 642, bits.bytes(), { overflow: true, index: 61, totalCount: 202, entries });
});

test("the TMON log", () => {
  const activities = [
    "commandInhibited",
    "groupOutOfLimits",
    "badTableData",
    "badMemoryAddress",
    "inhibitInhibited",
    "badCommand",
  ];
  const bits = new Bits().put(1, 0).put(7, 73).put(8, 203);
  const entries = series(75, 0).map((i) => {
    const time = tag(bits, i);
    bits
      .put(7, 74 - i)
      .put(5, i % 6)
      .put(1, Number(i % 5 === 0))
      .put(3, 0)
      .put(16, 40000 + i);
    return { time, groupId: 74 - i, activity: activities[i % 6], commandActivated: i % 5 === 0, data: 40000 + i };
  });
  expectAlone("TmonLog", 752, bits.bytes(), { overflow: false, index: 73, totalCount: 203, entries });
});

// Figure 5.5-1: lists 0 to 3 fill words 0 to 191, and list 4 words 192 to 251.
test.each([
  ["PacketList", 192 / 4],
  ["GbadPacketList", 252 - 192],
])("%s has %i words", (kind, count) => {
  const entries = series(count / 3, 1, 3).map((n) => ({ formatTable: n, samplePeriod: n + 1, slot: n + 2 }));
  expectAlone(kind, 2 * count, words(series(count, 1)), { entries });
});

// Figure 5.5-2: 16 tables fill words 0 to 4127.
const TABLE_SIZE = (4128 / 16) * 2;

test("a standard format table, with every access type and the bytes that it gives", () => {
  const types = [
    ["highByte", 1],
    ["lowByte", 1],
    ["word", 2],
    ["doubleWord", 4],
    ["unused"],
    ["float24", 3],
    ["float32", 4],
    ["float40", 5],
    ["float48", 6],
    [9],
  ];
  const bits = new Bits().put(1, 0).put(7, 0).put(8, 128).put(5, 0).put(11, 1128);
  const entries = series(128, 0).map((i) => {
    bits
      .put(10, i % 10)
      .put(6, 0x1b)
      .put(16, 0xff00 + i);
    return { accessType: types[i % 10][0], address: 0x1bff00 + i, outputBytes: types[i % 10][1] };
  });
  expectAlone("StandardFormatTable", TABLE_SIZE, bits.bytes(), {
    isMemoryDump: false,
    entryCount: 128,
    apid: 1128,
    entries,
  });
  expect(() => DumpFormatTable.decode(bits.bytes())).toThrow("isMemoryDump");
});

test("a dump format table, with the largest count and address", () => {
  const bits = new Bits().put(1, 1).put(7, 0).put(8, 77).put(5, 0).put(11, 1101);
  const entries = series(128, 0).map((i) => {
    bits
      .put(10, 512 - i)
      .put(6, 0x27)
      .put(16, 0xffff - i);
    return { wordCount: 512 - i, address: 0x27ffff - i };
  });
  expectAlone("DumpFormatTable", TABLE_SIZE, bits.bytes(), { isMemoryDump: true, entryCount: 77, apid: 1101, entries });
  expect(() => StandardFormatTable.decode(bits.bytes())).toThrow("isMemoryDump");
});

// Table 5.5-2, applied to the words 9FFF FF04 ABCD. The first two are a vector of MIL-STD-1750A.
test.each([
  ["ByteValue", 1, "9F", 159],
  ["WordValue", 2, "9FFF", -0x6001],
  ["DoubleWordValue", 4, "9FFF FF04", -0x600000fc],
  ["Float24Value", 3, "9FFF 04", -(0.75 + 2 ** -15) * 16],
  ["Float32Value", 4, "9FFF FF04", -(0.75 + 2 ** -23) * 16],
  ["Float40Value", 5, "9FFF FF04 AB", -(0.75 + 2 ** -23 - 0xab * 2 ** -31) * 16],
  ["Float48Value", 6, "9FFF FF04 ABCD", -(0.75 + 2 ** -23 - 0xabcd * 2 ** -39) * 16],
])("%s has %i bytes", (kind, size, digits, value) => {
  expectAlone(kind, size, hex(digits), { value });
});
