// Where the bytes of an output go, if not to a draft. Each write is whole, or fails.

import { closeSync, fstatSync, openSync, writeFileSync } from "node:fs";
import { isatty } from "node:tty";

/** The standard descriptors that are terminals. One that has been closed no longer answers as a terminal, so they are asked at the start. */
export const TERMINALS: readonly number[] = [0, 1, 2].filter((descriptor) => isatty(descriptor));

export interface Sink {
  /** Waits for a slow reader. */
  write(pieces: readonly Uint8Array[]): Promise<void> | void;
  close(): Promise<void> | void;
}

/** Whether a write failed only because nobody reads any more: `head` has seen enough, or the terminal was closed. */
export class ReaderGone extends Error {}

function translated(error: unknown, descriptor: number): Error {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EPIPE" || (code === "EIO" && TERMINALS.includes(descriptor)) ? new ReaderGone() : (error as Error);
}

function descriptorSink(descriptor: number, close: () => void): Sink {
  const write = (pieces: readonly Uint8Array[]): void => {
    try {
      for (const piece of pieces) writeFileSync(descriptor, piece);
    } catch (error) {
      throw translated(error, descriptor);
    }
  };
  return { write, close };
}

/** A device or a named pipe, which cannot be replaced and so is written as it is. */
export function deviceSink(path: string): Sink {
  const descriptor = openSync(path, "w");
  return descriptorSink(descriptor, () => closeSync(descriptor));
}

/** A network drive may report a lost write only when the file is closed. The descriptor is not ours to close, so a second one is. */
function closeTwin(descriptor: number): void {
  let twin: number;
  try {
    twin = openSync(`/dev/fd/${descriptor}`, "r");
  } catch {
    return;
  }
  closeSync(twin);
}

function streamSink(descriptor: 1 | 2): Sink {
  const stream = descriptor === 1 ? process.stdout : process.stderr;
  // Each write is told of its own failure.
  if (stream.listenerCount("error") === 0) stream.on("error", () => undefined);
  const write = (pieces: readonly Uint8Array[]): Promise<void> =>
    new Promise((resolve, reject) => {
      let left = pieces.length;
      if (left === 0) resolve();
      for (const piece of pieces)
        stream.write(piece, (error) => (error ? reject(translated(error, descriptor)) : --left === 0 && resolve()));
    });
  return { write, close: () => undefined };
}

/** A descriptor that the process was given, which is written where it stands, as `>>` needs. */
export function inheritedSink(descriptor: number): Sink {
  const stats = fstatSync(descriptor);
  // Node's own stream for a file takes a write that was cut short for a whole one.
  if (stats.isFile()) return descriptorSink(descriptor, () => closeTwin(descriptor));
  const mayWait = stats.isFIFO() || stats.isSocket() || isatty(descriptor) || process.platform === "win32";
  if (mayWait && (descriptor === 1 || descriptor === 2)) return streamSink(descriptor);
  // A pipe that is opened again waits for its reader, whatever its other users have asked for.
  return mayWait && !stats.isSocket()
    ? deviceSink(`/dev/fd/${descriptor}`)
    : descriptorSink(descriptor, () => undefined);
}
