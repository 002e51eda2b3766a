import { expect, test } from "vitest";
import { generate } from "../../../generator/generate.js";
import { DEMO } from "../../support/demo.js";
import { modelOf } from "../../support/dictionaries.js";
import { inFolder, typeErrors } from "../../support/typecheck.js";

const extra = `
      - { name: big, type: u64 }
      - { name: grid, type: i12, count: [2, 2] }
      - { name: flags, type: bool, count: 8 }
      - { name: maybe, type: u8, if: n > 0 }
  Other: { extends: Pus, when: { apid: [1, 2] }, fields: [{ name: scaled, type: u8, count: 2, lsb: 2 }] }
`;
const files = generate(modelOf(DEMO.trimEnd() + extra));

const CONSUMER = `
import { AocsMode, Decoder, Housekeeping, Other, type Packet, type Pus } from "./demo/index.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type Raw = ReturnType<typeof Housekeeping.decodeRaw>;
export const exact: [
  Same<Housekeeping["volts"], number>,
  Same<Housekeeping["quality"]["mode"], "SBM" | "NOM_FP" | number>,
  Same<Housekeeping["sequenceFlags"], "continuation" | "first" | "last" | "unsegmented">,
  Same<Housekeeping["big"], bigint>,
  Same<Housekeeping["grid"], readonly Int16Array[]>,
  Same<Housekeeping["flags"], readonly boolean[]>,
  Same<Housekeeping["maybe"], number | undefined>,
  Same<Other["scaled"], Float64Array>,
  Same<Raw["quality"]["spare1"], number>,
  Same<Packet["kind"], "Housekeeping" | "Other">,
  Same<Pus, Packet>,
  Same<typeof AocsMode.NOM_FP, 0x23>,
][number] extends true ? 1 : never = 1;

export function use(bytes: Uint8Array): void {
  const hk = Housekeeping.decode(bytes);
  Housekeeping.encode({ ...hk, volts: 1 });
  Housekeeping.encodeRaw(Housekeeping.decodeRaw(bytes));
  Other.encode({ apid: 1, service: 1, scaled: [2, 4] });
  for (const packet of new Decoder().push(bytes)) {
    if (packet.kind === "Housekeeping") packet.volts.toFixed();
    // @ts-expect-error
    packet.volts.toFixed();
  }
  // @ts-expect-error
  hk.volts = 1;
  // @ts-expect-error
  Housekeeping.encode({ ...hk, quality: { mode: "NOM", degraded: false } });
  // @ts-expect-error
  Other.encode({ service: 1, scaled: [2, 4] });
}
`;

test("the typings are exact, and refuse misuse", () => {
  expect(typeErrors([...inFolder("demo", files), ["consumer.ts", CONSUMER]])).toEqual([]);
  expect(
    typeErrors([...inFolder("demo", files), ["consumer.ts", CONSUMER.replace('["big"], bigint', '["big"], number')]]),
  ).toHaveLength(1);
});

test("hover text gives the description, unit, scaling, position and ICD reference", () => {
  const text = files.get("packets/housekeeping.ts").replace(/\s*\n\s*(\* ?(?!\/))?/g, " ");
  expect(text).toContain(
    "Main bus voltage.  Unit: V. Scaling: LSB 1/100, bias -5. `i12` at bit 72 (byte 9). */ declare readonly volts: number;",
  );
  expect(text).toContain(
    '`Quality` at bit 56 (byte 7). ICD: "S/C Quality", Table 3-7. */ declare readonly quality: Quality;',
  );
});
