import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { diff } from "../../../tools/diff/diff.js";
import { layoutHash } from "../../../generator/model/layout-hash.js";
import { builtInNames, builtInPath } from "../../../generator/source/built-in.js";
import { HEAD, modelOf } from "../../support/dictionaries.js";

const BASE = `${HEAD}source: { document: ICD, revision: A }
stream: { prefix: 4 }
enums:
  Mode: { 0: SAFE, 1: NOMINAL }
  Other: { 0: X }
times:
  Obt: { format: cuc, fineBits: 16, epoch: 1980-01-06, scale: gps }
structs:
  Quality:
    fields:
      - { name: mode, type: u4, enum: Mode }
      - { spare: 3 }
      - { name: lock, type: u1, enum: { 0: NO, 1: YES } }
packets:
  Pus:
    extends: SpacePacket
    abstract: true
    when: { packetType: 0 }
    fields:
      - { name: service, type: u8, default: 3 }
      - { name: time, type: Obt }
    trailer:
      - { name: crc, type: u16, checksum: crc16-ccitt }
  Power:
    extends: Pus
    when: { apid: 1 }
    fields:
      - { name: quality, type: Quality }
      - { name: volts, type: u16, lsb: 1/100, unit: V, doc: Bus voltage. }
      - { name: amps, type: i16 }
      - { name: watts, derived: volts * amps }
      - { name: n, type: u8 }
      - { name: cells, type: u8, count: n }
  Thermal:
    extends: Pus
    when: { apid: 2 }
    group: { count: 2 }
    fields:
      - { name: quality, type: Quality }
      - { name: a, type: u16 }
      - { name: b, type: u16, cases: [{ when: { service: 1 }, lsb: 2 }] }
      - { spare: 8 }
      - { name: c, type: u8, if: a > 0 }
`;

function edited(...pairs) {
  return pairs.reduce((text, [from, to]) => {
    const result = text.replace(from, to);
    expect(result).not.toBe(text);
    return result;
  }, BASE);
}

const findingsOf = (before, after) => diff(modelOf(before), modelOf(after)).findings;
const brief = (finding) => `${[finding.class, ...finding.also].join("+")} ${finding.code} ${finding.path}`;

