import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { Bits, hex, join, spacePacket, toHex } from "../support/bits.js";
import { decom, jsonLines, MAIN, scratch } from "../support/cli.js";
import { DEMO, demoPacket } from "../support/demo.js";
import { HEAD } from "../support/dictionaries.js";
import { simulated } from "../support/simulated.js";

const packets = join(demoPacket(0), demoPacket(1, []));
const cpr = join(...simulated("earthcare-cpr", 10));

describe("formats", () => {
  test("JSON Lines has kind, then the fields in wire order", () => {
    const cwd = scratch({ "demo.yaml": DEMO, "in.bin": packets });
    const crc = (packets[15] << 8) | packets[16];
    expect(decom("decode in.bin --dictionary demo.yaml", { cwd }).stdout.split("\n")[0]).toBe(
      '{"kind":"Housekeeping","version":0,"packetType":"telemetry","hasSecondaryHeader":false,"apid":1228,"sequenceFlags":"unsegmented","sequenceCount":0,"dataLength":10,' +
        `"service":240,"quality":{"mode":"NOM_FP","degraded":true},"volts":3.3,"n":2,"samples":[1,2],"crc":${crc}}`,
    );
    expect(jsonLines(decom("decode in.bin --dictionary demo.yaml --raw", { cwd }).stdout)[0]).toMatchObject({
      sequenceFlags: 3,
      quality: { mode: 0x23, spare1: 0, degraded: 1 },
      volts: 830,
    });
    expect(decom("decode in.bin -d demo.yaml --format csv --fields volts,quality.mode,samples", { cwd }).stdout).toBe(
      'kind,volts,quality.mode,samples\nHousekeeping,3.3,NOM_FP,"[1,2]"\nHousekeeping,3.3,NOM_FP,[]\n',
    );
  });

  test("big integers, odd floats, bytes and text are exact or harmless in both formats, and encode again", () => {
    const rows = [
      "big, type: u64",
      "floats, type: f32, count: 4",
      "blob, type: bytes, length: 2",
      "text, type: string, length: 8",
      "minus, type: i8",
    ];
    const data = new Bits()
      .put(64, 1740788879217424864n)
      .put(32, 0x7fa00001, 0xff800000, 0x80000000, 0x3fc00000)
      .put(16, 0xab01)
      .add(Buffer.from('=A,"\x1b\n1 '))
      .put(8, -5);
    const bytes = spacePacket({ apid: 1 }, data.bytes());
    const cwd = scratch({
      "t.yaml": `${HEAD}packets: { T: { extends: SpacePacket, fields: [${rows.map((row) => `{ name: ${row} }`)}] } }`,
      "in.bin": bytes,
    });
    const fields = "--fields big,floats,blob,text,minus";
    expect(decom(`decode in.bin -d t.yaml ${fields}`, { cwd }).stdout).toBe(
      '{"kind":"T","big":"1740788879217424864","floats":["NaN","-Infinity",-0,1.5],"blob":"ab01","text":"=A,\\"\\u001b\\n1 ","minus":-5}\n',
    );
    expect(decom(`decode in.bin -d t.yaml --format csv ${fields}`, { cwd }).stdout).toBe(
      'kind,big,floats,blob,text,minus\nT,1740788879217424864,"[""NaN"",""-Infinity"",-0,1.5]",ab01,"\'=A,""\\u001b\n1 ",-5\n',
    );
    const { stdout } = decom("decode in.bin -d t.yaml --raw", { cwd });
    expect(decom("encode - -d t.yaml --raw --out -", { cwd, input: stdout }).bytes).toEqual(bytes);
  });

  test("--packet takes kinds and families, and a folder gets a table for each kind", () => {
    const cwd = scratch({ "in.bin": cpr });
    expect(
      decom(
        "decode in.bin -d earthcare-cpr --packet CprStatus,NominalData --fields subtype --format csv --out tables/",
        { cwd },
      ).status,
    ).toBe(0);
    expect(readdirSync(joinPath(cwd, "tables"))).toEqual([
      "CalibrationStatus.csv",
      "NominalData.csv",
      "ObservationStatus.csv",
    ]);
    expect(readFileSync(joinPath(cwd, "tables/NominalData.csv"), "utf8")).toBe(
      "kind,subtype\nNominalData,2\nNominalData,2\n",
    );
  });

  test("--time-scale and --leap-seconds change how a time is read", () => {
    const cwd = scratch({ "in.bin": cpr, "leap.list": "3692217600 40\n" });
    const time = (option) =>
      jsonLines(decom(`decode in.bin -d earthcare-cpr --fields time ${option}`, { cwd }).stdout)[0].time;
    expect(["--strict", "--time-scale OnboardTime=utc", "--leap-seconds leap.list"].map(time)).toEqual(
      ["2025-01-01T00:00:00", "2025-01-01T00:00:18", "2024-12-31T23:59:57"].map((second) => `${second}.000000000Z`),
    );
  });

  test("--groups prints joined data", () => {
    const input = join(spacePacket({ apid: 1, flags: 1 }, [1]), spacePacket({ apid: 1, flags: 2, count: 1 }, [2]));
    expect(decom("decode - -d ccsds --groups --fields sequenceCount", { input }).stdout).toBe(
      '{"group":"Segmented","apid":1,"complete":true,"packets":[{"kind":"AnyPacket","sequenceCount":0},{"kind":"AnyPacket","sequenceCount":1}],"data":"0102"}\n',
    );
  });
});

