// What would otherwise be dropped or mixed up in silence.

import { expect, test } from "vitest";
import { spacePacket } from "../../support/bits.js";
import { jsonLines, scratch } from "../../support/cli.js";
import { compileText, HEAD } from "../../support/dictionaries.js";
import { hk, shell } from "./scene.js";

const rows = (names) => `fields: [${names.map((name) => `{ name: ${name}, type: u8 }`)}]`;
const packet = (...names) => `${HEAD}packets: { P: { extends: SpacePacket, ${rows(names)} } }`;
const nested = `${HEAD}structs: { S: { ${rows(["volts", "Volts", "KIND"])} } }
packets: { P: { extends: SpacePacket, fields: [{ name: s, type: S, count: 1 }] } }`;

test.each([
  [packet("VERSION"), '"VERSION" differs from "version" only in case'],
  [packet("Kind"), `"Kind" differs from decom's own column "kind"`],
  [nested, '"Volts" differs from "volts"'],
])("check warns of names that differ only in case: %#", (text, message) => {
  expect(compileText(text)).toMatchObject({
    dictionary: { name: "test" },
    diagnostics: [{ code: "name-case", severity: "warning", message: expect.stringContaining(message) }],
  });
});

test.each([
  [packet("VERSION", "KIND", "c"), "the columns version and VERSION, kind and KIND differ only in case", "VERSION,c"],
  [nested, "the columns s.volts and s.Volts differ only in case", "s.Volts"],
])("decode warns of such columns on every run, unless it leaves one out: %#", (text, message, fields) => {
  const cwd = scratch({ "t.yaml": text, in: spacePacket({ apid: 1 }, [1, 2, 3]) });
  const runs = ["t.parquet", "t.arrow", "t.csv", `t.parquet --fields ${fields}`].map((args) =>
    shell(`decom decode in -d t.yaml --out ${args}`, cwd),
  );
  expect(runs.map(({ status, stderr }) => [status, stderr.includes(message)])).toEqual(
    [true, true, true, false].map((warns) => [0, warns]),
  );
  expect(runs[3].stderr).not.toContain("warning");
});

test.each([
  ["-d aqua --dictionary ccsds", "--dictionary is given twice, and only the last counts: ccsds is used, not aqua"],
  ["-d ccsds --out a -o b --out=-", "--out is given 3 times, and only the last counts: - is used, not a or b"],
  ["-d ccsds --jobs 2 --jobs 1", "--jobs is given twice"],
  ["-d ccsds --apid 5 --apid 6 --fields apid --fields data", undefined],
])("with %s, the last value of an option wins", (args, message) => {
  const { status, stdout, stderr } = shell(`decom decode in ${args}`, scratch({ in: hk(1) }));
  expect([status, jsonLines(stdout)[0].kind, /warning: (.*)/.exec(stderr)?.[1]]).toEqual([
    0,
    "AnyPacket",
    message && expect.stringContaining(message),
  ]);
});

test.each([
  ["inspect /dev/null -d aqua -d ccsds", "--dictionary is given twice"],
  ["decode /dev/null -d earthcare-cpr --time-scale OnboardTime=utc --time-scale OnboardTime=gps", "last for each name"],
])("%s warns too", (args, message) => {
  expect(shell(`decom ${args}`, scratch())).toMatchObject({ status: 0, stderr: expect.stringContaining(message) });
});