// prettier-ignore
test.each([
  ["wire+api field-inserted Power.x", "- { name: volts", "- { name: x, type: u16 }\n      - { name: volts", "a new u16 at bit 112; 5 later fields move by +16 bits"],
  ["wire field-inserted Pus.x", "- { name: time", "- { name: x, type: u8, default: 0 }\n      - { name: time", "6 to 7 later fields move by +8 bits"],
  ["wire+api field-inserted Quality.x", "- { spare: 3 }", "- { name: x, type: u8 }\n      - { spare: 3 }", "1 later field moves by +8 bits, as does all that follows Quality"],
  ["wire+api field-removed Pus.time", "      - { name: time, type: Obt }\n", "", "5 to 6 later fields move by -48 bits"],
  ["api field-removed Quality.mode", "{ name: mode, type: u4, enum: Mode }", "{ spare: 4 }"],
  ["api field-removed Power.watts", /.*watts.*\n/, ""],
  ["wire type-changed Thermal.a", "a, type: u16", "a, type: u32", "from u16 to u32; 3 later fields move by +16 bits"],
  ["wire+api type-changed Thermal.a", "a, type: u16", "a, type: u64"],
  ["wire type-changed Power.amps", "i16", "u16"],
  ["wire type-changed Quality.mode", /u4(.*\n.*)spare: 3/, "u6$1spare: 1", /from u4 to u6$/],
  ["wire+api type-changed Quality.lock", /spare: 3(.*\n.*)u1/, "spare: 2$1u2", /from u1 to u2$/],
  ["wire spare-changed Thermal.spare1", "spare: 8", "spare: 16", "from 8 to 16 bits; 2 later fields move by +8 bits"],
  ["wire field-moved Power.volts", /(.*name: volts.*\n)(.*\n)/, "$2$1", "it was at bit 112, and is now at bit 128"],
  ["wire byte-order-changed Power", "  Power:\n", "  Power:\n    byteOrder: little\n", "to little-endian for Power.volts, Power.amps"],
  ["wire byte-order-changed Quality", "  Quality:\n", "  Quality:\n    bitOrder: lsb-first\n"],
  ["wire count-changed Power.cells", "count: n", "count: n + 1"],
  ["wire+api count-changed Power.cells", "count: n", "count: 4"],
  ["wire condition-changed Thermal.c", "a > 0", "a > 1"],
  ["wire+api condition-changed Thermal.c", ", if: a > 0", ""],
  ["wire constant-changed Thermal.a", "a, type: u16", "a, type: u16, const: 7"],
  ["wire checksum-changed Pus.crc", "crc16-ccitt", "crc16-arc"],
  ["wire checksum-changed Pus.crc", "crc16-ccitt", "crc16-ccitt, covers: { from: 6 }"],
  ["wire selection-changed Power", "apid: 1", "apid: 9", "from apid == 1 to apid == 9"],
  ["wire+api selection-changed Power", "apid: 1", "apid: [1, 9]"],
  ["wire selection-changed Pus", "packetType: 0", "packetType: 1"],
  ["wire size-changed Power", "  Power:\n", "  Power:\n    size: 21..40\n"],
  ["wire group-changed Thermal", "count: 2", "count: 3"],
  ["wire type-changed Prefix.prefix", "prefix: 4", "prefix: 6"],
  ["wire+api prefix-changed stream.prefix", "stream: { prefix: 4 }\n", ""],
  ["wire framing-changed test", "prefix: 4", "prefix: 4, counter: shared"],
  ["wire packet-takes-over Hot", /$/, "  Hot: { extends: Thermal, when: { a: 9 } }\n", "decoded as Thermal"],
  ["wire spare-used Thermal.x", "{ spare: 8 }", "{ name: x, type: u8, const: 1 }", "rejected"],
  ["api field-renamed Power.current", /amps/g, "current", "renamed from amps"],
  ["api field-renamed Power.length", /\bn\b/g, "length"],
  ["api field-renamed Quality.locked", "lock", "locked"],
  ["api packet-renamed Eps", "Power", "Eps"],
  ["api packet-removed Thermal", / {2}Thermal:[^]*/, ""],
  ["api type-renamed Flags", /Quality/g, "Flags"],
  ["api type-renamed State", /Mode/g, "State"],
  ["api type-renamed Base", /Pus/g, "Base"],
  ["api type-removed Other", /.*Other.*\n/, ""],
  ["api+meaning type-changed Quality.mode", "enum: Mode", "enum: Other"],
  ["api+meaning type-changed Power.n", "n, type: u8", "n, type: u8, enum: Mode"],
  ["api field-required Pus.service", ", default: 3", ""],
  ["api enum-label-renamed Mode.NORMAL", "NOMINAL", "NORMAL"],
  ["api+meaning enum-label-removed Mode.NOMINAL", ", 1: NOMINAL", ""],
  ["api dictionary-renamed eps", "name: test", "name: eps"],
  ["meaning calibration-changed Power.volts", "1/100", "1/50"],
  ["meaning calibration-changed Thermal.b", "service: 1", "service: 2"],
  ["meaning unit-changed Power.volts", "unit: V", "unit: mV"],
  ["meaning time-changed Obt", "1980-01-06", "2000-01-01", "from 1980-01-06 to 2000-01-01"],
  ["meaning time-changed Obt", "gps", "tai"],
  ["meaning time-changed Obt", "fineBits: 16", "fineBits: 16, tick: 1e-5"],
  ["meaning enum-codes-changed Mode.NOMINAL", "1: NOMINAL", "2: NOMINAL"],
  ["meaning expression-changed Power.watts", "volts * amps", "volts * amps / 2"],
  ["meaning default-changed Pus.service", "default: 3", "default: 4"],
  ["compatible packet-added Aocs", /$/, "  Aocs: { extends: Pus, when: { apid: 3 }, fields: [{ name: m, type: u8, enum: { 0: A } }] }\n"],
  ["compatible packet-added Rest", /$/, "  Rest: { extends: Pus, fallback: true }\n"],
  ["compatible enum-label-added Mode.BOOST", "NOMINAL", "NOMINAL, 2: BOOST"],
  ["compatible spare-used Quality.x", "{ spare: 3 }", "{ spare: 2 }\n      - { name: x, type: bool }", "calls of encode must set it"],
  ["compatible spare-changed Quality.spare1", "{ spare: 3 }", "{ spare: 2 }\n      - { spare: 1 }"],
  ["compatible field-renamed Quality.locked", "lock,", "locked, aliases: [lock],"],
  ["compatible field-added Power.x", "- { name: n,", "- { name: x, derived: amps * 2 }\n      - { name: n,"],
  ["compatible limits-changed Power.volts", "unit: V", "unit: V, limits: { max: 3 }"],
  ["compatible documentation-changed Power.volts", "Bus voltage", "Main bus"],
  ["compatible revision-changed test", "revision: A", "revision: B"],
])("%s is the one finding for %s", (expected, from, to, ...message) => {
  const findings = findingsOf(BASE, edited([from, to]));
  expect(findings.map(brief)).toEqual([expected]);
  if (message.length > 0) expect(findings[0].message).toMatch(message[0]);
});

