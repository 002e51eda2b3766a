// Feeds a decoder from iterables and Web Streams.

/** Chunks of bytes: a Node stream, a Web `ReadableStream`, or any iterable. */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array> | { getReader(): WebReader };

interface WebReader {
  read(): Promise<{ done: boolean; value?: Uint8Array | undefined }>;
  cancel(): Promise<void>;
}

interface Sink<Item> {
  enqueue(item: Item): void;
}

/** What a Web `TransformStream` is made from. */
export interface Transformer<Item> {
  transform(chunk: Uint8Array, sink: Sink<Item>): void;
  flush(sink: Sink<Item>): void;
}

async function* webChunks(reader: WebReader): AsyncGenerator<Uint8Array> {
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value!;
  } finally {
    await reader.cancel();
  }
}

export function chunksOf(source: ByteSource): AsyncIterable<Uint8Array> | Iterable<Uint8Array> {
  return "getReader" in source ? webChunks(source.getReader()) : source;
}

export function transformerOf<Item>(decoder: { push(chunk: Uint8Array): Item[]; end(): Item[] }): Transformer<Item> {
  return {
    transform: (chunk, sink) => decoder.push(chunk).forEach((item) => sink.enqueue(item)),
    flush: (sink) => decoder.end().forEach((item) => sink.enqueue(item)),
  };
}
