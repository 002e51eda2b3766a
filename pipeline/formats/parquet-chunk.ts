// One leaf of one row group. hyparquet-writer would take it as JavaScript values, row by row, so its page is made here
// from the typed arrays, and the library compresses it and writes the headers.

import { ByteWriter } from "hyparquet-writer";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import type { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import type { BytesColumn, EnumColumn, ValueColumn } from "../../runtime/columns/column.js";
import { labelTexts, packFlags } from "./cells.js";
import { packDeltas } from "./parquet-deltas.js";
import { bitWidthOf, levelsOf, Runs, type Step } from "./parquet-levels.js";

export type FileMetadata = Parameters<typeof writeMetadata>[1];
export type ChunkMetadata = NonNullable<FileMetadata["row_groups"][number]["columns"][number]["meta_data"]>;

type Values = ValueColumn["values"];

/** The bytes of a page that are tried first, and the share of them that compression must save to be worth its time. */
const SAMPLE_SIZE = 2 ** 14;
const LEAST_SAVING = 0.1;

function bytesOf({ buffer, byteOffset, byteLength }: Values): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function gather(values: Values, present: readonly number[], count: number): Values {
  if (count === values.length) return values;
  const kept = new (values.constructor as new (length: number) => Values)(count);
  for (let i = 0, to = 0; i < present.length; to += present[i + 1]! - present[i]!, i += 2)
    kept.set(values.subarray(present[i], present[i + 1]) as never, to);
  return kept;
}

function appendSized(writer: ByteWriter, bytes: Uint8Array): void {
  writer.appendUint32(bytes.length);
  writer.appendBytes(bytes);
}

function blobsOf({ values, offsets }: BytesColumn, present: readonly number[]): Uint8Array {
  const page = new ByteWriter(values.length + offsets.length * 4);
  for (let i = 0; i < present.length; i += 2)
    for (let row = present[i]!; row < present[i + 1]!; row++)
      appendSized(page, values.subarray(offsets[row], offsets[row + 1]));
  return page.getBytes();
}

function indexesOf(values: Values, labels: number): Uint8Array {
  const bitWidth = Math.max(bitWidthOf(labels - 1), 1);
  const runs = new Runs(bitWidth);
  for (let i = 0; i < values.length; i++) runs.add(values[i] as number, 1);
  return Buffer.concat([Uint8Array.of(bitWidth), runs.finish()]);
}

/** The least and greatest value, which let a reader pass over a row group. Readers disagree on where NaN sorts. */
function boundsOf(values: Values): ChunkMetadata["statistics"] {
  if (values.length === 0) return {};
  let [min, max] = [values[0]!, values[0]!];
  for (let i = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value < min) min = value;
    else if (value > max) max = value;
    else if (value !== value) return {};
  }
  return { min_value: min === 0 ? -0 : min, max_value: max === 0 ? 0 : max };
}

function compress(page: Uint8Array): Uint8Array {
  const middle = page.length >>> 1;
  const sample = page.length > SAMPLE_SIZE * 4 ? page.subarray(middle, middle + SAMPLE_SIZE) : undefined;
  if (sample !== undefined && snappyCompress(sample).length > SAMPLE_SIZE * (1 - LEAST_SAVING)) return page;
  return snappyCompress(page);
}

/** Writes the leaf that `steps` lead to. The offsets that it gives are those of `writer`. */
export function writeChunk(
  writer: ByteWriter,
  steps: readonly Step[],
  length: number,
): Omit<ChunkMetadata, "type" | "path_in_schema"> {
  const { schema, column } = steps.at(-1)!;
  const { repetition, definition, count, present } = levelsOf(steps, length);
  const defined = present.reduce((sum, end, i) => sum + (i % 2 === 0 ? -end : end), 0);
  const start = writer.offset;
  let saved = 0;
  let bounds: ChunkMetadata["statistics"];
  let page: Uint8Array;
  let encoding: ChunkMetadata["encodings"][number] = schema.type === "enum" ? "RLE_DICTIONARY" : "PLAIN";
  if (schema.type === "bytes" || schema.type === "string") page = blobsOf(column as BytesColumn, present);
  else {
    const values = gather((column as ValueColumn).values, present, defined);
    if (schema.type === "enum") {
      const labels = labelTexts(column as EnumColumn, schema.labels);
      const plain = new ByteWriter();
      for (const label of labels) appendSized(plain, Buffer.from(label));
      const packed = snappyCompress(plain.getBytes());
      writePageHeader(writer, {
        type: "DICTIONARY_PAGE",
        uncompressed_page_size: plain.offset,
        compressed_page_size: packed.length,
        dictionary_page_header: { num_values: labels.length, encoding: "PLAIN" },
      });
      writer.appendBytes(packed);
      saved += plain.offset - packed.length;
      page = indexesOf(values, labels.length);
    } else if (schema.type === "bool") page = packFlags(values as Uint8Array);
    else {
      if (values.BYTES_PER_ELEMENT < 4) encoding = "DELTA_BINARY_PACKED";
      page = values.BYTES_PER_ELEMENT < 4 ? packDeltas(values as Uint16Array) : bytesOf(values);
      if (repetition.length === 0) bounds = boundsOf(values);
    }
  }

  const dataOffset = writer.offset;
  const packed = compress(page);
  const levelsSize = repetition.length + definition.length;
  writePageHeader(writer, {
    type: "DATA_PAGE_V2",
    uncompressed_page_size: levelsSize + page.length,
    compressed_page_size: levelsSize + packed.length,
    data_page_header_v2: {
      num_values: count,
      num_nulls: count - defined,
      num_rows: length,
      encoding,
      definition_levels_byte_length: definition.length,
      repetition_levels_byte_length: repetition.length,
      is_compressed: packed !== page,
    },
  });
  for (const bytes of [repetition, definition, packed]) writer.appendBytes(bytes);
  const size = writer.offset - start;
  return {
    encodings: schema.type === "enum" ? ["PLAIN", "RLE", encoding] : ["RLE", encoding],
    codec: "SNAPPY",
    num_values: BigInt(count),
    total_compressed_size: BigInt(size),
    total_uncompressed_size: BigInt(size + saved + page.length - packed.length),
    data_page_offset: BigInt(dataOffset),
    ...(dataOffset > start ? { dictionary_page_offset: BigInt(start) } : {}),
    statistics: { ...bounds, null_count: BigInt(count - defined) },
  };
}
