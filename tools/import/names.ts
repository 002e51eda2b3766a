// Identifiers for names that come from outside.

import { claim, fieldNameFault, typeNameFault, typeNamesOf } from "../../generator/text/naming.js";

/** Leaves room for a suffix within the language's limit. */
const MAX_LENGTH = 180;

/** The names that an imported dictionary gets from `ccsds`. */
export const BUILT_IN_NAMES: readonly string[] = ["SpacePacket", "PacketType", "SequenceFlags"];

interface Naming {
  readonly name: string;
  /** The original, where it differs. */
  readonly icd: string | undefined;
}

function identifier(original: string): string {
  return original
    .replace(/\W/gu, "_")
    .replace(/^(?=\d|$)/, "_")
    .slice(0, MAX_LENGTH);
}

export function claimFieldName(original: string, taken: Set<string>): Naming {
  const wanted = identifier(original);
  const name = claim(fieldNameFault(wanted) === undefined ? wanted : `${wanted}_`, taken, "_");
  return { name, icd: name === original ? undefined : original };
}

/** Generated code also exports `XRaw` and `XInput` for a definition `X`, so those are taken with it. */
export function claimTypeName(original: string, taken: Set<string>): Naming {
  const plain = identifier(original);
  const wanted = typeNameFault(plain) === undefined ? plain : `${plain}_`;
  let name = wanted;
  for (let n = 2; typeNamesOf(name).some((form) => taken.has(form)); n++) name = `${wanted}_${n}`;
  typeNamesOf(name).forEach((form) => taken.add(form));
  return { name, icd: name === original ? undefined : original };
}

export function dictionaryName(original: string): string {
  return original.replace(/[^\w-]/gu, "_").replace(/^(?![A-Za-z])/, "tm");
}
