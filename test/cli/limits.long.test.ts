// Past each limit of docs/limits.md, the command refuses clearly, under a cap on its memory and its time.

import { spawnSync } from "node:child_process";
import { tableFromIPC } from "apache-arrow";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { Bits, join, spacePacket } from "../support/bits.js";
import { decom, MAIN, scratch } from "../support/cli.js";
import { HEAD } from "../support/dictionaries.js";
import { workbook } from "../support/workbook.js";

/** The time is that of the processor, so a busy machine does not matter. */
function capped(args, files) {
  const cwd = scratch(files);
  const command = [
    "-c",
    'ulimit -t 30; exec "$@"',
    "bash",
    process.execPath,
    "--max-old-space-size=300",
    MAIN,
    ...args.split(" "),
  ];
  const { status, stdout, stderr } = spawnSync("bash", command, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, DECOM_CACHE_DIR: `${cwd}/cache` },
  });
  return { status, said: stdout + stderr };
}

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
const packet = (...rows) => `${HEAD}packets: { P: { extends: SpacePacket, fields: [${rows}] } }\n`;
const repeated = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const doubling = (leaf, levels = 50, more = "") =>
  `${HEAD}structs:\n  S0: { fields: [${leaf}] }\n${lines(levels, (i) => `  S${i + 1}: { fields: [{ name: a, type: S${i} }, { name: b, type: S${i}${more} }] }`)}`;
const family = (rows) =>
  `${HEAD}packets:\n  B: { extends: SpacePacket, abstract: true, fields: [${rows}] }\n${lines(2000, (i) => `  P${i}: { extends: B, when: { apid: ${i} } }`)}`;

test.each([
  ["size", () => `${HEAD}#${"x".repeat(2 ** 24)}`, "limit of 16 MiB"],
  ["an import that never ends", () => "decom: 1\nname: t\nimports: [/dev/zero]", "limit of 16 MiB"],
  ["nested lists", () => `${HEAD}anchors: ${"[".repeat(100)}${"]".repeat(100)}`, "64 deep"],
  [
    "nested lists that exhaust a parser's stack",
    () => `${HEAD}anchors: ${"[".repeat(50_000)}${"]".repeat(50_000)}`,
    "64 deep",
  ],
  [
    "nesting by aliases",
    () => `${HEAD}anchors:\n  - &a0 x\n${lines(500, (i) => `  - &a${i + 1} [[[[[[[[*a${i}]]]]]]]]`)}`,
    "64 deep",
  ],
  [
    "aliases",
    () => `${HEAD}anchors:\n  - &a0 [x, x]\n${lines(50, (i) => `  - &a${i + 1} [*a${i}, *a${i}]`)}`,
    "aliases add more than 1000000",
  ],
  [
    "aliased text",
    () =>
      `anchors: [&t ${"x".repeat(100_000)}]\n${packet(repeated(2000, (i) => `{ name: f${i}, type: u8, doc: *t }`))}`,
    "aliases add more than 8388608 characters",
  ],
  [
    "merged text",
    () =>
      `anchors: [&t { type: u8, doc: ${"x".repeat(100_000)} }]\n${packet(repeated(2000, (i) => `{ name: f${i}, <<: *t }`))}`,
    "aliases add more than 8388608 characters",
  ],
  [
    "inherited text",
    () => family(`{ name: a, type: u8, doc: ${"x".repeat(100_000)} }`),
    "limit of 16777216 characters",
  ],
  ["inherited fields", () => family(repeated(2000, (i) => `{ name: f${i}, type: u8 }`)), "limit of 500000 fields"],
  [
    "a fixed count of empty strings",
    () => packet("{ name: a, type: string, length: 0, count: 1000000 }"),
    "P has 1000000 empty items, empty structs or overlapping bytes, past the limit of 1408",
  ],
  [
    "a fixed count of empty rows in each item",
    () =>
      `${packet("{ name: a, type: S, count: rest }")}structs: { S: { fields: [{ name: a, type: u1 }, { name: b, type: u8, count: [1000, 0] }] } }`,
    "each item of this array has 1000 empty items",
  ],
  [
    "empty structs that double",
    () =>
      `${doubling("{ name: a, derived: 1 }", 15)}\n${packet("{ name: a, type: S15, if: apid == 1 }").slice(HEAD.length)}`,
    "this field has 65535 empty items",
  ],
  [
    "overlaps that double",
    () =>
      `${doubling("{ name: a, type: bytes, length: 60000 }", 15, ", bit: 0, overlap: true")}\n${packet("{ name: a, type: S15 }").slice(HEAD.length)}`,
    "overlapping bytes, past the limit",
  ],
  [
    "nested structs, outermost first",
    () =>
      `${HEAD}structs:\n${lines(2000, (i) => `  S${i}: { fields: [{ name: a, type: ${i < 1999 ? `S${i + 1}` : "u8"} }] }`)}`,
    "64 deep",
  ],
  [
    "nested structs, innermost first",
    () =>
      `${HEAD}structs:\n${lines(2000, (i) => `  S${i}: { fields: [{ name: a, type: ${i > 0 ? `S${i - 1}` : "u8"} }] }`)}`,
    "64 deep",
  ],
  [
    "a chain of parents",
    () =>
      `${HEAD}packets:\n${lines(2000, (i) => `  P${i}: { abstract: true, extends: ${i > 0 ? `P${i - 1}` : "SpacePacket"} }`)}`,
    "64 deep",
  ],
  ["structs that double", () => doubling("{ name: a, derived: 1 }"), "more than 200000 fields"],
  [
    "an array's count",
    () => packet("{ name: a, type: u8, count: [100000, 100000] }"),
    "larger than the largest packet",
  ],
  [
    "an array of nothing",
    () => packet("{ name: a, type: u8, count: [1000000000, 0] }"),
    "larger than the largest packet",
  ],
  ["an expression's length", () => packet(`{ name: a, derived: 1${" + 1".repeat(100_000)} }`), "2000 characters"],
  [
    "an expression's depth",
    () => packet(`{ name: a, derived: ${"(".repeat(900)}1${")".repeat(900)} }`),
    "nested 100 deep",
  ],
  [
    "derived fields that double",
    () =>
      packet(
        "{ name: d0, type: f32 }",
        lines(60, (i) => `{ name: d${i + 1}, derived: d${i} + d${i} },`).replaceAll("\n", ""),
      ),
    "more than 2000 terms",
  ],
  ["an integer's size", () => packet("{ name: a, type: u64 }", "{ name: b, derived: 1 << a }"), "exceed 256 bits"],
])("a dictionary past the limit on %s", (_, text, message) => {
  const { status, said } = capped("check t.yaml", { "t.yaml": text() });
  expect(said).toContain(message);
  expect([status === 1 || status === 2, /\n\s+at /.test(said)]).toEqual([true, false]);
});

