// Finds the CCSDS primary header at the start of a root container.

import type { Definition, Row } from "../draft.js";
import type { Findings } from "../findings.js";
import { PRIMARY_HEADER, PRIMARY_HEADER_BITS, spellsPrimaryHeader } from "../layout.js";
import type { Entries } from "./entries.js";
import type { Binding, Scope } from "./scope.js";
import type { Element } from "./xml.js";

function leavesOf(binding: Binding): Binding[] {
  return binding.members === undefined ? [binding] : [...binding.members.values()].flatMap(leavesOf);
}

/** The leading parameters, if they spell out the header field by field, alone or in aggregates. */
export function findHeader({ parameters }: Entries): Entries["parameters"] | undefined {
  const isPlain = ({ type, byteOrder, count, lsb, bias, polynomial, if: condition }: Row): boolean =>
    /^(u\d+|bool)$/.test(type ?? "") && (byteOrder ?? count ?? lsb ?? bias ?? polynomial ?? condition) === undefined;
  const leading: Entries["parameters"] = [];
  let end = 0;
  for (const each of parameters) {
    const { start, sizeBits, count } = each.value.binding.row;
    if (end >= PRIMARY_HEADER_BITS || start !== end || sizeBits === undefined || count !== undefined) break;
    leading.push(each);
    end += sizeBits;
  }
  const leaves = leading.flatMap(({ value }) => leavesOf(value.binding)).map(({ row }) => row);
  return end === PRIMARY_HEADER_BITS && leaves.every(isPlain) && spellsPrimaryHeader(leaves.map((row) => row.sizeBits))
    ? leading
    : undefined;
}

/** Gives the bindings by which the header's parameters mean the fields of `SpacePacket`. */
export function builtInBindings(header: Entries["parameters"], findings: Findings): Map<Element, Binding> {
  let next = 0;
  const rebind = ({ row, members }: Binding): Binding => {
    if (members !== undefined)
      return { row, path: "", members: new Map([...members].map(([name, member]) => [name, rebind(member)])) };
    const [path] = PRIMARY_HEADER[next++]!;
    if ((row.enum ?? row.limits) !== undefined && row.name !== path)
      findings.warn(
        "not-carried",
        row.at,
        "the built-in primary header stands for this field, without its labels or limits",
      );
    return { row, path };
  };
  return new Map(header.map(({ parameter, value }) => [parameter, rebind(value.binding)]));
}

/** The framing of a root whose header is cut up in another way, such as three words, but has the length in its place. */
export function lengthFraming({ fields, at }: Definition, { job }: Scope): { size: string } | undefined {
  const placed = (start: number, type: string): Row | undefined =>
    fields.find((row) => row.start === start && row.type === type && !row.byteOrder);
  const length = placed(32, "u16");
  if (length === undefined || !/len/i.test(length.name!) || placed(5, "u11") !== undefined) return undefined;
  if (!fields.some((row) => row.start! < 16 && /ap_?id|stream_?id|packet_?id|pkt_?id|msg_?id/i.test(row.name ?? "")))
    return undefined;
  job.findings.warn("assumed", at, `${length.name} is taken as the length field of a CCSDS primary header`);
  return { size: `raw(${length.name}) + 7` };
}
