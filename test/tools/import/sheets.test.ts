// Tables as people save them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { diff } from "../../../tools/diff/diff.js";
import { decom, jsonLines, scratch } from "../../support/cli.js";
import { importAndLoad, importTexts } from "../../support/imported.js";
import { plain } from "../../support/plain.js";
import { workbook } from "../../support/workbook.js";

const TABLE = `Name,Type,Start Byte,Start Bit,Size,Scale,Offset,Unit,States,Description
Bus Volts,uint,6,0,12,0.25,-5,V,,Main bus
mode,uint,7,4,4,,,,0x0=OFF / 0Ah=ON / 11b=IDLE,
temp,int16,8,0,16,1/8,,°C,,
`;

const ROWS = [
  "{ name: Bus_Volts, type: u12, lsb: 0.25, bias: -5, unit: V, icd: Bus Volts, doc: Main bus }",
  "{ name: mode, type: u4, enum: Mode }",
  '{ name: temp, type: i16, lsb: 0.125, unit: "°C" }',
];

async function rowsOf(content, options = {}) {
  const { yaml, said } = await importTexts({ "hk.csv": content }, options);
  return yaml === undefined ? said : yaml.match(/(?<=^ {6}- ).*/gm);
}

async function read(content, hex, options = {}) {
  const data = Buffer.from(hex.replaceAll(" ", ""), "hex");
  return plain(
    (await importAndLoad({ "hk.csv": content }, options)).hk.decode(
      Uint8Array.of(0, 1, 0xc0, 0, 0, data.length - 1, ...data),
    ),
  );
}

test.each([
  ["as it is", TABLE],
  ["with a byte-order mark and CRLF", `\ufeff${TABLE.replaceAll("\n", "\r\n")}`],
  ["in UTF-16 with tabs", Buffer.from(`\ufeff${TABLE.replaceAll(",", "\t")}`, "utf16le")],
  ["in Windows-1252", Buffer.from(TABLE, "latin1")],
  ["with semicolons and decimal commas", TABLE.replaceAll(",", ";").replace("0.25", "0,25")],
  ["with a title and empty rows", `Housekeeping, issue 3\n\n${TABLE.replaceAll("\n", "\n,,,\n")}`],
  ["with padded upper-case headers", TABLE.replace(/^.*/, (line) => line.toUpperCase().replaceAll(",", "  , "))],
])("a table %s", async (_, content) => expect(await rowsOf(content)).toEqual(ROWS));

test("the values of that table", async () => {
  expect(await read(TABLE, "064A FFF0")).toMatchObject({ Bus_Volts: 20, mode: "ON", temp: -2 });
  expect((await read(TABLE, "0643 0000")).mode).toBe("IDLE");
});

describe("positions", () => {
  test("ranges of bits within words, with merged cells", async () => {
    const table = "Word,Bits,Name\n3,b0-b4,a\n,b5-b11,b\n,b12,c\n,b13-b15,Spare\n4,0-15,d\n";
    expect(await rowsOf(table)).toEqual([
      "{ name: a, type: u5 }",
      "{ name: b, type: u7 }",
      "{ name: c, type: u1 }",
      "{ spare: 3 }",
      "{ name: d, type: u16 }",
    ]);
  });

  test("bit 0 as the least significant, in a little-endian word", async () => {
    const table = "Byte,Bits,Name,Type,Endian\n0,15:12,a,uint,little\n0,11:4,b,int,little\n0,3:0,c,uint,little\n";
    expect(await rowsOf(table)).toMatch(/row 2, column B \(Bits\): error bad-cell: "15:12" counts down/);
    expect(await read(table, "E3 1F", { bitNumbering: "lsb0" })).toMatchObject({ a: 1, b: -2, c: 3 });
  });

  test.each(["7,1,a 6,4,b 2,3,c", "7,1,a 3,4,b 0,3,c"])("bits that count down from 7: %s", async (rows) => {
    const table = `Byte,Bit,Bits,Name\n${rows
      .split(" ")
      .map((row) => `6,${row}\n`)
      .join("")}`;
    expect(await rowsOf(table)).toMatch(/row 3, column B .*give --bit-numbering/);
    expect(await read(table, "9D", { bitNumbering: "lsb0" })).toMatchObject({ a: 1, b: 3, c: 5 });
  });

  test("sizes and offsets in bytes, told from the types and from how the rows adjoin", async () => {
    expect(await rowsOf("Field,Offset,Length,Type\na,0,2,uint\nb,2,4,float\nc,8,3,char\n")).toEqual([
      ...["{ name: a, type: u16 }", "{ name: b, type: f32 }", "{ spare: 16 }", "{ name: c, type: string, length: 3 }"],
    ]);
  });

  test("records with no primary header, counted from 1", async () => {
    const table = "Byte,Name,Type\n1,a,uint8\n2,b,uint16_t\n";
    expect(await rowsOf(table)).toMatch(/give --count-from/);
    const { hk } = await importAndLoad({ "hk.csv": table }, { countFrom: 1, header: "none" });
    expect(hk.decode(Uint8Array.of(1, 0, 2))).toMatchObject({ a: 1, b: 2 });
  });
});

