// Columns as a Parquet file, with a row group for each batch.

import { ByteWriter } from "hyparquet-writer";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { Column, ListColumn, StructColumn } from "../../runtime/columns/column.js";
import type { ColumnSchema } from "../../runtime/columns/schema.js";
import type { TableFormat } from "../decoding/plan.js";
import { version } from "../code/version.js";
import { writeChunk, type ChunkMetadata, type FileMetadata } from "./parquet-chunk.js";
import type { Step } from "./parquet-levels.js";

type Element = FileMetadata["schema"][number];
type RowGroup = FileMetadata["row_groups"][number];

const MAGIC = Buffer.from("PAR1");
const THRIFT_STRUCT = 12;

function leafOf(type: Exclude<ColumnSchema["type"], "list" | "struct">): Omit<Element, "name"> {
  switch (type) {
    case "bool":
      return { type: "BOOLEAN" };
    case "float32":
      return { type: "FLOAT" };
    case "float64":
      return { type: "DOUBLE" };
    case "bytes":
      return { type: "BYTE_ARRAY" };
    case "enum":
    case "string":
      return { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
    case "time":
      // The values are in UTC. DuckDB cuts a column that says so to microseconds.
      return { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "NANOS" } };
    default: {
      const [bitWidth, isSigned] = [Number(/\d+/.exec(type)![0]), type.startsWith("int")];
      // The library writes the width of a logical INTEGER as a wrong Thrift type, which DuckDB refuses.
      return {
        type: bitWidth === 64 ? "INT64" : "INT32",
        converted_type: `${isSigned ? "INT" : "UINT"}_${bitWidth}` as "INT_8",
      };
    }
  }
}

function elementsOf(schema: ColumnSchema): Element[] {
  const own = { name: schema.name, repetition_type: schema.nullable ? "OPTIONAL" : "REQUIRED" } as const;
  if (schema.type === "struct")
    return [{ ...own, num_children: schema.fields.length }, ...schema.fields.flatMap(elementsOf)];
  if (schema.type !== "list") return [{ ...own, ...leafOf(schema.type) }];
  return [
    { ...own, num_children: 1, converted_type: "LIST", logical_type: { type: "LIST" } },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...elementsOf({ ...schema.item, name: "element" }),
  ];
}

function writeLeaves(
  writer: ByteWriter,
  length: number,
  above: readonly Step[],
  path: string[],
  schema: ColumnSchema,
  column: Column,
): ChunkMetadata[] {
  const steps = [...above, { schema, column }];
  if (schema.type === "list")
    return writeLeaves(writer, length, steps, [...path, "list", "element"], schema.item, (column as ListColumn).items);
  if (schema.type !== "struct")
    return [{ ...writeChunk(writer, steps, length), type: leafOf(schema.type).type!, path_in_schema: path }];
  return schema.fields.flatMap((field) =>
    writeLeaves(writer, length, steps, [...path, field.name], field, (column as StructColumn).fields[field.name]!),
  );
}

/** A row group whose offsets count from its own start. */
interface Encoded {
  readonly bytes: Uint8Array;
  readonly chunks: readonly ChunkMetadata[];
}

function placed({ chunks }: Encoded, offset: bigint, length: number): RowGroup {
  return {
    columns: chunks.map(({ data_page_offset: data, dictionary_page_offset: dictionary, ...chunk }) => ({
      file_offset: offset + (dictionary ?? data),
      meta_data: {
        ...chunk,
        data_page_offset: offset + data,
        ...(dictionary === undefined ? {} : { dictionary_page_offset: offset + dictionary }),
      },
    })),
    total_byte_size: chunks.reduce((sum, chunk) => sum + chunk.total_uncompressed_size, 0n),
    num_rows: BigInt(length),
  };
}

/** The footer around its list of row groups, and the bytes that `group` takes in that list. */
function footerParts(
  file: FileMetadata,
  group: RowGroup,
): { before: Uint8Array; entry: Uint8Array; after: Uint8Array } {
  const [without, within] = [[], [group]].map((groups) => {
    const writer = new ByteWriter();
    writeMetadata(writer, { ...file, row_groups: groups });
    return writer.getBytes().subarray(0, -4);
  }) as [Uint8Array, Uint8Array];
  // The first byte in which they differ holds the length of the list.
  const at = without.findIndex((byte, i) => byte !== within[i]);
  const after = without.subarray(at + 1);
  return { before: without.subarray(0, at), entry: within.slice(at + 1, within.length - after.length), after };
}

/** Row groups are built in one buffer, since growing a fresh one takes many copies. */
const scratch = new ByteWriter();

export const parquet: TableFormat<Encoded> = {
  keepsColumns: false,
  ownedBy: ({ bytes }) => bytes.buffer as ArrayBuffer,
  encode(fields, columns, length) {
    scratch.offset = scratch.index = 0;
    const root = { name: "", type: "struct", nullable: false, fields } as const;
    const chunks = writeLeaves(scratch, length, [], [], root, { valid: undefined, fields: columns });
    return { bytes: scratch.getBytes().slice(), chunks };
  },
  open({ schema, metadata }, output) {
    const file: FileMetadata = {
      version: 2,
      created_by: `decom version ${version()}`,
      schema: [{ name: "schema", num_children: schema.length }, ...schema.flatMap(elementsOf)],
      num_rows: 0n,
      row_groups: [],
      key_value_metadata: Array.from(metadata, ([key, value]) => ({ key, value })),
      metadata_length: 0,
    };
    // As objects, the entries of a long file would take ten times the memory.
    const entries: Uint8Array[] = [];
    let offset = BigInt(MAGIC.length);
    output.add(MAGIC);
    return {
      add(group, length) {
        entries.push(footerParts(file, placed(group, offset, length)).entry);
        output.add(group.bytes);
        offset += BigInt(group.bytes.length);
        file.num_rows += BigInt(length);
      },
      finish() {
        const { before, after } = footerParts(file, { columns: [], total_byte_size: 0n, num_rows: 0n });
        const footer = new ByteWriter();
        footer.appendBytes(before);
        footer.appendUint8((Math.min(entries.length, 15) << 4) | THRIFT_STRUCT);
        if (entries.length >= 15) footer.appendVarInt(entries.length);
        for (const bytes of [...entries, after]) footer.appendBytes(bytes);
        footer.appendUint32(footer.offset);
        footer.appendBytes(MAGIC);
        output.add(footer.getBytes());
      },
    };
  },
};
