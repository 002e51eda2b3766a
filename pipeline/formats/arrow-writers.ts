// The library's IPC writers, changed where DuckDB or Polars could not read what they write.

import * as aa from "apache-arrow";
import type { Output } from "../outputs/output.js";

/** Hands a writer's bytes on as it makes them, where it would keep them for a reader. */
class Forwarder extends aa.AsyncByteQueue {
  readonly #output: Pick<Output, "add">;

  constructor(output: Pick<Output, "add">) {
    super();
    this.#output = output;
  }

  override write(value: unknown): void {
    this.#output.add(value as Uint8Array);
  }
}

/**
 * Polars refuses a dictionary that comes in parts, and Flechette one that comes after its rows. So a file has each once,
 * at its head, and that is written again if one has grown by the end.
 */
class FileWriter extends aa.RecordBatchFileWriter {
  readonly #output: Output;
  #headSize = 0;
  #last: aa.RecordBatch | undefined;

  constructor(output: Output) {
    super();
    this.#output = output;
  }

  /** A file is a whole stream between two marks. The library has the schema in the footer only. */
  protected override _writeSchema(schema: aa.Schema): this {
    return super._writeSchema(schema)._writeMessage(aa.Message.from(schema));
  }

  protected override _writeDictionaries(batch: aa.RecordBatch): this {
    if (this.#last === undefined) this.#headSize = super._writeDictionaries(batch)._position;
    this.#last = batch;
    return this;
  }

  protected override _writeFooter(schema: aa.Schema): this {
    const dictionaries = [...(this.#last?.dictionaries ?? [])];
    if (dictionaries.some(([id, texts]) => texts !== this._seenDictionaries.get(id))) {
      const pieces: Uint8Array[] = [];
      const head = new FileWriter(this.#output);
      head.reset(new Forwarder({ add: (bytes) => void pieces.push(bytes as Uint8Array) }), schema);
      for (const [id, texts] of dictionaries)
        head._writeDictionaryBatch(textVector([...(texts as aa.Vector<aa.Utf8>)] as string[]).data[0]!, id);
      this._dictionaryBlocks = head._dictionaryBlocks;
      for (const block of this._recordBatchBlocks) block.offset += head._position - this.#headSize;
      this.#output.replaceHead(this.#headSize, Buffer.concat(pieces));
    }
    return super._writeFooter(schema);
  }
}

export function textVector(texts: readonly string[]): aa.Vector<aa.Utf8> {
  return aa.vectorFromArray(texts, new aa.Utf8());
}

/** A writer of the file format, or of the stream format for an output that is read while it is written. */
export function openWriter(schema: aa.Schema, output: Output): aa.RecordBatchWriter {
  const writer = output.isStream ? new aa.RecordBatchStreamWriter() : new FileWriter(output);
  return writer.reset(new Forwarder(output), schema);
}
