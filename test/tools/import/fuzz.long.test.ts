import fc from "fast-check";
import { expect, test } from "vitest";
import { decom, ROOT } from "../../support/cli.js";
import { fuzzSettings, mutated } from "../../support/fuzz.js";
import { importTexts } from "../../support/imported.js";
import { workbook } from "../../support/workbook.js";

const ROWS = [
  [
    "Packet",
    "APID",
    "Name",
    "Type",
    "Start Byte",
    "Start Bit",
    "Size",
    "Scale",
    "Offset",
    "Unit",
    "States",
    "Formula",
    "Byte Order",
  ],
  ["Hk", "0x4C", "Bus Volts", "uint", "6", "0", "12", "0.25", "-5", "V", "", "", ""],
  ["Hk", "0x4C", "mode", "uint", "7", "4", "4", "", "", "", "0x0=OFF / 0Ah=ON / 11b=IDLE", "", ""],
  ["Hk", "0x4C", "temp", "int16", "8", "0", "16", "", "", "K", "", "2*x^2 + 1", "little"],
  ["Science", "77", "gain", "float", "6", "0", "32", "", "", "", "", "ln(x)/3", "3412"],
  ["Science", "77", "label", "string", "10", "0", "64", "", "", "", "", "", ""],
];
const ODD = [
  "",
  "0",
  "-1",
  "1.5",
  "1e400",
  "99999999999999999999",
  "x",
  "__proto__",
  "b5-b11",
  "true",
  "../a/b",
  "NaN",
  "1=",
  "((",
  "65",
];

/** Copies of `values` in which a few are replaced by odd ones or by others among them. */
function replaced(values) {
  const edit = fc.tuple(
    fc.nat(values.length - 1),
    fc.oneof(fc.constantFrom(...ODD), fc.constantFrom(...new Set(values))),
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) => Object.assign([...values], Object.fromEntries(edits)));
}

const csv = (cells) => ROWS.map((row, i) => cells.slice(i * row.length, (i + 1) * row.length).join(",")).join("\n");
const xtce = decom(["export", `${ROOT}test/generator/language/every-feature.yaml`, "--out", "-"], { cwd: ROOT }).stdout;
const around = xtce.split(/(?<==")[^"]*(?=")|(?<=>)[^<>\s]+(?=<)/);
const within = xtce.match(/(?<==")[^"]*(?=")|(?<=>)[^<>\s]+(?=<)/g);

test.each([
  ["the cells of a table", replaced(ROWS.flat()).map(csv), 300],
  ["the bytes of a table", mutated(Buffer.from(csv(ROWS.flat())), 2), 200],
  ["the bytes of a workbook", mutated(workbook({ Hk: ROWS }), 1), 60],
  [
    "the values of XTCE",
    replaced(within).map((values) => around.map((text, i) => text + (values[i] ?? "")).join("")),
    200,
  ],
  ["the bytes of XTCE", mutated(Buffer.from(xtce), 1), 100],
])("damage to %s gives a dictionary, or an error with a place", async (_, contents, runs) => {
  const property = fc.asyncProperty(contents, async (content) => {
    const { dictionary, findings } = await importTexts({ input: content });
    const errors = findings.filter(({ severity }) => severity === "error");
    expect(errors.length > 0).toBe(dictionary === undefined);
    for (const error of errors) expect(error).toMatchObject({ file: "input", line: expect.any(Number) });
  });
  await fc.assert(property, fuzzSettings(runs));
});

test("a workbook with any one byte changed, or cut anywhere, gives an error or the same dictionary", async () => {
  const bytes = workbook({ Hk: ROWS });
  const { yaml } = await importTexts({ input: bytes });
  expect(yaml).toContain("lsb: 0.25");
  let refused = 0;
  for (let at = 4; at < bytes.length; at++)
    for (const input of [bytes.with(at, bytes[at] ^ 1), bytes.with(at, 0x7f), bytes.subarray(0, at)]) {
      const result = await importTexts({ input });
      if (result.dictionary === undefined) refused++;
      else expect(result.yaml, `byte ${at}`).toBe(yaml);
    }
  expect(refused).toBeGreaterThan(bytes.length * 2);
});
