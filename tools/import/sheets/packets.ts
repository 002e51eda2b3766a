// Tables as packets.

import { parse } from "node:path";
import { compareText, quote } from "../../../generator/diagnostics.js";
import { joinDocs, type Definition, type Job } from "../draft.js";
import { attempt, Fault, type Place } from "../findings.js";
import { arrange, PRIMARY_HEADER, PRIMARY_HEADER_BITS, spares } from "../layout.js";
import { claimTypeName } from "../names.js";
import { parseWhole, refuse, wholeOf } from "./cells.js";
import { COEFFICIENTS, LIMITS, SideTables } from "./conversions.js";
import { Fields } from "./fields.js";
import { splitHeader, type Placed } from "./header.js";
import type { SheetOptions } from "./options.js";
import { positionsOf, inferColumns, type Entry } from "./positions.js";
import { fold, type Cell, type Line, type Table } from "./tables.js";
import { typeOf, usesOrderCodes } from "./types.js";

/** CCSDSPy's names for the fields of the primary header, by which an array may be counted. */
const CCSDSPY_HEADER =
  "VERSION_NUMBER PACKET_TYPE SECONDARY_FLAG APID SEQUENCE_FLAG SEQUENCE_COUNT PACKET_LENGTH".split(" ");

/** What a list of packets says of one. */
interface Listing {
  readonly at: Place;
  readonly name: string;
  readonly apids: readonly number[];
  readonly sizeBits: number | undefined;
  readonly doc: string | undefined;
}

function kindOf(table: Table): "fields" | "packets" | "side" | undefined {
  const isNamed = table.has("name");
  if (table.has("apid") && (isNamed ? !table.has("packet", "type", "bits", "bit", "byte") : table.has("packet")))
    return "packets";
  const isStates = table.has("value") && table.has("label");
  if (isNamed && (table.has("bits", "bytes", "size", "bit") || (table.has("type") && !table.has("low") && !isStates)))
    return "fields";
  return table.has("name", "states") && (isStates || table.has("formula", "lsb", ...COEFFICIENTS, ...LIMITS))
    ? "side"
    : undefined;
}

function apidsOf(cells: readonly Cell[]): number[] {
  const lists = cells.map((cell) =>
    cell.text.split(/\s*[,;]\s+|;/).map((part) => {
      const text = /hex/i.test(cell.at.header!) && /^[\da-f]+$/i.test(part) ? `0x${part}` : part;
      const apid = wholeOf({ ...cell, text });
      return apid < 2048 ? apid : refuse(cell, "is not an APID, which is 0 to 2047");
    }),
  );
  const odd = lists.findIndex((list) => list.join() !== lists[0]!.join());
  return odd < 0
    ? (lists[0] ?? [])
    : refuse(cells[odd]!, `disagrees with the row's other APID, ${lists[0]!.join(", ")}; correct one`);
}

/** A file's name without its revision or date, so that a newer file gives the same names. */
function withoutRevision(name: string): string {
  return (
    name.replace(
      /([-_. ]+((v|ver|r|issue)[-_. ]?\d[\d.]*|rev[-_. ]?([a-z]|[\d.]+)|\d{8}|\d{6}|\d{4}-\d\d-\d\d|old|new|\(\d+\)))+$/i,
      "",
    ) || name
  );
}

class Sheets {
  readonly #options: SheetOptions;
  readonly #job: Job;
  readonly #sides = new SideTables();
  readonly #listings = new Map<string, Listing>();
  readonly #defined = new Map<string, Definition>();

  constructor(options: SheetOptions, job: Job) {
    this.#options = options;
    this.#job = job;
  }

  /** Reports a faulty cell and goes on, so that one run names them all. */
  readonly #guard = <T>(read: () => T): T | undefined =>
    attempt<T | undefined>(read, ({ at, message }) => this.#job.findings.error("bad-cell", at, message));

  #readListings(table: Table): void {
    for (const line of table.lines) {
      const name = (table.cell(line, "packet") ?? table.cell(line, "name"))?.text;
      const [bits, bytes] = [
        table.cell(line, "packetBits"),
        table.cell(line, "packetBytes") ?? table.cell(line, "bytes"),
      ].map((cell) => cell && parseWhole(cell.text));
      const apids = this.#guard(() => apidsOf(table.cells(line, "apid"))) ?? [];
      const doc = joinDocs(...table.cells(line, "doc").map(({ text }) => text));
      const sizeBits = Number(bits ?? (bytes ?? 0n) * 8n) || undefined;
      if (name !== undefined) this.#listings.set(fold(name), { at: table.rowPlace(line), name, apids, sizeBits, doc });
    }
  }

