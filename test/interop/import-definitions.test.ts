// Real definitions, held against the values of space_packet_parser and CCSDSPy.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { jsonLines } from "../support/cli.js";
import { importAndLoad } from "../support/imported.js";
import { plain } from "../support/plain.js";
import { decodeAll } from "../support/streams.js";
import { readReference, referencePath } from "./reference-data.js";

const HEADER = ["version", "packetType", "hasSecondaryHeader", "apid", "sequenceFlags", "sequenceCount", "dataLength"];
const CASES = readdirSync(referencePath("definitions")).filter((name) =>
  existsSync(`${referencePath("definitions")}/${name}/summary.json`),
);

const text = (path) => readFileSync(referencePath(`definitions/${path}`), "utf8");
const lines = (path) => (existsSync(`${referencePath("definitions")}/${path}`) ? jsonLines(text(path)) : []);
const files = (paths) => Object.fromEntries(paths.map((path) => [path, readReference(`definitions/${path}`)]));

async function open(name, paths = undefined) {
  const listed = readdirSync(referencePath(`definitions/${name}`), { recursive: true }).filter((path) =>
    /^(definition\.|defs\/)/.test(path),
  );
  const summary = JSON.parse(text(`${name}/summary.json`));
  const prefix = summary.skipBytesBeforeEachPacket ?? 0;
  const imported = await importAndLoad(files(paths ?? listed.map((path) => `${name}/${path}`)), { prefix });
  const bytes = Buffer.from(readReference(`definitions/${name}/packets.bin`));
  const apids = [];
  for (let at = prefix; at < bytes.length; at += bytes.readUInt16BE(at + 4) + 7 + prefix)
    apids.push(bytes.readUInt16BE(at) & 0x7ff);
  return {
    ...imported,
    summary,
    apids,
    raw: decodeAll(imported.RawDecoder, bytes),
    decoded: decodeAll(imported.Decoder, bytes),
  };
}

/** The peers' first seven fields are the primary header, under names of their own. */
function renamer(peerFields, dictionary) {
  const header = Object.keys(peerFields).slice(0, 7);
  const fields = dictionary.packets.flatMap((packet) => packet.fields);
  const byOriginal = new Map(fields.map(({ name, notes }) => [notes.icd, name]));
  return (name) => HEADER[header.indexOf(name)] ?? byOriginal.get(name) ?? name;
}

function expectSame(actual, expected, label) {
  if (typeof expected === "string" && actual instanceof Uint8Array)
    expect(Buffer.from(actual).toString("hex"), label).toBe(expected);
  else if (typeof actual === "bigint") expect(String(actual), label).toBe(String(expected));
  else if (Array.isArray(expected)) expect(plain(actual).map(String), label).toEqual(expected.map(String));
  else if (actual !== expected) expect(actual, label).toBe(expected);
}

function expectClose(actual, expected, scale, label) {
  expect(Math.abs(actual - Number(expected)), label).toBeLessThanOrEqual(Math.abs(scale) * 1e-12);
}

function expectTotals(packets, totals, rename) {
  for (const [name, total] of Object.entries(totals)) {
    const found = packets.map((packet) => packet[rename(name)]).filter((value) => value !== undefined);
    const values = found.flatMap((value) => (typeof value === "object" ? Array.from(value) : [value]));
    if (total.counts !== undefined) {
      const counts = {};
      for (const value of values) counts[value] = (counts[value] ?? 0) + 1;
      expect(counts, name).toEqual(total.counts);
    } else if (total.byteSum !== undefined) {
      expect([found.length, values.length, values.reduce((a, b) => a + b, 0)], name).toEqual([
        total.n,
        total.bytes,
        total.byteSum,
      ]);
    } else {
      const numbers = values.map(Number);
      const size = numbers.reduce((sum, value) => sum + Math.abs(value), 0);
      expect(numbers.length, name).toBe(total.n);
      expectClose(
        numbers.reduce((a, b) => Math.min(a, b)),
        total.min,
        Number(total.min),
        `the least ${name}`,
      );
      expectClose(
        numbers.reduce((a, b) => Math.max(a, b)),
        total.max,
        Number(total.max),
        `the greatest ${name}`,
      );
      if (values.every((value) => typeof value === "bigint"))
        expect(String(values.reduce((a, b) => a + b))).toBe(String(total.sum));
      else if (Number.isSafeInteger(size) && [...numbers, total.sum].every(Number.isInteger))
        expect(
          numbers.reduce((a, b) => a + b),
          `the sum of ${name}`,
        ).toBe(Number(total.sum));
      else
        expectClose(
          numbers.reduce((a, b) => a + b),
          total.sum,
          size,
          `the sum of ${name}`,
        );
    }
  }
}

test("there are cases to run", () => expect(CASES.length).toBeGreaterThanOrEqual(18));