test("an enum that many fields share is generated once, and the reference refuses to write it out for each", () => {
  const labels = lines(1000, (i) => `    ${i}: ${"L".repeat(200)}${i}`);
  const files = {
    "t.yaml": `${packet(repeated(1000, (i) => `{ name: f${i}, type: u16, enum: E }`))}enums:\n  E:\n${labels}`,
  };
  expect(capped("generate t.yaml --out g", files).status).toBe(0);
  expect(capped("docs t.yaml --out d", files).said).toContain("the reference passes the limit of 67108864 characters");
});

const SHEET = {
  Hk: [
    ["Name", "Bits"],
    ["a", 8],
  ],
};

const xtce = (types, containers) =>
  `<SpaceSystem name="s"><TelemetryMetaData><ParameterTypeSet>${types}</ParameterTypeSet><ParameterSet><Parameter name="p" parameterTypeRef="T"/></ParameterSet><ContainerSet>${containers}</ContainerSet></TelemetryMetaData></SpaceSystem>`;
const byte = (name, text = "") =>
  `<IntegerParameterType name="${name}" shortDescription="${text}"><IntegerDataEncoding sizeInBits="8"/></IntegerParameterType>`;
const container = (name, entries) =>
  `<SequenceContainer name="${name}"><EntryList>${entries}</EntryList></SequenceContainer>`;
const ENTRY = '<ParameterRefEntry parameterRef="p"/>';
const OVERGROWN = "the definitions pass the limit of";

