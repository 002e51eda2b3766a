// From checked packets to pieces of output. This is the part of decoding that threads share.

import type { EnumColumn } from "../../runtime/columns/column.js";
import { Memory } from "../../runtime/columns/memory.js";
import { openRow, PLACE_SIZE, type Rows } from "../../runtime/columns/rows.js";
import { kindColumn, schemaOf, selectColumns, type ColumnSchema } from "../../runtime/columns/schema.js";
import { readerOf, Table, type ColumnTypes } from "../../runtime/columns/table.js";
import { offer, withdraw } from "../../runtime/simd/stage.js";
import { csvTable } from "../formats/csv.js";
import { objectWriter } from "../formats/json.js";
import { selectShapes } from "../formats/shapes.js";
import { TextBuffer } from "../formats/text-buffer.js";
import { version } from "../code/version.js";
import { textOpener, type Opener } from "./destination.js";
import { byTime } from "./filters.js";
import { isColumnar, type Piece, type Plan, type TableFormat } from "./plan.js";

const NEWLINE = 0x0a;

export interface Converter {
  readonly types: ColumnTypes;
  readonly convert: (rows: Rows) => Piece[];
  readonly opener: Opener;
}

function toText({ format, kinds, raw, fields, timeScales, apart }: Plan, types: ColumnTypes): Converter {
  const shapes = selectShapes(types.metadata, kinds, raw, fields);
  const shared = format === "csv" && !apart ? csvTable(shapes, timeScales, fields) : undefined;
  const tables = new Map(
    format === "csv"
      ? [...shapes].map((entry) => [entry[0], shared ?? csvTable(new Map([entry]), timeScales, fields)])
      : [],
  );
  const buffers = new Map(
    (apart ? kinds : kinds.slice(0, 1)).map((kind) => [kind, { kind, out: new TextBuffer(), length: 0 }]),
  );
  const writers = types.kinds.map(({ type }) => {
    const own = shapes.get(type.kind);
    if (own === undefined) return undefined;
    const write = tables.get(type.kind)?.rows.get(type.kind) ?? objectWriter(own, timeScales);
    return { buffer: buffers.get(apart ? type.kind : kinds[0]!)!, read: raw ? type.readRaw : type.read, write };
  });
  const convert = (rows: Rows): Piece[] => {
    const r = readerOf(rows);
    for (const buffer of buffers.values()) buffer.length = 0;
    offer(r.view, 0, rows.bytes.length);
    for (let row = 0; row < rows.length; row++) {
      const { buffer, read, write } = writers[rows.places[row * PLACE_SIZE + 3]!]!;
      write(buffer.out, read(openRow(r, rows, row)));
      buffer.out.byte(NEWLINE);
      buffer.length++;
    }
    withdraw();
    return [...buffers.values()].flatMap(({ kind, out, length }) => {
      if (length === 0) return [];
      const data = out.takeBytes();
      return { kind, length, data, owned: data.buffer as ArrayBuffer };
    });
  };
  return { types, convert, opener: textOpener((kind) => (format === "csv" ? `${tables.get(kind)!.header}\n` : "")) };
}

function unitsOf(schema: readonly ColumnSchema[], prefix = ""): [path: string, unit: string][] {
  return schema.flatMap((column): [string, string][] => {
    if (column.type === "list") return unitsOf([column.item], prefix);
    if (column.type === "struct") return unitsOf(column.fields, `${prefix}${column.name}.`);
    return column.unit === undefined ? [] : [[prefix + column.name, column.unit]];
  });
}

function toTables({ kinds, raw, fields, timeScales }: Plan, types: ColumnTypes, format: TableFormat): Converter {
  const { name, document, revision, layoutHash } = types.metadata;
  const schemas = new Map(
    kinds.map((kind) => {
      const all = schemaOf(types.metadata, kind, raw);
      return [kind, fields === undefined ? all : selectColumns(all, fields)];
    }),
  );
  const setting = { memory: new Memory(!format.keepsColumns), scales: timeScales };
  const withKind = (kind: string): ColumnSchema[] => [kindColumn(kind), ...schemas.get(kind)!];
  const convert = (rows: Rows): Piece[] => {
    const { length } = rows;
    if (length === 0) return [];
    setting.memory.release();
    const type = types.kinds[rows.places[3]!]!;
    const { kind } = type.type;
    const same: EnumColumn = { valid: undefined, values: new Int32Array(length), labels: [kind] };
    const columns = { kind: same, ...new Table(rows, schemas.get(kind)!, setting).fill(type, raw) };
    const data = format.encode(withKind(kind), columns, length);
    return [{ kind, length, data, owned: format.ownedBy?.(data) }];
  };
  const opener: Opener = (kind, output) => {
    const schema = withKind(kind);
    const units = JSON.stringify(Object.fromEntries(unitsOf(schema)));
    const about = {
      version: version(),
      dictionary: name,
      document,
      revision,
      layoutHash,
      kind,
      values: raw ? "raw" : "engineering",
      units,
    };
    const metadata = Object.entries(about).flatMap(([key, value]) =>
      value === undefined ? [] : [[`decom.${key}`, value] as const],
    );
    return format.open({ schema, metadata: new Map(metadata) }, output);
  };
  return { types, convert, opener };
}

export async function loadConverter(plan: Plan): Promise<Converter> {
  const { columnTypes } = (await import(new URL("columns.js", plan.code).href)) as { columnTypes: ColumnTypes };
  const converter = !isColumnar(plan.format)
    ? toText(plan, columnTypes)
    : toTables(
        plan,
        columnTypes,
        plan.format === "arrow"
          ? (await import("../formats/arrow.js")).arrow
          : (await import("../formats/parquet.js")).parquet,
      );
  if (plan.timeFilter === undefined) return converter;
  const filter = byTime(plan.timeFilter, columnTypes, plan.timeScales);
  return { ...converter, convert: (rows) => converter.convert(filter(rows)) };
}