test("CCSDSPy's shapes, text and fill", async () => {
  const table =
    'name,data_type,bit_length\nn,uint,4\npad,fill,4\ngrid,"uint(2, 2)",4\ntag,str,16\nlist,int(n),8\nmore,uint(expand),8\n';
  expect(await read(table, "1F 1234 6869 FF 0506")).toMatchObject({
    grid: [
      [1, 2],
      [3, 4],
    ],
    tag: "hi",
    list: [-1],
    more: [5, 6],
  });
});

test.each(["1,234.125", "1.234,125", "1 234,125", "１２３４．１２５"])("%s is one number", async (text) => {
  expect(await rowsOf(`Name\tBits\tScale\na\t8\t${text}\n`)).toEqual(["{ name: a, type: u8, lsb: 1234.125 }"]);
});

test("states and pieces that go on in the rows below their field", async () => {
  const table =
    "Name,Bits,Value,Meaning,Low Value,High Value,C0,C1\nmode,8,0,OFF\n,,1,ON\nvolts,8,,,0,9,0,2\n,,,,10,255,1,3\n";
  expect(await read(table, "01 0A")).toMatchObject({ mode: "ON", volts: 31 });
  expect(await read(table, "00 09")).toMatchObject({ mode: "OFF", volts: 18 });
});

test("formulas and lists of states", async () => {
  const table = `Name,Bits,Formula,States
a,8,(2*X - 1)/4,
b,8,"iif(x .gt. 0, LN(x)/LN(2), -1)",
c,8,1 0 2,
d,2,,"00: LOW, 10: HIGH GAIN, 11: on"
e,6,,OFF=0; ON=1
`;
  expect(await read(table, "03 08 03 81")).toMatchObject({ a: 1.25, b: 8, b_eng: 3, c: 19, d: "HIGH GAIN", e: "ON" });
});