test.each([
  [
    "containers that double",
    "in",
    () =>
      xtce(
        byte("T"),
        container("C0", ENTRY) +
          lines(40, (i) => container(`C${i + 1}`, `<ContainerRefEntry containerRef="C${i}"/>`.repeat(2))),
      ),
    OVERGROWN,
  ],
  [
    "aggregates that double",
    "in",
    () =>
      xtce(
        byte("T0") +
          lines(
            40,
            (i) =>
              `<AggregateParameterType name="T${i < 39 ? i + 1 : ""}"><MemberList><Member name="a" typeRef="T${i}"/><Member name="b" typeRef="T${i}"/></MemberList></AggregateParameterType>`,
          ),
        container("C", ENTRY),
      ),
    OVERGROWN,
  ],
  [
    "a text that many entries share",
    "in",
    () => xtce(byte("T", "a  b".repeat(100_000)), container("C", ENTRY.repeat(2000))),
    OVERGROWN,
  ],
  [
    "the size of the dictionary",
    "in",
    () => xtce(byte("T", "x".repeat(100_000)), container("C", ENTRY.repeat(170))),
    "larger than the limit of 16 MiB",
  ],
  [
    "a text that many cells share",
    "in",
    () => {
      const rows = repeated(2000, (i) => [`f${i}`, 8, "@"]);
      const shared = (xml) => xml.replaceAll('t="inlineStr"><is><t>@</t></is>', 't="s"><v>0</v>');
      const files = unzipSync(workbook({ Hk: [["Name", "Bits", "Description"], ...rows] }, shared));
      const relation = `<Relationship Id="s" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/sharedStrings" Target="sharedStrings.xml"/>`;
      const index = "xl/_rels/workbook.xml.rels";
      return zipSync({
        ...files,
        [index]: Buffer.from(Buffer.from(files[index]).toString().replace("</", `${relation}</`)),
        "xl/sharedStrings.xml": Buffer.from(`<sst><si><t>${"a  b".repeat(100_000)}</t></si></sst>`),
      });
    },
    "limit of 67108864 characters",
  ],
  ["a file that never ends", "/dev/zero", () => "", "limit of 128 MiB"],
  ["a workbook's unpacked size", "in", () => workbook(SHEET, (xml) => xml + " ".repeat(2 ** 27)), "limit of 128 MiB"],
  [
    "a workbook's cells",
    "in",
    () =>
      workbook(SHEET, (xml) =>
        xml.replace('r="2"', 'r="1048576"').replace("A2", "A1048576").replace("B2", "XFD1048576"),
      ),
    "limit of 10000000 cells",
  ],
  [
    "nested elements",
    "in",
    () => `<SpaceSystem name="a">${"<a>".repeat(20_000)}${"</a>".repeat(20_000)}</SpaceSystem>`,
    "200 deep",
  ],
  [
    "entities",
    "in",
    () =>
      `<!DOCTYPE SpaceSystem [<!ENTITY e0 "x">${lines(40, (i) => `<!ENTITY e${i + 1} "&e${i};&e${i};">`)}]><SpaceSystem name="&e40;"/>`,
    "entities are never expanded",
  ],
])("an import past the limit on %s", (_, path, content, message) => {
  expect(capped(`import ${path} --out t.yaml`, { in: content() }).said).toContain(message);
});

test("a count in a packet cannot claim memory", () => {
  const files = {
    "t.yaml": packet("{ name: n, type: u32 }", "{ name: a, type: f64, count: [n, n] }"),
    in: spacePacket({ apid: 1 }, new Bits().put(32, -1).bytes()),
  };
  expect(capped("decode in -d t.yaml", files)).toMatchObject({
    status: 1,
    said: expect.stringContaining("count: P.a at bit 80"),
  });
});

const BLOCKS = `${packet("{ name: blocks, type: Block, count: rest }")}structs:
  Block: { fields: [{ name: rows, type: u12 }, { name: columns, type: u4 }, { name: px, type: u8, count: [rows, columns] }] }`;
const blocks = (count, rows) => Buffer.alloc(count * 2, new Bits().put(12, rows).put(4, 0).bytes());

test.each([
  ["one packet", () => spacePacket({ apid: 1 }, blocks(4000, 4095)), "limit of 512384 empty items for 8006 bytes"],
  [
    "many small packets",
    () => join(...repeated(8000, (count) => spacePacket({ apid: 1, count }, blocks(1, 4095)))),
    "limit of 512 empty items for 8 bytes",
  ],
])("empty rows in %s cannot claim memory", (_, bytes, message) => {
  const files = { "t.yaml": BLOCKS, in: bytes() };
  for (const args of ["decode in -d t.yaml --out out.parquet", "inspect in -d t.yaml"])
    expect(capped(args, files).said).toContain(message);
});

test("packets with as many empty rows as they may have decode within the cap", () => {
  const packets = repeated(8000, (count) => spacePacket({ apid: 1, count }, blocks(1, 512)));
  const { said } = capped("inspect in -d t.yaml --json", { "t.yaml": BLOCKS, in: join(...packets) });
  expect(JSON.parse(said).kinds).toEqual({ P: 8000 });
});

test("a group that never ends is closed at the limit", () => {
  const data = new Uint8Array(60_000).fill(0x55);
  const segments = Array.from({ length: 2500 }, (_, count) =>
    spacePacket({ apid: 1, flags: Number(count === 0), count }, data),
  );
  expect(capped("inspect in --groups", { in: Buffer.concat(segments) })).toMatchObject({
    status: 0,
    said: expect.stringContaining("outgrew the limit of 64 MiB"),
  });
});

test("packets that each stay within the limit on empty items do not add up in one batch of a table", () => {
  const cwd = scratch({
    "d.yaml": `${packet("{ name: rows, type: u8 }", "{ name: columns, type: u8 }", "{ name: cells, type: u8, count: [rows, columns] }")}`,
    packets: join(...repeated(1000, (count) => spacePacket({ apid: 1, count }, new Uint8Array(1018).fill(9, 0, 1)))),
  });
  const { batches } = tableFromIPC(decom("decode packets -d d.yaml --format arrow", { cwd }).bytes);
  expect(batches.map(({ numRows }) => numRows)).toEqual([256, 256, 256, 232]);
});
