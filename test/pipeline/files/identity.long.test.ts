// One file is one file, however it is named.

import { expect, test } from "vitest";
import { writeBbrL0 } from "../../../products/index.js";
import { join, spacePacket } from "../../support/bits.js";
import { jsonLines, scratch } from "../../support/cli.js";
import { HEAD } from "../../support/dictionaries.js";
import { contents, HK, hk, NO_CASE, shell } from "./scene.js";

const scene = () => {
  const cwd = scratch({
    "in.bin": hk(3),
    "nocase/pass.bin": hk(3),
    "main.yaml": HK.replace("[ccsds]", "[ccsds, part.yaml]"),
    "part.yaml": "decom: 1\nname: part\nenums: { Mode: { 0: OFF } }\n",
    "leap.list": "3692217600 37\n",
    "in.jsonl": '{"kind":"Hk","v":1}\n',
    "hk.csv": "name,type,bits\nv,uint,32\n",
    "irm.yaml": "vsa: [1, 2]\n",
    "no-case.cjs": NO_CASE,
    old: "before",
  });
  shell("ln in.bin hard; ln -s in.bin soft; ln -s z dangling; ln -s . here; ln old old-too", cwd);
  return cwd;
};

function expectRefusal(script, message) {
  const cwd = scene();
  const before = contents(cwd);
  const { status, stderr } = shell(script, cwd, script.includes("nocase") ? { NODE_OPTIONS: "-r ./no-case.cjs" } : {});
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(contents(cwd)).toEqual(before);
}

test.each([
  "decom decode - -d ccsds --out in.bin < in.bin",
  "decom decode /dev/stdin -d ccsds --rejects in.bin < in.bin",
  "decom decode in.bin -d ccsds --out hard",
  "decom decode soft -d ccsds --out here/in.bin",
  "decom decode in.bin -d ccsds --out new/../in.bin",
  "decom decode nocase/pass.bin -d ccsds --rejects nocase/PASS.BIN",
  "decom decode in.bin -d ccsds >> hard",
  "decom decode in.bin -d ccsds --out /dev/fd/3 3>> in.bin",
  "decom decode in.bin -d main.yaml --out part.yaml",
  "decom decode in.bin -d ccsds --leap-seconds leap.list --out leap.list",
  "decom encode - -d main.yaml --out in.jsonl < in.jsonl",
  "decom frames - -d aqua --link x-band --out in.bin < in.bin",
  "decom inspect in.bin >> in.bin",
  "decom inspect in.bin -d main.yaml --html part.yaml",
  "decom simulate -d main.yaml --out part.yaml",
  "decom export main.yaml --out part.yaml",
  "decom import - --apid 5 --packet Hk --name hk --out hk.csv < hk.csv",
  "decom check main.yaml --json >> part.yaml",
  "decom diff ccsds ccsds --sample in.bin >> in.bin",
  "decom product irm in.bin --calibration irm.yaml --out o >> irm.yaml",
])("an input is no output: %s", (script) => expectRefusal(script, "is an input too"));

test.each([
  "--out z --rejects ./z",
  "--out z --rejects here/z",
  "--out z --rejects dangling",
  "--out nocase/z --rejects nocase/Z",
  "--out old --rejects old-too",
  "--out old --rejects - >> old",
  "--rejects /dev/stdout | cat",
  "--out . --rejects AnyPacket.jsonl",
])("two outputs are not one file: %s", (args) =>
  expectRefusal(`decom decode in.bin -d ccsds ${args}`, "is given for two outputs"),
);

test("a page does not replace the report beside it", () => {
  expectRefusal("decom inspect in.bin --html old >> old", "is given for two outputs");
});

test("an input that > has emptied does not pass for one without packets", () => {
  expect(shell("decom decode in.bin -d ccsds > in.bin", scene()).status).toBe(2);
});

test("a device can serve twice, and a link is written through", () => {
  const cwd = scene();
  expect(shell("decom decode in.bin /dev/null -d ccsds --out /dev/null --rejects /dev/null", cwd).status).toBe(0);
  expect(shell("decom decode in.bin -d ccsds --out dangling && test -L dangling", cwd).status).toBe(0);
  expect(jsonLines(contents(cwd).z)).toHaveLength(3);
});

test.each([
  ["nocase", { "hk-2.csv": "kind,v\nHK,2\n", "hk.csv": "kind,v\nHk,1\n" }],
  ["plain", { "HK.csv": "kind,v\nHK,2\n", "Hk.csv": "kind,v\nHk,1\n" }],
])("the kinds Hk and HK get a file each in the folder %s", (folder, files) => {
  const kind = (name, apid) =>
    `  ${name}: { extends: SpacePacket, when: { apid: ${apid} }, fields: [{ name: v, type: u8 }] }\n`;
  const cwd = scratch({
    "two.yaml": `${HEAD}packets:\n${kind("Hk", 1)}${kind("HK", 2)}`,
    in: join(spacePacket({ apid: 2 }, [2]), spacePacket({ apid: 1 }, [1])),
    "no-case.cjs": NO_CASE,
  });
  const script = `decom decode in -d two.yaml --format csv --fields v --out ${folder}/`;
  const { status, stderr } = shell(script, cwd, { NODE_OPTIONS: "-r ./no-case.cjs" });
  expect([status, contents(`${cwd}/${folder}`)]).toEqual([0, files]);
  expect(stderr.includes("HK goes to nocase/HK-2.csv")).toBe(folder === "nocase");
});

test("a product does not replace its own input, from the command or from code", async () => {
  // The name of a product has the time at which it was made.
  const cwd = scratch({ "s.yaml": "creationTime: 2025-01-02T00:00:00Z" });
  const product = (input) => `decom product bbr-l0 ${input} --settings s.yaml --overwrite --out o`;
  const [block] = shell(`decom simulate -d earthcare-bbr --out - | ${product("-")}`, cwd).stdout.split("\n");
  const before = contents(cwd);
  expect(shell(product(`- < ${block}`), cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is an input too"),
  });
  const options = { out: `${cwd}/o`, overwrite: true, settings: `${cwd}/s.yaml` };
  await expect(writeBbrL0(`${cwd}/${block}`, options)).rejects.toThrow("is an input too");
  expect(contents(cwd)).toEqual(before);
});

test("generate does not remove a dictionary that lies among its files", () => {
  const cwd = scratch({ "out/test/hk.yaml": `# Its code starts with "// Generated by decom".\n${HK}` });
  const before = contents(cwd);
  expect([shell("decom generate out/test/hk.yaml --out out", cwd).status, contents(cwd)]).toEqual([2, before]);
});