test.each(CASES.filter((name) => name !== "imap-codice-hk-overrun"))(
  "%s gives the peer's values and sums",
  async (name) => {
    const { summary, apids, raw, decoded, dictionary } = await open(name);
    // The peer decodes an APID that has no container as the bare header. Here that is an unknown packet.
    const isDefined = (apid) => name !== "imap-swapi" || apid !== 1187;
    expect(raw.packets.map(({ apid }) => apid)).toEqual(apids.filter(isDefined));
    expect([raw.bytes.rejected, raw.bytes.skipped]).toEqual([0, 0]);

    const own = (_, i) => isDefined(apids[i]);
    const calibrated = lines(`${name}/expected-calibrated.jsonl`).filter(own);
    const expected = lines(`${name}/expected.jsonl`).filter(own);
    expect(expected.length).toBeGreaterThan(0);
    const renamers = new Map();
    expected.forEach((values, i) => {
      if (values._error !== undefined) return;
      const { kind } = raw.packets[i];
      const rename = renamers.get(kind) ?? renamers.set(kind, renamer(values, dictionary)).get(kind);
      for (const [field, value] of Object.entries(values))
        expectSame(raw.packets[i][rename(field)], value, `${field} of packet ${i}`);
      for (const [field, value] of Object.entries(calibrated[i] ?? {})) {
        if (typeof value === "number") expectClose(decoded.packets[i][rename(field)], value, value, field);
        else expect(decoded.packets[i][rename(field)], field).toBe(value);
      }
    });
    for (const [apid, totals] of Object.entries(summary.fieldsPerApid).filter(([apid]) => isDefined(Number(apid)))) {
      const ofApid = ({ packets }) => packets.filter((packet) => packet.apid === Number(apid));
      expectTotals(ofApid(raw), totals, renamer(totals, dictionary));
      expectTotals(ofApid(decoded), summary.calibratedPerApid?.[apid] ?? {}, renamer(totals, dictionary));
    }
  },
);

describe("where the peer gives no value", () => {
  test("a definition that is longer than its packets rejects them, naming the field", async () => {
    const { raw, summary } = await open("imap-codice-hk-overrun");
    const short = raw.problems.filter(({ code }) => code === "too-short");
    expect(short).toHaveLength(summary.packetsPerApid[1136]);
    expect(short[0].message).toMatch(/COD_NHK/);
    expect(Object.fromEntries(raw.apids.map(({ apid, packets }) => [apid, packets]))).toEqual(summary.packetsPerApid);
    expect([raw.packets.length, raw.bytes.skipped]).toEqual([0, 0]);
  });

  test("SWAPI packets that are longer than their definition keep their extra bytes, with one warning", async () => {
    const { raw } = await open("imap-swapi");
    expect(raw.packets.filter(({ extraBytes }) => extraBytes !== undefined).map(({ apid }) => apid)).toEqual(
      Array(17).fill(1184),
    );
    expect(raw.problems.filter(({ code }) => code !== "unknown-packet")).toHaveLength(1);
    expect(raw.bytes.unknown).toBe(140 * 32);
  });

  test("bit fields inside a swapped word", async () => {
    const { raw } = await open("hs-apid035");
    const expected = lines("hs-apid035/reference-not-peer.jsonl");
    expect(raw.packets.slice(0, 200)).toMatchObject(expected);
  });

  test("CYGNSS's formulas", async () => {
    const { raw, decoded } = await open("cygnss");
    const [counts, values] = [raw, decoded].map(({ packets }) => packets.find(({ kind }) => kind === "ENG_LZ"));
    // The thermistor's formula, from its cell in ENG_LZ.csv.
    const x = counts.LZ_EPS_LVPS_TEMP0_SNS;
    const error =
      -2.50153e-15 * x ** 5 +
      1.64373e-11 * x ** 4 -
      4.38608e-8 * x ** 3 +
      5.9394e-5 * x ** 2 -
      4.79145e-2 * x +
      6.91022;
    const ln = Math.log(15000 / (2.5 / (2.5 - ((x - error) * (2.5 / 4096) + 2.5 / 2048)) - 1));
    expect(values.LZ_EPS_LVPS_TEMP0_SNS_eng).toBeCloseTo(
      1 / (1.03039876e-3 + 2.38937379e-4 * ln + 1.57353113e-7 * ln ** 3) - 273.15,
      9,
    );
    const [rates, degrees] = [raw, decoded].map(
      ({ packets }) => packets.find(({ kind }) => kind === "ENG_ADCS").ADCS_FSW_OMEGAB1,
    );
    expect(degrees).toBeCloseTo(rates * 57.29577951, 12);
  });

  test("the SWAPI workbook reads science packets as the mission's XTCE does", async () => {
    const { raw, yaml, findings } = await open("imap-swapi", ["workbooks/TLM_SWP_20231006-121021.xlsx"]);
    const expected = lines("imap-swapi/expected.jsonl").filter((values) => Object.values(values)[3] === 1188);
    const counts = (values) =>
      Object.entries(values).filter(([name]) => /^(SHCOARSE|(PCEM|SCEM|COIN)_CNT\d)$/.test(name));
    expect(counts(expected[0])).toHaveLength(19);
    expect(
      raw.packets
        .filter(({ apid }) => apid === 1188)
        .slice(0, expected.length)
        .map(counts),
    ).toEqual(expected.map(counts));
    expect(yaml).toContain(
      "lsb: -0.2366468, bias: 130.72722, unit: C, limits: { min: -20, warnMin: -10, warnMax: 50, max: 60 }",
    );
    expect(yaml).toContain(
      "piecewise: [{ range: 0..4095, lsb: 0.2500610500610501 }, { range: 4096..65535, lsb: 2.500610500610501, bias: -10242.50061050061 }]",
    );
    expect(findings.filter(({ code }) => code === "left-out")).toEqual([]);
  });
});
