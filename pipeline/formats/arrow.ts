// Columns as Apache Arrow IPC: the file format, or for a pipe the stream format.

import * as aa from "apache-arrow";
import type {
  BytesColumn,
  Column,
  Columns,
  EnumColumn,
  ListColumn,
  StructColumn,
  ValueColumn,
} from "../../runtime/columns/column.js";
import type { ColumnSchema } from "../../runtime/columns/schema.js";
import type { TableFormat } from "../decoding/plan.js";
import { openWriter, textVector } from "./arrow-writers.js";
import { labelTexts, packFlags } from "./cells.js";

const PLAIN_TYPES = {
  bool: new aa.Bool(),
  uint8: new aa.Uint8(),
  int8: new aa.Int8(),
  uint16: new aa.Uint16(),
  int16: new aa.Int16(),
  uint32: new aa.Uint32(),
  int32: new aa.Int32(),
  uint64: new aa.Uint64(),
  int64: new aa.Int64(),
  float32: new aa.Float32(),
  float64: new aa.Float64(),
  time: new aa.TimestampNanosecond("UTC"),
  string: new aa.Utf8(),
  bytes: new aa.Binary(),
};

/** A field of the table, and what turns its column in each batch into Arrow's buffers. */
interface Encoder {
  readonly field: aa.Field;
  readonly encode: (column: Column, length: number) => aa.Data;
}

type Buffers = (column: Column, length: number) => object;

/** The type of an enum's column, and what makes its buffers. */
type EnumEncoding = (listed: readonly string[]) => [aa.DataType, Buffers];

/** In a stream, a batch with other labels than the last replaces the dictionary. */
function replacingBuffers(listed: readonly string[]): Buffers {
  let last: string[] = [];
  let dictionary: aa.Vector<aa.Utf8> | undefined;
  return (column) => {
    const texts = labelTexts(column as EnumColumn, listed);
    if (dictionary === undefined || texts.some((text, i) => text !== last[i])) dictionary = textVector((last = texts));
    return { dictionary, data: (column as EnumColumn).values };
  };
}

/** A file lets a dictionary grow but not change, so the codes that a batch brings are appended to it. */
function growingBuffers(listed: readonly string[]): Buffers {
  const indexes = new Map<string, number>();
  let dictionary: aa.Vector<aa.Utf8> | undefined;
  return (column) => {
    const texts = labelTexts(column as EnumColumn, listed);
    const added = [...new Set(texts)].filter((text) => !indexes.has(text));
    for (const text of added) indexes.set(text, indexes.size);
    if (dictionary === undefined || added.length > 0) {
      const more = textVector(added);
      dictionary = dictionary?.concat(more) ?? more;
    }
    const mapped = texts.map((text) => indexes.get(text)!);
    const { values } = column as EnumColumn;
    return {
      dictionary,
      data: mapped.every((index, i) => index === i) ? values : values.map((index) => mapped[index]!),
    };
  };
}

function typeOf(schema: ColumnSchema, enums: EnumEncoding): [aa.DataType, Buffers] {
  switch (schema.type) {
    case "enum":
      return enums(schema.labels);
    case "list": {
      const item = encoderOf({ ...schema.item, name: "item" }, enums);
      const buffers: Buffers = (column, length) => {
        const { offsets, items } = column as ListColumn;
        return { valueOffsets: offsets, child: item.encode(items, offsets[length]!) };
      };
      return [new aa.List(item.field), buffers];
    }
    case "struct": {
      const parts = schema.fields.map((each) => encoderOf(each, enums));
      const buffers: Buffers = (column, length) => ({
        children: parts.map(({ field, encode }) => encode((column as StructColumn).fields[field.name]!, length)),
      });
      return [new aa.Struct(parts.map(({ field }) => field)), buffers];
    }
    case "bool":
      return [PLAIN_TYPES.bool, (column) => ({ data: packFlags((column as ValueColumn<Uint8Array>).values) })];
    default:
      return [
        PLAIN_TYPES[schema.type],
        (column) => ({ data: (column as BytesColumn).values, valueOffsets: (column as BytesColumn).offsets }),
      ];
  }
}

function encoderOf(schema: ColumnSchema, enums: EnumEncoding): Encoder {
  const [type, buffers] = typeOf(schema, enums);
  const metadata = new Map(schema.unit === undefined ? [] : [["unit", schema.unit]]);
  const encode = (column: Column, length: number): aa.Data => {
    const { valid } = column;
    let nullCount = 0;
    if (valid !== undefined) for (let row = 0; row < length; row++) nullCount += 1 - valid[row]!;
    const nullBitmap = nullCount > 0 ? packFlags(valid!) : null;
    return aa.makeData({ type, length, nullCount, nullBitmap, ...buffers(column, length) } as never);
  };
  return { field: new aa.Field(schema.name, type, schema.nullable, metadata), encode };
}

export const arrow: TableFormat<Columns> = {
  // Dictionaries run on from batch to batch, so the rest is left to the thread that writes.
  keepsColumns: true,
  encode: (_schema, columns) => columns,
  open({ schema, metadata }, output) {
    let id = 0;
    const root = encoderOf({ name: "", type: "struct", nullable: false, fields: schema }, (listed) => [
      new aa.Dictionary(new aa.Utf8(), new aa.Int32(), id++),
      (output.isStream ? replacingBuffers : growingBuffers)(listed),
    ]);
    const table = new aa.Schema((root.field.type as aa.Struct).children, new Map(metadata));
    const writer = openWriter(table, output);
    return {
      add: (fields, length) =>
        writer.write(
          new aa.RecordBatch(table, root.encode({ valid: undefined, fields }, length) as aa.Data<aa.Struct>),
        ),
      finish: () => void writer.finish(),
    };
  },
};
