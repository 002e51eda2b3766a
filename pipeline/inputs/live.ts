// Bytes from a socket, until the sender closes it or the caller stops it.

import { createSocket } from "node:dgram";
import { connect, isIPv6 } from "node:net";
import { setImmediate } from "node:timers/promises";
import { counted, describeFailure, Failure } from "../run/failure.js";
import { droppedBySystem } from "./udp-drops.js";

/** The caller's part in a live input. */
export interface Listening {
  /** Is called as the input opens. The input ends, with no failure, once what it gives has resolved. */
  readonly untilStopped?: () => Promise<void>;
  /** Is told the address that datagrams are awaited on. */
  readonly onListening?: (address: string) => void;
}

const LOOPBACK = "127.0.0.1";
/** TCP holds its sender back from here on. */
const PAUSE_SIZE = 2 ** 18;
/** UDP cannot, so beyond this datagrams are dropped and counted. */
const MAX_QUEUED_SIZE = 2 ** 26;
/** Roughly what a queued datagram takes beyond its bytes. */
const CHUNK_OVERHEAD = 256;
const RECEIVE_BUFFER_SIZE = 2 ** 23;
/** More than the system holds for a socket, so a sender that never pauses cannot put off the end. */
const MAX_DRAINED_SIZE = 4 * RECEIVE_BUFFER_SIZE;

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there",
  ECONNRESET: "the connection was reset",
  ETIMEDOUT: "the connection timed out",
  EADDRINUSE: "another program has that port",
  EADDRNOTAVAIL: "that is not an address of this machine",
  ENOTFOUND: "there is no such host",
  EACCES: "permission denied",
};

/** What has arrived and is not yet decoded. */
class Queue {
  size = 0;
  /** The size of all that has ever arrived. */
  arrived = 0;
  ended = false;
  failure: unknown;
  readonly #chunks: Uint8Array[] = [];
  #wake = (): void => undefined;

  add(chunk: Uint8Array): void {
    this.#chunks.push(chunk);
    this.size += chunk.length + CHUNK_OVERHEAD;
    this.arrived += chunk.length + CHUNK_OVERHEAD;
    this.#wake();
  }

  end(failure?: unknown): void {
    this.ended = true;
    this.failure ??= failure;
    this.#wake();
  }

  /** What has come, in one chunk so that a backlog is decoded at full speed. Undefined at the end. */
  async take(): Promise<Uint8Array | undefined> {
    while (this.#chunks.length === 0 && !this.ended) await new Promise<void>((resolve) => (this.#wake = resolve));
    let [count, size] = [0, 0];
    while (count < this.#chunks.length && size < PAUSE_SIZE) size += this.#chunks[count++]!.length;
    this.size -= size + count * CHUNK_OVERHEAD;
    return count === 0 ? undefined : Buffer.concat(this.#chunks.splice(0, count));
  }
}

interface Receiver {
  resume(): void;
  /** Ends the queue too. */
  close(): void;
}

function receiveTcp(host: string, port: number, queue: Queue): Receiver {
  // As a stream, the socket would hold bytes of its own while it is paused, and drop them at a reset.
  const callback = (size: number, buffer: Uint8Array): boolean => {
    queue.add(Buffer.from(buffer.subarray(0, size)));
    return queue.size < PAUSE_SIZE;
  };
  // EPIPE is a reset that came after the sender had ended its data in good order.
  const end = (error?: NodeJS.ErrnoException | null): void =>
    queue.end(error?.code === "EPIPE" ? undefined : (error ?? undefined));
  const socket = connect({ host, port, allowHalfOpen: true, onread: { buffer: Buffer.alloc(2 ** 16), callback } })
    // A reset that comes with the last bytes is reported as an end. A write of no bytes then fails, and sends nothing.
    .on("end", () => socket.write(new Uint8Array(0), end))
    .on("error", end);
  return { resume: () => socket.resume(), close: () => (socket.destroy(), queue.end()) };
}

function receiveUdp(host: string, port: number, queue: Queue, { onListening }: Listening): Receiver {
  let [dropped, open] = [0, true];
  let bound: number | undefined;
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4")
    .on("message", (datagram) => (queue.size < MAX_QUEUED_SIZE ? queue.add(datagram) : dropped++))
    .on("error", (error) => queue.end(error));
  socket.bind(port, host, () => {
    try {
      socket.setRecvBufferSize(RECEIVE_BUFFER_SIZE);
    } catch {
      // The system allows no more than its default.
    }
    bound = socket.address().port;
    onListening?.(`udp://${isIPv6(host) ? `[${host}]` : host}:${bound}`);
  });
  const close = (): void => {
    if (!open) return;
    open = false;
    if (bound !== undefined) dropped += droppedBySystem(bound, isIPv6(host));
    socket.close();
    const loss = `dropped ${counted(dropped, "datagram")} that came faster than the output was taken`;
    queue.end(dropped > 0 ? new Error(loss) : undefined);
  };
  return { resume: () => undefined, close };
}

/** Takes in what the system has already received, and closes. */
async function drain(receiver: Receiver, queue: Queue): Promise<void> {
  const most = queue.arrived + MAX_DRAINED_SIZE;
  for (let before = -1; before < queue.arrived && queue.arrived < most && !queue.ended;) {
    before = queue.arrived;
    receiver.resume();
    // Sockets are read between one turn of the event loop and the next.
    await setImmediate();
    await setImmediate();
  }
  receiver.close();
}

/**
 * `tcp://host:port` connects, and `udp://host:port` listens. Without a host, both keep to this machine. If the connection
 * breaks or datagrams are dropped, it gives all that came and then throws.
 */
export async function* readLive(address: string, listening: Listening): AsyncGenerator<Uint8Array> {
  const [, protocol, bracketed, named, port] =
    /^(tcp|udp):\/\/(?:\[([^\]]+)\]|([^:/[\]]*)):(\d{1,5})\/?$/i.exec(address) ?? [];
  if (protocol === undefined || Number(port) > 65535)
    throw new Failure(`cannot read ${address}: write tcp://host:port or udp://[host]:port, with a port up to 65535`);
  const queue = new Queue();
  const receive = protocol.toLowerCase() === "tcp" ? receiveTcp : receiveUdp;
  const receiver = receive(bracketed ?? (named || LOOPBACK), Number(port), queue, listening);
  void listening.untilStopped?.().then(() => drain(receiver, queue));
  try {
    for (let chunk = await queue.take(); chunk !== undefined; chunk = await queue.take()) {
      yield chunk;
      receiver.resume();
    }
  } finally {
    receiver.close();
  }
  if (queue.failure === undefined) return;
  throw new Error(REASONS[(queue.failure as NodeJS.ErrnoException).code ?? ""] ?? describeFailure(queue.failure));
}
