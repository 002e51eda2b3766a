import { expect, test } from "vitest";
import { decom, scratch } from "../support/cli.js";

const commands = [...decom("--help", { cwd: "." }).stdout.matchAll(/^ {2}([a-z]+) \[options\]/gm)].map(
  (match) => match[1],
);

test("the help lists the commands", () => {
  expect(commands).toEqual(expect.arrayContaining(["check", "generate", "decode", "encode", "inspect", "simulate"]));
});

test.each(commands)("%s --help has an example", (command) => {
  expect(decom(`${command} --help`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(new RegExp(`Examples?:\n.*decom ${command} `)),
  });
});

test.each([
  ["decod in.bin", "Did you mean decode?"],
  ["decode in.bin", "--dictionary"],
  ["decode in.bin -d aqa", 'did you mean "aqua"?'],
  ["decode in.bin -d none.yaml", "cannot read none.yaml: no such file"],
  ["decode none.bin -d aqua", "cannot read none.bin: no such file"],
  ["decode . -d aqua", "it is a folder"],
  ["decode in.bin -d aqua --format xml", "Allowed choices"],
  ["decode in.bin -d aqua --packet ModisDai", 'did you mean "ModisDay"?'],
  ["decode in.bin -d aqua --fields tim", 'did you mean "time"?'],
  ["decode in.bin -d aqua --time-scale Nope=utc", 'no time called "Nope"'],
  ["decode in.bin -d aqua --out in.bin/out", "in.bin/out: part of the path is not a folder"],
  ["decode in.bin -d aqua --rejects=", "the name of an output is empty"],
  ["check none.yaml", "cannot read none.yaml"],
  ["generate aqua --out gen --check --watch", "cannot be used with"],
  ["simulate -d aqua --count -1 --out x", "whole number"],
])("decom %s is a wrong call", (args, message) => {
  const { status, stdout, stderr } = decom(args, { cwd: scratch({ "in.bin": "" }) });
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});