describe("inputs", () => {
  test("files, gzip and standard input are read in turn", () => {
    const cwd = scratch({ "a.bin": cpr, "b.gz": gzipSync(cpr) });
    const once = decom("decode a.bin -d earthcare-cpr", { cwd }).stdout;
    expect(jsonLines(once)).toHaveLength(10);
    expect(decom("decode a.bin b.gz - -d earthcare-cpr", { cwd, input: gzipSync(cpr) })).toMatchObject({
      status: 0,
      stdout: once.repeat(3),
    });
  });

  test("a cut gzip file gives what it holds, and fails", () => {
    const { status, stdout, stderr } = decom("decode - -d earthcare-cpr", { input: gzipSync(cpr).subarray(0, -1500) });
    expect([status, jsonLines(stdout).length, stderr]).toEqual([2, 9, expect.stringContaining("gzip data is damaged")]);
  });

  test("damage is summarised and saved, and fails only under --strict", () => {
    const broken = demoPacket(1).map((byte, i) => (i === 12 ? 0xff : byte));
    const cwd = scratch({ "demo.yaml": DEMO, "in.bin": join(demoPacket(0), broken, demoPacket(2), hex("FFFFFF")) });
    const { status, stdout, stderr } = decom("decode in.bin -d demo.yaml --rejects bad.bin", { cwd });
    expect([status, jsonLines(stdout).length, toHex(readFileSync(joinPath(cwd, "bad.bin")))]).toEqual([
      0,
      2,
      `${toHex(broken)}ffffff`,
    ]);
    expect(stderr).toMatch(
      /in.bin: byte 17: checksum: Housekeeping.crc at bit 120[^]*byte 51: truncated[^]*Decoded 2 packets from 54 bytes; 17 bytes rejected; 3 bytes skipped\./,
    );
    expect(decom("decode in.bin -d demo.yaml --strict", { cwd })).toMatchObject({ status: 1, stdout });
    expect(JSON.parse(decom("inspect in.bin -d demo.yaml --json", { cwd }).stdout)).toMatchObject({
      bytes: { total: 54, decoded: 34, unknown: 0, idle: 0, rejected: 17, skipped: 3 },
      apids: [{ apid: 1228, packets: 3, gaps: 0, missing: 0, duplicates: 0 }],
      kinds: { Housekeeping: 2 },
      problems: [
        { code: "checksum", offset: 17, length: 17 },
        { code: "truncated", offset: 51, length: 3 },
      ],
    });
  });

  const strangers = Array.from({ length: 20 }, (_, count) => spacePacket({ apid: 1500, count }, Array(50).fill(0x77)));
  test.each([
    ["frames, not packets", join(...Array(4).fill(join(hex("1ACFFC1D"), Array(1020).fill(0x77))))],
    ["hex dump", Buffer.from(toHex(cpr))],
    ["try --dictionary earthcare-cpr", cpr],
    ["another mission: no definition matches its packets (APID 1500)", join(...strangers)],
    ["prefix of 4 bytes", join(...strangers.map((packet) => join(hex("60F06060"), packet)))],
  ])("an input in which nothing decodes names the cause: %s", (cause, input) => {
    expect(decom("decode - -d aqua", { input })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(cause),
    });
  });

  test("an empty input is no failure", () => {
    expect(decom("decode - -d aqua", { input: "" })).toMatchObject({ status: 0, stdout: "" });
  });
});

describe("outputs", () => {
  test("a closed pipe ends quietly", () => {
    const cwd = scratch({ "in.bin": join(...Array(300).fill(cpr)) });
    const script = '"$0" "$1" decode in.bin -d earthcare-cpr | head -c 9; echo " ${PIPESTATUS[0]}"';
    expect(spawnSync("bash", ["-c", script, process.execPath, MAIN], { cwd, encoding: "utf8" })).toMatchObject({
      stdout: '{"kind":" 0\n',
      stderr: "",
    });
  });
});

