// Looking at the start of an input that comes in chunks.

export const GZIP_MAGIC: readonly number[] = [0x1f, 0x8b, 0x08];

/** The same chunks, the first of which has at least `size` bytes unless the whole input is shorter. */
export async function* withHead(chunks: AsyncIterable<Uint8Array>, size: number): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for await (const chunk of chunks) {
    const joined: Uint8Array = head?.length ? Buffer.concat([head, chunk]) : chunk;
    head = head !== undefined && joined.length < size ? joined : undefined;
    if (head === undefined) yield joined;
  }
  if (head?.length) yield head;
}
