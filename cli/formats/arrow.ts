// Columns as Apache Arrow IPC: the file format, or on standard output the stream format.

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

/** The file format lets a dictionary grow but not change, so the codes that a batch brings are appended to it. */
function dictionaryBuffers(listed: readonly string[]): Buffers {
  const indexes = new Map<string, number>();
  let dictionary: aa.Vector<aa.Utf8> | undefined;
  return (column) => {
    const texts = labelTexts(column as EnumColumn, listed);
    const added = [...new Set(texts)].filter((text) => !indexes.has(text));
    for (const text of added) indexes.set(text, indexes.size);
    if (dictionary === undefined || added.length > 0) {
      const more = aa.vectorFromArray(added, new aa.Utf8());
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

function typeOf(schema: ColumnSchema, nextId: () => number): [aa.DataType, Buffers] {
  switch (schema.type) {
    case "enum":
      return [new aa.Dictionary(new aa.Utf8(), new aa.Int32(), nextId()), dictionaryBuffers(schema.labels)];
    case "list": {
      const item = encoderOf({ ...schema.item, name: "item" }, nextId);
      const buffers: Buffers = (column, length) => {
        const { offsets, items } = column as ListColumn;
        return { valueOffsets: offsets, child: item.encode(items, offsets[length]!) };
      };
      return [new aa.List(item.field), buffers];
    }
    case "struct": {
      const parts = schema.fields.map((each) => encoderOf(each, nextId));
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

function encoderOf(schema: ColumnSchema, nextId: () => number): Encoder {
  const [type, buffers] = typeOf(schema, nextId);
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

/** Hands a writer's bytes on as it makes them, where it would keep them for a reader. */
class Forwarder extends aa.AsyncByteQueue {
  readonly #forward: (bytes: Uint8Array) => void;

  constructor(forward: (bytes: Uint8Array) => void) {
    super();
    this.#forward = forward;
  }

  override write(value: unknown): void {
    this.#forward(value as Uint8Array);
  }
}

export const arrow: TableFormat<Columns> = {
  // Dictionaries run on from batch to batch, so the rest is left to the thread that writes.
  keepsColumns: true,
  encode: (_schema, columns) => columns,
  open({ schema, metadata }, output, streamed) {
    let id = 0;
    const root = encoderOf({ name: "", type: "struct", nullable: false, fields: schema }, () => id++);
    const table = new aa.Schema((root.field.type as aa.Struct).children, new Map(metadata));
    const writer = streamed ? new aa.RecordBatchStreamWriter() : new aa.RecordBatchFileWriter();
    writer.reset(new Forwarder((bytes) => output.add(bytes)), table);
    return {
      add: (fields, length) =>
        writer.write(
          new aa.RecordBatch(table, root.encode({ valid: undefined, fields }, length) as aa.Data<aa.Struct>),
        ),
      finish: () => void writer.finish(),
    };
  },
};
