import { expect, test } from "vitest";
import { hex, spacePacket } from "../support/bits.js";
import { decom, scratch } from "../support/cli.js";
import { HEAD } from "../support/dictionaries.js";

const DICTIONARY = `${HEAD}
stream: { prefix: 1 }
packets:
  Command: { extends: SpacePacket, when: { apid: 1 }, fields: [{ name: code, type: u8 }] }
  Reset: { extends: Command, when: { code: 9 } }
  HeaterOn: { embedded: true, fields: [{ name: code, type: u8, const: 1 }] }
  Timed: { extends: SpacePacket, when: { apid: 2 }, fields: [{ name: command, type: HeaterOn }] }
  Wide: { extends: SpacePacket, when: { apid: 3 }, fields: [{ name: x, type: u64 }] }
  Floats: { extends: SpacePacket, when: { apid: 4 }, fields: [{ name: x, type: f64, count: rest }] }
  Text: { extends: SpacePacket, when: { apid: 5 }, fields: [{ name: x, type: string, length: rest }] }
`;

test("a line that would decode as something else is refused, with its number and the reason", () => {
  const cwd = scratch({ "t.yaml": DICTIONARY });
  const cases = [
    ['{"kind":"Timed","command":{"kind":"HeaterOff"}}', 'Timed.command.kind at bit 48: is "HeaterOff"'],
    ['{"kind":"Timed","command":[]}', "Timed.command at bit 48: an array is not an object"],
    ['{"kind":"Command","code":9}', "Command: these values would decode as Reset"],
    ['{"kind":"Reset","k\\u0069nd":"Command","code":1}', 'the key "kind" is given twice'],
    ['{"kind":"Wide","x":9007199254740993}', "x is too large for a JSON number; write its digits in quotes"],
    ['{"kind":"Floats","x":[1,1e400]}', "x[1] is too large for a JSON number"],
    ['{"kind":"Floats","x":{"length":1,"0":1}}', "x must be an array"],
    ['{"kind":"Text","x":"a\\u0000b"}', 'Text.x at bit 48: "a\\u0000b" has a NUL'],
  ];
  const { status, stdout, stderr } = decom("encode - -d t.yaml -o -", {
    cwd,
    input: cases.map(([line]) => line).join("\n"),
  });
  expect([status, stdout]).toEqual([1, ""]);
  cases.forEach(([, message], i) => expect(stderr).toContain(`:${i + 1}: ${message}`));

  const good = [
    '{"kind":"Wide","x":"9007199254740993"}',
    '{"command":{"kind":"HeaterOn"},"kind":"Timed"}',
    '{"x":"\\"x\\":{\\\\","kind":"Text"}',
  ];
  expect([...decom("encode - -d t.yaml -o -", { cwd, input: good.join("\n") }).bytes]).toEqual([
    ...[0, ...spacePacket({ apid: 3 }, hex("0020000000000001"))],
    ...[0, ...spacePacket({ apid: 2 }, [1])],
    ...[0, ...spacePacket({ apid: 5 }, Buffer.from('"x":{\\'))],
  ]);

  const header = { version: 0, packetType: 0, hasSecondaryHeader: 0, apid: 1, sequenceFlags: 3, sequenceCount: 0 };
  const raw = (code) =>
    decom("encode - -d t.yaml -o - --raw", {
      cwd,
      input: JSON.stringify({ kind: "Command", prefix: "00", ...header, code }),
    });
  expect([...raw(8).bytes]).toEqual([0, ...spacePacket({ apid: 1 }, [8])]);
  expect(raw(9)).toMatchObject({ status: 1, stderr: expect.stringContaining("would decode as Reset") });
});