  #entriesOf(table: Table): Entry[] {
    const typed = table.lines.filter((line) => table.cell(line, "type"));
    const sizes = typed.map((line) => parseWhole((table.cell(line, "bits") ?? table.cell(line, "size"))?.text ?? ""));
    const orderCodes = usesOrderCodes(
      typed.map((line) => table.cell(line, "type")!.text),
      sizes,
    );
    const own =
      table.at.sheet === undefined && !this.#listings.has(fold(table.name)) ? withoutRevision(table.name) : table.name;
    let packet =
      this.#options.packet ??
      (this.#listings.get(fold(own)) ?? this.#listings.get(fold(own.replace(/^P_/, ""))))?.name ??
      own;
    let apid: string | undefined;
    let above: { name: string | undefined; more: Line[] } | undefined;
    return table.lines.flatMap((line) => {
      apid = table.cell(line, "apid")?.text ?? apid;
      packet = table.cell(line, "packet")?.text ?? packet;
      const cell = table.cell(line, "type");
      const isBare =
        cell === undefined &&
        (["bits", "bytes", "size", "bit", "byte", "word", "position", "offset"] as const).every(
          (role) => !table.cell(line, role),
        );
      const field = table.cell(line, "name")?.text;
      if (
        isBare &&
        above !== undefined &&
        (field ?? above.name) === above.name &&
        (table.cell(line, "value") ?? table.cell(line, "low"))
      ) {
        above.more.push(line);
        return [];
      }
      const first = line.cells.find(Boolean)!;
      if (
        isBare ||
        /^#(?!\d|[A-Z/0]+[!?]$|N\/A$)/.test(first) ||
        (cell === undefined && /^(sub)?totals?\b[^_]*$/i.test(first))
      ) {
        if (line.cells.filter(Boolean).length > 1 || !table.cell(line, "packet"))
          this.#job.findings.warn(
            "not-carried",
            table.rowPlace(line),
            "this row is taken as a heading or a remark, not a field",
          );
        return [];
      }
      const type = cell && this.#guard(() => typeOf(cell, orderCodes));
      const name =
        table.has("packet") || apid === undefined || this.#options.packet
          ? packet
          : `${packet}_${parseWhole(apid) ?? apid}`;
      above = { name: field, more: [] };
      return cell && !type ? [] : [{ line, more: above.more, packet: name, type }];
    });
  }

  #apidsOf(table: Table, name: string, rows: readonly Placed[], header: readonly Placed[]): readonly number[] {
    const chosen = [...(this.#options.apids ?? [])].find(([packet]) => packet === "" || fold(packet) === fold(name));
    if (chosen !== undefined) return [chosen[1]];
    const cells = rows.flatMap(({ entry }) => table.cells(entry.line, "apid"));
    if (cells.length > 0) return apidsOf(cells);
    const fixed = header.length === PRIMARY_HEADER.length ? table.cell(header[3]!.entry.line, "value") : undefined;
    const titled = /\bAPID\W+(\w+)/i.exec(table.title)?.[1];
    const inTitle = Number(parseWhole(titled ?? "") ?? NaN);
    return this.#listings.get(fold(name))?.apids ?? (fixed ? apidsOf([fixed]) : inTitle < 2048 ? [inTitle] : []);
  }

  #readPacket(table: Table, name: string, given: readonly Placed[]): void {
    const { findings, typeNames } = this.#job;
    const at = table.rowPlace(given[0]!.entry.line);
    const earlier = this.#defined.get(fold(name));
    if (earlier !== undefined)
      throw new Fault(at, `the packet ${quote(name)} is also in ${earlier.at.sheet ?? earlier.at.file}; keep one`);
    const isSpacePacket = this.#options.header !== "none";
    const { header, body } = splitHeader(table, given, this.#options, findings);
    const names = new Map(
      isSpacePacket ? PRIMARY_HEADER.map(([field], i) => [`CCSDS_${CCSDSPY_HEADER[i]}`, field]) : [],
    );
    if (header.length === PRIMARY_HEADER.length)
      header.forEach(({ entry }, i) => names.set(table.cell(entry.line, "name")?.text ?? "", PRIMARY_HEADER[i]![0]));
    const startBits = isSpacePacket ? PRIMARY_HEADER_BITS : 0;
    const fields = new Fields(table, names, startBits, this.#sides, this.#job);
    for (const { entry, position } of body) this.#guard(() => fields.add(entry, position));
    const apids = isSpacePacket ? this.#apidsOf(table, name, given, header) : [];
    const { rows, endBits } = findings.hasErrors ? { rows: [], endBits: undefined } : arrange(fields.rows, startBits);
    const stated = new Set(fields.rows);
    for (const row of rows) {
      if (!stated.has(row))
        findings.warn("mismatch", row.at, "no row has the bits before this one; they become a spare");
      else if (row.overlap) findings.warn("mismatch", row.at, "this row overlaps another; both are decoded");
    }
    const listing = this.#listings.get(fold(name));
    const agrees = endBits !== undefined && listing?.sizeBits === endBits;
    if (listing?.sizeBits !== undefined && endBits !== undefined && !agrees)
      findings.warn(
        "mismatch",
        listing.at,
        `${name} is listed with ${listing.sizeBits} bits, but its rows make ${endBits}`,
      );
    if (endBits !== undefined && endBits % 8 !== 0) {
      findings.warn("mismatch", at, `${name} ends within a byte, and is padded with a spare`);
      rows.push(...spares(8 - (endBits % 8), at));
    }
    this.#defined.set(fold(name), {
      at,
      ...claimTypeName(name, typeNames),
      doc: listing?.doc,
      extends: isSpacePacket ? "SpacePacket" : undefined,
      when: apids.length === 0 ? undefined : new Map([["apid", apids.map(BigInt)]]),
      size: agrees && endBits % 8 === 0 ? endBits / 8 : undefined,
      fields: rows,
    });
  }

  #readFields(table: Table): void {
    const entries = this.#entriesOf(table);
    if (entries.length === 0) return this.#job.findings.warn("left-out", table.at, "this table has no rows of fields");
    const wordBits = inferColumns(table, entries);
    if (!table.has("type"))
      this.#job.findings.warn(
        "assumed",
        table.at,
        'no column gives types, so every field is unsigned; if one does, give --column "HEADER=type"',
      );
    const byPacket = new Map<string, Entry[]>();
    for (const entry of entries)
      (byPacket.get(entry.packet) ?? byPacket.set(entry.packet, []).get(entry.packet)!).push(entry);
    for (const [name, own] of byPacket) {
      const positions = positionsOf(table, own, wordBits, this.#options, this.#guard);
      const placed = own.flatMap((entry, i) => (positions[i] === undefined ? [] : [{ entry, position: positions[i] }]));
      if (placed.length > 0) this.#guard(() => this.#readPacket(table, name, placed));
    }
  }

  #checkSelection(home: Place): void {
    const { findings } = this.#job;
    for (const name of this.#options.apids?.keys() ?? []) {
      if (name === "" ? this.#defined.size > 1 : !this.#defined.has(fold(name)))
        findings.error(
          "bad-file",
          home,
          name === ""
            ? "there are several packets, so give each APID as --apid NAME=N"
            : `--apid names ${quote(name)}, which is not a packet`,
        );
    }
    for (const { at, name, when, extends: parent } of this.#defined.values()) {
      if (when !== undefined || parent === undefined) continue;
      if (this.#defined.size === 1)
        findings.warn("assumed", at, `${name} has no APID, so every packet decodes as it; give --apid to choose one`);
      else
        findings.error(
          "bad-file",
          at,
          `${name} has no APID; give --apid ${name}=N, or import a list of packets with it`,
        );
    }
    for (const [key, { at }] of this.#listings)
      if (!this.#defined.has(key)) findings.warn("left-out", at, "no table has the fields of this packet");
  }

  read(tables: readonly Table[]): void {
    const { findings, draft } = this.#job;
    const ofKind = (kind: ReturnType<typeof kindOf>): Table[] => tables.filter((table) => kindOf(table) === kind);
    const [listings, sides, layouts, others] = [ofKind("packets"), ofKind("side"), ofKind("fields"), ofKind(undefined)];
    for (const table of listings) this.#readListings(table);
    for (const table of sides) this.#sides.add(table);
    for (const table of layouts) this.#guard(() => this.#readFields(table));
    for (const { at, headers } of others) {
      const found = headers.filter(Boolean).slice(0, 8).map(quote).join(", ");
      const message = `no header row names the fields and their types or sizes${found && ` (found ${found})`}; say what columns hold with --column "HEADER=name" and the like`;
      if (headers.length === 0 && layouts.length > 0) continue;
      if (at.sheet === undefined || layouts.length === 0) findings.error("bad-file", at, message);
      else findings.warn("not-carried", at, `this sheet is left out: ${message}`);
    }
    if (findings.hasErrors) return;
    this.#checkSelection(tables[0]!.at);
    this.#sides.reportUnused(this.#job);
    for (const at of [...listings, ...sides, ...layouts].flatMap((table) => table.unread))
      findings.warn(
        "not-carried",
        at,
        `the column ${quote(at.header!)} is not used; if it matters, say what it holds with --column`,
      );
    // By name, so that the order of files and sheets does not show in the YAML.
    for (const packet of [...this.#defined.values()].sort((a, b) => compareText(a.name, b.name)))
      draft.packets.push(packet);
  }
}

/** Adds the packets of some tables to the draft. Lists of packets, states, conversions and limits serve them all. */
export function importSheets(tables: readonly Table[], options: SheetOptions, job: Job): void {
  new Sheets(options, job).read(tables);
  const files = new Set(tables.map(({ at }) => at.file));
  if (files.size === 1) job.draft.name ??= withoutRevision(parse([...files][0]!).name);
}
