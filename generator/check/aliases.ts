import { note, quote, type Reporter } from "../diagnostics.js";
import { fieldsOf } from "../model/members.js";
import type { Dictionary } from "../model/model.js";
import { fieldNameFault } from "../text/naming.js";

/** An alias is a property like any other, so it must be a name, and no other field's. */
export function checkAliases(dictionary: Dictionary, reporter: Reporter): void {
  const { structs, packets } = dictionary;
  for (const fields of [
    ...structs.map((struct) => struct.fields),
    ...packets.map((packet) => fieldsOf(packet, dictionary)),
  ]) {
    const taken = new Map(fields.map((field) => [field.name, field]));
    for (const field of fields) {
      for (const alias of field.aliases) {
        const [fault, other] = [fieldNameFault(alias), taken.get(alias)];
        if (fault !== undefined) reporter.error("bad-name", field.at, `the alias ${quote(alias)} ${fault}`);
        else if (other === undefined) taken.set(alias, field);
        else
          reporter.error(
            "duplicate-name",
            field.at,
            `the alias ${quote(alias)} is already a name of ${quote(other.name)}; remove it`,
            note(other.at, `${quote(other.name)} is declared here`),
          );
      }
    }
  }
}
