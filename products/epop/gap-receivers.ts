// The output of GAP's receivers, joined across packets (ePOP-5024, section 5).

import { GapType, type Packet } from "../../generated/epop/index.js";
import * as novatel from "../../generated/novatel/index.js";
import { DecodeError, type Problem } from "../../runtime/index.js";
import type { NamedInput, ProductRun } from "../run.js";
import { describe, InstrumentReader } from "./packets.js";
import { TimeSpan } from "./times.js";

/** Takes the messages of one receiver. */
interface MessageSink {
  /** `message` is undefined if the checksum holds but the body is not as the dictionary has it. */
  add(bytes: Uint8Array, message: novatel.Packet | undefined): void;
  /** `stem` is the level 1 file's name, less its extension. */
  finish(stem: string): void;
}

function isIntact(bytes: Uint8Array): boolean {
  try {
    return novatel.OtherMessage.decode(bytes).kind === "OtherMessage";
  } catch (error) {
    if (error instanceof DecodeError) return false;
    throw error;
  }
}

class Receiver {
  readonly #number: number;
  readonly #sink: MessageSink;
  readonly #decoder: novatel.RawDecoder;
  readonly #arrivals = new TimeSpan();
  readonly #logged = new TimeSpan();
  /** What did not decode, by its offset in the receiver's output. */
  readonly #undecoded = new Map<number, Uint8Array>();
  #position = 0;
  #last: Packet | undefined;

  constructor(run: ProductRun, number: number, sink: MessageSink) {
    this.#number = number;
    this.#sink = sink;
    const onProblem = ({ code, message, bytes }: Problem): void => {
      const fate = bytes !== undefined && isIntact(bytes) ? "; its checksum holds, so level 1 keeps it" : "";
      run.report(code, `GAP receiver ${number}, by ${describe(this.#last!)}: ${message}${fate}`);
    };
    this.#decoder = new novatel.RawDecoder({ onProblem, onUndecoded: (bytes, at) => this.#undecoded.set(at, bytes) });
  }

  add(packet: Packet, data: Uint8Array): void {
    this.#last = packet;
    this.#arrivals.add(packet.wrapper?.time);
    this.#pass(this.#decoder.push(data));
  }

  #pass(messages: readonly novatel.RawPacket[]): void {
    for (const raw of [...messages, undefined]) {
      for (let bytes; (bytes = this.#undecoded.get(this.#position)) !== undefined; this.#position += bytes.length) {
        this.#undecoded.delete(this.#position);
        if (isIntact(bytes)) this.#sink.add(bytes, undefined);
      }
      if (raw === undefined) return;
      const type = novatel.packets[raw.kind];
      const bytes = type.encodeRaw(raw as never);
      const message = type.decode(bytes);
      this.#position += bytes.length;
      // The time of an ephemeris log is that of its broadcast, which may be hours before.
      if (message.time?.valid && message.timeStatus !== "SATTIME") this.#logged.add(message.time);
      this.#sink.add(bytes, message);
    }
  }

  finish(): void {
    this.#pass(this.#decoder.end());
    const { stamp } = this.#arrivals.start === undefined ? this.#logged : this.#arrivals;
    this.#sink.finish(`GAP_${stamp}_RCVR_${this.#number}`);
  }
}

/** Sorts the GAP packets of level 0 files by receiver, and passes each receiver's messages to a sink of its own. */
export class Receivers {
  readonly #run: ProductRun;
  readonly #open: (receiver: number) => MessageSink;
  readonly #reader: InstrumentReader;
  readonly #receivers = new Map<number, Receiver>();
  #measurement: { readonly id: number; readonly receiver: Receiver | undefined } | undefined;

  constructor(run: ProductRun, open: (receiver: number) => MessageSink) {
    this.#run = run;
    this.#open = open;
    this.#reader = new InstrumentReader(run, "GAP", (packet) => this.#add(packet));
  }

  read(inputs: readonly NamedInput[]): Promise<void> {
    return this.#reader.read(inputs);
  }

  #add(packet: Packet): void {
    if (!("data" in packet)) return;
    const { measurementId: id, data } = packet;
    if (id === this.#measurement?.id) {
      // A later segment has no type. If it seemed to start with one, those bytes are data too.
      const start = "zero" in packet ? [GapType[packet.packetType as GapType], packet.zero] : [];
      return this.#measurement.receiver?.add(packet, Buffer.concat([Uint8Array.from(start), data]));
    }
    if (packet.kind === "GapSegment")
      this.#run.report("unusable", `${describe(packet)} has no first packet to name its receiver, and is left out`);
    const receiver = packet.kind === "GapReceiverData" ? this.#receiver(packet.receiver) : undefined;
    this.#measurement = { id, receiver };
    receiver?.add(packet, data);
  }

  #receiver(number: number): Receiver {
    if (!this.#receivers.has(number)) this.#receivers.set(number, new Receiver(this.#run, number, this.#open(number)));
    return this.#receivers.get(number)!;
  }

  finish(): void {
    for (const [, receiver] of [...this.#receivers].sort(([a], [b]) => a - b)) receiver.finish();
  }
}
