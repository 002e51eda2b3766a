import { decodeUnmarked, markedEncoding } from "../../generator/source/decode-text.js";
import { withHead } from "../inputs/chunks.js";
import { Failure } from "../run/failure.js";

/** Room for the largest packet, written out as an array of bytes. */
const MAX_LINE_SIZE = 2 ** 27;

async function* asBytesOfUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | undefined | null;
  for await (const chunk of withHead(chunks, 2)) {
    if (decoder === undefined) {
      const encoding = markedEncoding(chunk);
      decoder = encoding === undefined ? null : new TextDecoder(encoding);
    }
    yield decoder === null ? Buffer.from(chunk) : Buffer.from(decoder.decode(chunk, { stream: true }));
  }
  // Half a character at the end must not vanish.
  if (decoder) yield Buffer.from(decoder.decode());
}

/**
 * The lines of a text in any of the encodings of `decodeText`, in batches. A last line that has no end is given only if
 * `takesLast` says so.
 */
export async function* readLines(
  chunks: AsyncIterable<Uint8Array>,
  takesLast: (line: string) => boolean = () => true,
): AsyncGenerator<string[]> {
  let pending: Buffer[] = [];
  let pendingSize = 0;
  let afterReturn = false;
  for await (const chunk of asBytesOfUtf8(chunks)) {
    const start = afterReturn && chunk[0] === 0x0a ? 1 : 0;
    const end = Math.max(chunk.lastIndexOf(0x0a), chunk.lastIndexOf(0x0d)) + 1;
    afterReturn = chunk.at(-1) === 0x0d;
    if (end > start) {
      yield decodeUnmarked(Buffer.concat([...pending, chunk.subarray(start, end)]))
        .split(/\r\n?|\n/)
        .slice(0, -1);
      [pending, pendingSize] = [[], 0];
    }
    pending.push(chunk.subarray(end));
    pendingSize += chunk.length - end;
    if (pendingSize > MAX_LINE_SIZE)
      throw new Failure(`a line has more than ${MAX_LINE_SIZE} bytes; JSON Lines has one packet on each line`);
  }
  if (pendingSize > 0) yield [decodeUnmarked(Buffer.concat(pending))].filter(takesLast);
}
