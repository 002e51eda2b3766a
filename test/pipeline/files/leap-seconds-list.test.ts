import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { getLeapSeconds, parseLeapSeconds } from "../../../runtime/index.js";
import { sha1 } from "../../../runtime/sha1.js";
import { Bits, spacePacket } from "../../support/bits.js";
import { scratch } from "../../support/cli.js";
import { HEAD } from "../../support/dictionaries.js";
import { range, shell } from "./scene.js";

const ROWS = getLeapSeconds().map(({ date, taiMinusUtc }) => `${Date.parse(date) / 1000 + 2208988800}\t${taiMinusUtc}`);
// The stamps and the hash of the IERS's list that expires on 2027-06-28.
const LIST = `# LEAP SECONDS
#$\t3992312697
#@\t4023129600
${ROWS.map((row) => `${row}\t# a date`).join("\n")}
#h\ta9bad145 84c31c70 758402aa b37bfd54 5923836a
`;

const wordsOf = (text) => createHash("sha1").update(text).digest("hex").match(/.{8}/g);

test("SHA-1 agrees with OpenSSL at every length up to three blocks", () => {
  for (const size of range(193))
    expect(sha1(LIST.slice(0, size))).toEqual(wordsOf(LIST.slice(0, size)).map((word) => parseInt(word, 16)));
});

test.each([
  ["as published", LIST],
  ["as Windows saves it", `\ufeff${LIST.replaceAll("\n", "\r\n").replaceAll("\t", "  ")}`],
  ["without comments", ROWS.join("\n")],
  ["with an expiry alone", `#@ 4023129600\n${ROWS.join("\n")}`],
])("a whole list is read %s", (_, text) => {
  expect(parseLeapSeconds(text)).toEqual(getLeapSeconds());
});

test("the words of a hash may lack their leading zeros", () => {
  const digits = (stamp) => `${stamp}4023129600${ROWS.join("").replaceAll("\t", "")}`;
  const stamp = range(100).find((each) => wordsOf(digits(each)).some((word) => word.startsWith("0")));
  const words = wordsOf(digits(stamp)).map((word) => word.replace(/^0+/, ""));
  expect(parseLeapSeconds(`#$ ${stamp}\n#@ 4023129600\n${ROWS.join("\n")}\n#h ${words.join(" ")}`)).toHaveLength(28);
});

test("a list that is cut at any byte after its first stamp is refused", () => {
  for (let size = LIST.indexOf("3992312697") + 1; size < LIST.length - 1; size++)
    expect(() => parseLeapSeconds(LIST.slice(0, size)), `${size} bytes`).toThrow("cut short");
});

test.each([
  ["a changed value", LIST.replace("\t37", "\t38"), "does not match its #h hash line"],
  ["a lost row", LIST.replace(`${ROWS[9]}\t# a date\n`, ""), "does not match its #h hash line"],
  ["a changed expiry", LIST.replace("4023129600", "4123129600"), "does not match its #h hash line"],
  ["an expiry, and too few rows", `#@ 4023129600\n${ROWS.slice(0, 22).join("\n")}`, "lacks a leap second"],
])("a list with %s is refused", (_, text, message) => {
  expect(() => parseLeapSeconds(text)).toThrow(message);
});

const TIMED = `${HEAD}times:
  T: { epoch: 1970-01-01T00:00:00, scale: tai, fields: [{ name: seconds, type: u32, tick: 1 }] }
packets:
  P: { extends: SpacePacket, fields: [{ name: t, type: T }] }
`;
const EXPIRY_TAI = 4023129600 - 2208988800 + 37;

test.each([
  ["decode early", false],
  ["decode late", true],
  ["decode late --jobs 2 --format parquet", true],
  ["encode late.jsonl", true],
])("whether %s warns of the list's expiry: %s", (args, warns) => {
  const at = (tai) => spacePacket({ apid: 1 }, new Bits().put(32, tai).bytes());
  const cwd = scratch({
    "t.yaml": TIMED,
    list: LIST,
    early: at(EXPIRY_TAI - 1),
    late: at(EXPIRY_TAI),
    "late.jsonl": '{"kind":"P","apid":1,"t":"2027-06-28T00:00:00Z"}',
  });
  const { status, stderr } = shell(`decom ${args} -d t.yaml --leap-seconds list --out out`, cwd);
  expect([status, stderr.includes("warning: list expired on 2027-06-28")], stderr).toEqual([0, warns]);
});

test("the command names a list that is cut short", () => {
  const cwd = scratch({ list: LIST.slice(0, LIST.indexOf(ROWS[22])), in: "" });
  expect(shell("decom decode in -d aqua --leap-seconds list", cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot read list: the list is cut short"),
  });
});