describe("the cache", () => {
  const files = () => ({
    "main.yaml":
      "decom: 1\nname: main\nimports: [ccsds, lib/types.yaml]\npackets: { P: { extends: SpacePacket, fields: [{ name: s, type: S }] } }",
    "lib/types.yaml": "decom: 1\nname: types\nstructs: { S: { fields: [{ name: x, type: u8, lsb: 2 }] } }",
    "in.bin": spacePacket({ apid: 1 }, [5]),
  });
  const value = (cwd) =>
    jsonLines(decom("decode in.bin -d main.yaml", { cwd, env: { DECOM_CACHE_DIR: ".cache" } }).stdout)[0].s.x;

  test("an edit to an import makes neither the cache nor generated code pass for fresh", () => {
    const cwd = scratch(files());
    expect([value(cwd), value(cwd), readdirSync(joinPath(cwd, ".cache")).length]).toEqual([10, 10, 1]);
    decom("generate main.yaml --out gen", { cwd });
    writeFileSync(joinPath(cwd, "lib/types.yaml"), files()["lib/types.yaml"].replace("lsb: 2", "lsb: 3"));
    expect([value(cwd), decom("generate main.yaml --out gen --check", { cwd }).status]).toEqual([15, 1]);
  });

  test("a cache that others can write to is not used", () => {
    const cwd = scratch(files());
    mkdirSync(joinPath(cwd, ".cache"));
    chmodSync(joinPath(cwd, ".cache"), 0o777);
    expect([value(cwd), readdirSync(joinPath(cwd, ".cache"))]).toEqual([10, []]);
  });
});

describe("encode", () => {
  const line = '{"kind":"Housekeeping","quality":{"mode":"NOM_FP","degraded":true},"volts":3.3,"samples":[1,2]}';

  test.each([
    ["UTF-8", Buffer.from(`${line}\n${line}`)],
    ["a byte-order mark, CRLF and blank lines", Buffer.from(`\ufeff${line}\r\n\r\n${line}\r\n`)],
    ["UTF-16", Buffer.from(`\ufeff${line}\r\n${line}\r\n`, "utf16le")],
  ])("fills in what a line leaves out, from %s", (_, input) => {
    expect(decom("encode - -d demo.yaml --out -", { cwd: scratch({ "demo.yaml": DEMO }), input }).bytes).toEqual(
      join(demoPacket(0), demoPacket(0)),
    );
  });

  test("lists each bad line, and writes nothing", () => {
    const lines = [
      line,
      line.replace("3.3", "99"),
      line.replace("volts", "vots"),
      "{",
      line.replace("Housekeeping", "Housekeping"),
    ];
    const cwd = scratch({ "demo.yaml": DEMO, "in.jsonl": lines.join("\n") });
    const { status, stderr } = decom("encode in.jsonl -d demo.yaml --out out.bin", { cwd });
    expect(stderr).toMatch(
      /^in.jsonl:2: Housekeeping.volts at bit 72: .*\nin.jsonl:3: .*did you mean "volts".*\nin.jsonl:4: this is not JSON.*\nin.jsonl:5: .*did you mean "Housekeeping"/,
    );
    expect([status, existsSync(joinPath(cwd, "out.bin"))]).toEqual([1, false]);
  });
});

test.each([
  ["--out t.CSV", "t.CSV", "kind,"],
  ["--out t.parquet", "t.parquet", "PAR1"],
  ["--out t.pq", "t.pq", "PAR1"],
  ["--out t.feather", "t.feather", "ARROW1"],
  ["--out t.txt", "t.txt", '{"kind"'],
  ["--out t.csv --format jsonl", "t.csv", '{"kind"'],
])("the format of %s follows the file's ending, unless it is given", (args, file, start) => {
  const cwd = scratch({ in: Uint8Array.of(0, 5, 0xc0, 0, 0, 0, 7) });
  expect(decom(`decode in -d ccsds ${args}`, { cwd }).status).toBe(0);
  expect(readFileSync(joinPath(cwd, file), "latin1").slice(0, start.length)).toBe(start);
});

test("an ending that promises compression is refused", () => {
  const cwd = scratch({ in: "" });
  const { status, stderr } = decom("decode in -d ccsds --out t.csv.gz", { cwd });
  expect([status, readdirSync(cwd)]).toEqual([2, ["in"]]);
  expect(stderr).toContain("t.csv.gz would not be compressed");
});

test("a dictionary's file is suggested for its name", () => {
  const cwd = scratch({ in: "", "eps.yaml": DEMO });
  expect(decom("decode in -d eps", { cwd }).stderr).toContain('did you mean "eps.yaml"?');
});
