import { note, quote, type Reporter } from "../diagnostics.js";
import { isSpare } from "../model/fields.js";
import { fieldsOf } from "../model/members.js";
import type { Dictionary, Field } from "../model/model.js";

/** The columns that a packet's table has beside its fields. */
const OWN_COLUMNS = ["kind", "extraBytes", "padBits", "floatBits"];
const HARM = "only in case, so DuckDB and other readers that ignore case mix up their columns";

function checkFields(fields: readonly Field[], own: readonly string[], reporter: Reporter): void {
  const taken = new Map<string, Field>();
  for (const field of fields.filter((each) => !isSpare(each))) {
    const folded = field.name.toLowerCase();
    const [column, other] = [own.find((name) => name.toLowerCase() === folded), taken.get(folded)];
    const differs = `${quote(field.name)} differs from`;
    if (column !== undefined && column !== field.name)
      reporter.warn("name-case", field.at, `${differs} decom's own column ${quote(column)} ${HARM}; rename it`);
    else if (other === undefined) taken.set(folded, field);
    else if (other.name !== field.name)
      reporter.warn(
        "name-case",
        field.at,
        `${differs} ${quote(other.name)} ${HARM}; rename one`,
        note(other.at, `${quote(other.name)} is declared here`),
      );
  }
}

/** Warns of fields whose columns a reader of tables cannot tell apart. A time is one column, whatever its counters are called. */
export function checkLetterCase(dictionary: Dictionary, reporter: Reporter): void {
  for (const { fields, clock } of dictionary.structs) if (clock === undefined) checkFields(fields, [], reporter);
  for (const packet of dictionary.packets) checkFields(fieldsOf(packet, dictionary), OWN_COLUMNS, reporter);
}