test("a finding has both values, its line, its packets and its bump", () => {
  const text = edited(["1: NOMINAL", "5: NOMINAL"], ["Bus voltage", "Bus"], ["0: X", "0: X, 1: Y"]);
  expect(findingsOf(BASE, text)).toMatchObject([
    { old: "1", new: "5", file: "test.yaml", line: 7, packets: ["Power", "Thermal"], bump: "major" },
    { path: "Other.Y", line: 8, packets: [], bump: "minor" },
    { old: "Bus voltage.", new: "Bus.", line: 32, packets: ["Power"], bump: "patch" },
  ]);
});

test("a rename is seen beside an insertion", () => {
  const text = edited([/amps/g, "current"], ["- { name: current", "- { name: x, type: u8 }\n      - { name: current"]);
  expect(findingsOf(BASE, text).map(brief)).toEqual([
    "wire+api field-inserted Power.x",
    "api field-renamed Power.current",
  ]);
});

test("dropping an alias is the break that it put off", () => {
  const [aliased, bare] = ["c2, aliases: [c],", "c2,"].map((name) => edited(["name: c,", `name: ${name}`]));
  expect(findingsOf(aliased, bare).map(brief)).toEqual(["api alias-removed Thermal.c2"]);
});

test("a fallback that changes places with another packet is reported", () => {
  const text = (a, b) =>
    `${HEAD}packets:\n  A: { extends: SpacePacket, when: { apid: 1 }, fallback: ${a}, fields: [{ spare: 8 }] }\n  B: { extends: SpacePacket, when: { version: 0 }, fallback: ${b}, fields: [{ spare: 8 }] }\n`;
  expect(findingsOf(text(false, true), text(true, false)).map(brief)).toEqual(["wire selection-order-changed B"]);
  expect(layoutHash(modelOf(text(false, true)))).not.toBe(layoutHash(modelOf(text(true, false))));
});

test("a change of framing is reported once, at the root", () => {
  const text = (size) => `decom: 1\nname: test\npackets:
  Root: { abstract: true, framing: { size: ${size} }, fields: [{ name: id, type: u8 }, { name: length, type: u8 }] }
  A: { extends: Root, when: { id: 1 }, fields: [{ name: a, type: u16 }] }
  B: { extends: Root, when: { id: 2 }, fields: [{ name: b, type: u16 }] }`;
  expect(findingsOf(text("length + 2"), text("length + 3")).map(brief)).toEqual(["wire framing-changed Root"]);
});

test("other spellings report nothing, and keep the hash", () => {
  const text = edited(
    ["1/100", "0.01"],
    ["{ apid: 1 }", "apid == 0x1"],
    ["volts * amps", "(volts*amps)"],
    ["a > 0", "(a>0)"],
    ["{ 0: SAFE, 1: NOMINAL }", "{ 0x1: NOMINAL, 0: SAFE }"],
    ["service, type: u8", "service, byte: 6, type: u8"],
  );
  expect(findingsOf(BASE, text)).toEqual([]);
  expect(layoutHash(modelOf(text))).toBe(layoutHash(modelOf(BASE)));
});

test.each(builtInNames())("%s with its definitions in reverse order has not changed", (name) => {
  const text = readFileSync(builtInPath(name), "utf8");
  const packets = text.split(/^packets:\n/m)[1].split(/^(?= {2}\w)/m);
  // A packet with an anchor must stay before those that use it.
  const [anchors, others] = [true, false].map((wanted) => packets.filter((each) => / &\w/.test(each) === wanted));
  const [before, after] = [text, text.replace(packets.join(""), () => [...anchors, ...others.reverse()].join(""))].map(
    (each) => modelOf(each),
  );
  expect(diff(before, after).findings).toEqual([]);
  expect(layoutHash(after)).toBe(layoutHash(before));
});

test("links are compared setting by setting, and are part of the layout hash", () => {
  const withLinks = (links) => modelOf(`${HEAD}links: { ${links} }`);
  const before = withLinks("a: { frame: tm, size: 100 }, b: { frame: tm, size: 100 }");
  const after = withLinks("a: { frame: tm, size: 100, randomized: true, fecf: false }, c: { frame: aos, size: 100 }");
  expect(
    diff(before, after)
      .findings.map((finding) => `${finding.class} ${finding.code} ${finding.path} ${finding.new}`)
      .sort(),
  ).toEqual(["api link-removed links.b null", "compatible link-added links.c null", "wire link-changed links.a true"]);
  const hashes = ["", ", fecf: false", ", fecf: true"].map((more) =>
    layoutHash(withLinks(`a: { frame: tm, size: 100${more} }`)),
  );
  expect(hashes.map((hash) => hash === hashes[0])).toEqual([true, true, false]);
});