test.each([
  [
    "Name,Size\na,2\nb,4\n",
    /row 1, column B \(Size\): .*bits or bytes; give --column "Size=bits" or --column "Size=bytes"/,
  ],
  ['Name,Bits,Scale\na,8,"1,250"\n', /row 2, column C \(Scale\): .*a fraction or thousands/],
  ["Name;Bits;Scale\na;8;0,5\nb;8;1.250\n", /row 3, column C \(Scale\): .*a fraction or thousands/],
  ["Name,Bits,States\na,8,01=A; 10=B\n", /row 2, column C \(States\): .*binary or decimal/],
  [
    "Name,Bits,Type\na,8,quaternion\nb,eight,uint\n",
    /row 2, column C \(Type\): .*not a known type.*\n.*row 3, column B \(Bits\)/,
  ],
  ["Name,Bits,Type\na,24,float\n", /cannot have 24 bits/],
  ["Name,Bits,Type\na,32,uint16\n", /has 16 bits, but the row's size is 32/],
  ["Name,Bits,Type\na,8,uint(n)\n", /counted by "n", which is not an earlier field/],
  ["Name,Bits,Type\na,16,UINT(16)\n", /may be a width or an array/],
  ["Packet,Name,Bits\nA,a,8\nB,b,8\n", /A has no APID; give --apid A=N/],
  ["Wer,Was\na,8\n", /found "Wer", "Was".*--column/],
  ["", /error bad-file/],
])("%j is refused, with its place", async (table, message) => expect(await rowsOf(table)).toMatch(message));

describe("a workbook", () => {
  const sheets = (pieces) => ({
    Packets: [
      ["packetName", "apId"],
      ["Power", "4Ch"],
    ],
    Power: [["Power packet"], [], ["mnemonic", "lengthInBits", "dataType"], ["volts", 8, "UINT"], ["state", 8, "UINT"]],
    States: [
      ["mnemonic", "value", "state"],
      ["state", "0x0", "off"],
      ["state", "0Ah", "no"],
      ["state", "11b", 1],
    ],
    Conversions: [[], ["mnemonic", "lowValue", "highValue", "c0", "c1"], ...pieces.map((piece) => ["volts", ...piece])],
    Limits: [
      ["mnemonic", "redLow", "yellowHigh"],
      ["volts", -1, 9.5],
    ],
  });

  test("has sheets of packets, states, pieces and limits", async () => {
    const { Power, yaml, said } = await importAndLoad({
      "a.xlsx": workbook(
        sheets([
          [0, 9, 0, 2],
          [10, 99, 1, 3],
          [200, 255, 0, 1],
        ]),
      ),
    });
    const values = [
      [9, 0],
      [10, 10],
      [150, 3],
    ].map((data) => Power.decode(Uint8Array.of(0, 0x4c, 0xc0, 0, 0, 1, ...data)));
    expect(values.map(({ volts, state }) => [volts, state])).toEqual([
      [18, "off"],
      [31, "no"],
      [NaN, "1"],
    ]);
    expect(yaml).toContain("limits: { min: -1, warnMax: 9.5 }");
    expect(said).toMatch(/a.xlsx: sheet "Power", row 4: warning mismatch: raw values between 99 and 200 have no piece/);
  });

  test("reports pieces that overlap, and names a bad cell", async () => {
    const open = (pieces) => importTexts({ "a.xlsx": workbook(sheets(pieces)) });
    expect(
      (
        await open([
          [0, 20, 0, 2],
          [10, 255, 1, 3],
        ])
      ).said,
    ).toMatch(/overlaps the one before it; the field stays raw/);
    expect((await open([[0, 255, "TBD", 2]])).said).toContain(
      'a.xlsx: sheet "Conversions", row 3, column D (c0): error bad-cell: "TBD" is not a number',
    );
  });
});

test("a newer sheet changes only the lines of what changed", async () => {
  const newer = "Name,Bits,States\nadded,8,0=OFF; 1=ON\nheater,8,0=OFF; 1=ON\nvolts,16,\n";
  const [before, after] = await Promise.all(
    [{ "hk_v1.csv": newer.replace(/^added.*\n/m, "") }, { "hk_v2.csv": newer }].map((files) => importTexts(files)),
  );
  expect(after.yaml.replace("      - { name: added, type: u8, enum: OffOn }\n", "")).toBe(before.yaml);
  expect(diff(before.dictionary, after.dictionary).findings).toMatchObject([
    { code: "field-inserted", path: "hk.added" },
  ]);
});

test("the commands import, pass over a prefix, and export", () => {
  const packet = [0xaa, 0xbb, 0, 0x4c, 0xc0, 0, 0, 0, 7];
  const cwd = scratch({ "hk.csv": "Wer,Len\na,1\n", "bad.csv": "Name,Bits\na,x\n", "hk.bin": Uint8Array.from(packet) });
  const run = (line) => decom(line, { cwd });
  const call = "import hk.csv --column Wer=name --column Len=bytes --apid 0x4C --out";
  expect(run(`${call} hk.yaml`).status).toBe(0);
  expect(jsonLines(run("decode hk.bin -d hk.yaml --prefix 2").stdout)).toMatchObject([{ kind: "hk", a: 7 }]);
  expect(JSON.parse(run("inspect hk.bin --prefix 2 --json").stdout).bytes).toMatchObject({ total: 9, decoded: 9 });
  expect(run(`${call} - --prefix 2`).stdout).toContain("stream: { prefix: 2 }");

  const written = readFileSync(join(cwd, "hk.yaml"), "utf8");
  const failed = run("import bad.csv --out hk.yaml --json");
  expect([failed.status, readFileSync(join(cwd, "hk.yaml"), "utf8")]).toEqual([1, written]);
  expect(JSON.parse(failed.stdout)).toContainEqual(expect.objectContaining({ code: "bad-cell", line: 2, column: 2 }));
  expect([run(`${call} x.yaml --strict`).status, run("import none.csv --out x.yaml").status]).toEqual([1, 2]);
  expect(run("export hk.yaml --out -").stdout).toContain('<xtce:SequenceContainer name="hk">');
});
