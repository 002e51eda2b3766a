// Bytes from a socket, until the sender closes it or the user interrupts.

import { createSocket } from "node:dgram";
import { connect, isIPv6 } from "node:net";
import { stopOnSignal } from "./signals.js";
import { counted, describeFailure, Failure, tell } from "./status.js";

const LOOPBACK = "127.0.0.1";
/** TCP holds its sender back from here on. */
const PAUSE_SIZE = 2 ** 18;
/** UDP cannot, so beyond this datagrams are dropped and counted. */
const MAX_QUEUED_SIZE = 2 ** 26;
/** Roughly what a queued datagram takes beyond its bytes. */
const CHUNK_OVERHEAD = 256;
const RECEIVE_BUFFER_SIZE = 2 ** 23;

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: "nothing is listening there",
  EADDRINUSE: "another program has that port",
  EADDRNOTAVAIL: "that is not an address of this machine",
  ENOTFOUND: "there is no such host",
  EACCES: "permission denied",
};

/** What has arrived and is not yet decoded. */
class Queue {
  size = 0;
  ended = false;
  failure: unknown;
  readonly #chunks: Uint8Array[] = [];
  #wake = (): void => undefined;

  add(chunk: Uint8Array): void {
    this.#chunks.push(chunk);
    this.size += chunk.length + CHUNK_OVERHEAD;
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
  close(): void;
}

function receiveTcp(host: string, port: number, queue: Queue): Receiver {
  let connected = false;
  const socket = connect({ host, port }, () => (connected = true))
    .on("data", (chunk: Uint8Array) => {
      queue.add(chunk);
      if (queue.size >= PAUSE_SIZE) socket.pause();
    })
    .on("end", () => queue.end())
    .on("error", (error) => {
      // What came before a broken connection is still worth its files.
      if (connected) tell(`decom: the connection broke: ${describeFailure(error)}`);
      queue.end(connected ? undefined : error);
    });
  return { resume: () => socket.resume(), close: () => socket.destroy() };
}

function receiveUdp(host: string, port: number, queue: Queue): Receiver {
  let [dropped, open] = [0, true];
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4")
    .on("message", (datagram) => (queue.size < MAX_QUEUED_SIZE ? queue.add(datagram) : dropped++))
    .on("error", (error) => queue.end(error));
  socket.bind(port, host, () => {
    try {
      socket.setRecvBufferSize(RECEIVE_BUFFER_SIZE);
    } catch {
      // The system allows no more than its default.
    }
    tell(`Listening on udp://${isIPv6(host) ? `[${host}]` : host}:${socket.address().port}. Ctrl-C ends the input.`);
  });
  const close = (): void => {
    if (!open) return;
    open = false;
    socket.close();
    if (dropped > 0) tell(`decom: dropped ${counted(dropped, "datagram")} that came faster than the output was taken`);
  };
  return { resume: () => undefined, close };
}

/** `tcp://host:port` connects, and `udp://host:port` listens. Without a host, both keep to this machine. */
export async function* readLive(address: string): AsyncGenerator<Uint8Array> {
  const [, protocol, bracketed, named, port] =
    /^(tcp|udp):\/\/(?:\[([^\]]+)\]|([^:/[\]]*)):(\d{1,5})\/?$/i.exec(address) ?? [];
  if (protocol === undefined || Number(port) > 65535)
    throw new Failure(`cannot read ${address}: write tcp://host:port or udp://[host]:port, with a port up to 65535`);
  const queue = new Queue();
  const receive = protocol.toLowerCase() === "tcp" ? receiveTcp : receiveUdp;
  const receiver = receive(bracketed ?? (named || LOOPBACK), Number(port), queue);
  const forget = stopOnSignal(() => {
    receiver.close();
    queue.end();
  });
  try {
    for (let chunk = await queue.take(); chunk !== undefined; chunk = await queue.take()) {
      yield chunk;
      receiver.resume();
    }
  } finally {
    forget();
    receiver.close();
  }
  if (queue.failure === undefined) return;
  const reason = REASONS[(queue.failure as NodeJS.ErrnoException).code ?? ""] ?? describeFailure(queue.failure);
  throw new Failure(`cannot read ${address}: ${reason}`);
}
