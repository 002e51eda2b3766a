import { expect, test } from "vitest";
import { Simulator } from "../../../tools/simulate/simulator.js";
import { hex, toHex } from "../../support/bits.js";
import { build, compileText, HEAD, modelOf } from "../../support/dictionaries.js";
import { decodeAll } from "../../support/streams.js";

const records = (group, trailer = "u8") => `
packets:
  Record:
    abstract: true
    framing: { size: size }
    group: ${group}
    fields: [{ name: sync, type: u16, const: 0xEB90 }, { name: size, type: u8 }, { name: id, type: u8 }]
    trailer: [{ name: tail, type: ${trailer} }]
  Head: { extends: Record, when: { tag: 1 }, fields: [{ name: tag, type: u8 }, { name: value, type: u16 }] }
  More: { extends: Record, fallback: true, fields: [{ name: rest, type: bytes, length: rest }] }
`;

test("a group's data can run from a byte up to the trailer, whatever fields lie there", () => {
  const { Decoder } = build(records("{ same: id, data: 4 }"));
  const bytes = hex("eb900807 01aabb ff  eb900707 ccdd ff  eb900507 ff  eb900608 ee ff");
  const { groups, problems } = decodeAll(Decoder, bytes, { groups: true });
  expect([groups.map(({ data }) => toHex(data)), problems]).toEqual([["01aabbccdd", "ee"], []]);
});

test.each([
  [records("{ same: id, data: 5 }"), "byte 5 is past the 4 bytes"],
  [records("{ same: id, data: 4 }", "u4"), "the trailer is not whole bytes"],
])("data that cannot be cut out is an error (%#)", (text, message) => {
  const { dictionary, diagnostics } = compileText(HEAD + text);
  expect(dictionary).toBeUndefined();
  expect(diagnostics.map((each) => each.message)).toContainEqual(expect.stringContaining(message));
});

test("without sequence flags, the simulator does not repeat a group's first packet to fill its count", () => {
  const model = modelOf(HEAD + records("{ count: 3, first: id == 0, data: 4 }"));
  expect([...new Simulator(model, 1).next(model.packets[0])]).toHaveLength(1);
});
