import { note, quote, type Reporter } from "../diagnostics.js";
import type { Dictionary, Named } from "../model/model.js";

/** A struct or packet `X` also exports `XRaw` and `XInput`, which no other definition may be called. */
export function checkExportedNames({ enums, structs, packets }: Dictionary, reporter: Reporter): void {
  const all: Named[] = [...enums, ...structs, ...packets, ...packets.flatMap((packet) => packet.ancestors)];
  const byName = new Map(all.map((each) => [each.name, each]));
  for (const owner of [...structs, ...packets]) {
    for (const clash of ["Raw", "Input"].flatMap((suffix) => byName.get(owner.name + suffix) ?? [])) {
      const message = `${quote(clash.name)} is also the name of a type that is generated for ${owner.name}; rename one`;
      reporter.error("duplicate-name", clash.at, message, note(owner.at, `${owner.name} is declared here`));
    }
  }
}
