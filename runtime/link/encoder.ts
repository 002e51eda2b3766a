import { ChannelEncoder } from "./channel-coding.js";
import { Codeblock } from "./codeblock.js";
import { concat } from "./concat.js";
import { FORMATS, NO_HEADER, ONLY_IDLE } from "./frame.js";
import { checkLink, HEADER_SIZE, markerOf, type Link } from "./link.js";
import { IDLE_APID, packetSize } from "./virtual-channel.js";

/** What every frame carries besides packets. */
export interface LinkEncoderOptions {
  /** The replay flag of AOS frames. */
  readonly replay?: boolean | undefined;
  /** As many bytes as the link's `insertZone`. Zeros by default. */
  readonly insertZone?: Uint8Array | undefined;
  /** 1 to 63 bytes for a secondary header of TM frames. */
  readonly secondaryHeader?: Uint8Array | undefined;
  /** Gives the operational control field of each frame. By default it is a CLCW with nothing to report. */
  readonly ocf?: (() => number) | undefined;
  /** The first count of each virtual channel. */
  readonly firstCount?: number | undefined;
  /** With `false`, WebAssembly is not even tried. The results are the same. */
  readonly webAssembly?: boolean | undefined;
}

/** Type 0, with COP-1 in effect. */
const QUIET_CLCW = 0x01000000;

interface Channel {
  readonly id: number;
  readonly zone: Uint8Array;
  used: number;
  pointer: number;
  count: number;
}

/** Puts packets into frames, and codes them as the link says. */
export class LinkEncoder {
  readonly #link: Link;
  readonly #options: LinkEncoderOptions;
  readonly #marker: Uint8Array;
  readonly #block: Codeblock;
  readonly #coding: ChannelEncoder;
  /** What follows the primary header: the insert zone, or the secondary header with its length. */
  readonly #inserted: Uint8Array;
  readonly #zoneStart: number;
  readonly #zoneSize: number;
  readonly #channels = new Map<number, Channel>();
  #masterCount = 0;
  readonly #frames: Uint8Array[] = [];

  /** Throws a `RangeError` if the link's keys and the options do not fit together. */
  constructor(link: Link, options: LinkEncoderOptions = {}) {
    checkLink(link);
    const { secondaryHeader, insertZone = new Uint8Array(link.insertZone ?? 0), firstCount = 0 } = options;
    if (insertZone.length !== (link.insertZone ?? 0))
      throw new RangeError(`the link's insert zone has ${link.insertZone ?? 0} bytes, not ${insertZone.length}`);
    if (secondaryHeader && (link.frame !== "tm" || secondaryHeader.length < 1 || secondaryHeader.length > 63))
      throw new RangeError("a secondary header is 1 to 63 bytes in a TM frame");
    if (options.replay && link.frame !== "aos") throw new RangeError("only AOS frames have a replay flag");
    if (!Number.isInteger(firstCount) || firstCount < 0 || firstCount >= FORMATS[link.frame].counts)
      throw new RangeError(`a frame count is 0 to ${FORMATS[link.frame].counts - 1}, not ${firstCount}`);
    this.#link = { ...link };
    this.#options = options;
    this.#marker = markerOf(link);
    this.#block = new Codeblock(link, options.webAssembly ?? true);
    this.#coding = new ChannelEncoder(link);
    this.#inserted = Uint8Array.from(secondaryHeader ? [secondaryHeader.length, ...secondaryHeader] : insertZone);
    this.#zoneStart = HEADER_SIZE + this.#inserted.length + (link.frame === "aos" ? 2 : 0);
    this.#zoneSize = this.#block.frame.length - this.#zoneStart - (link.ocf ? 4 : 0) - (link.fecf ? 2 : 0);
    if (this.#zoneSize < 1) throw new RangeError("the secondary header leaves no room for data");
  }

  /** Takes one space packet, and gives the bytes of the frames that it completes. */
  push(packet: Uint8Array, virtualChannel = 0): Uint8Array {
    const most = this.#link.frame === "aos" ? 62 : 7;
    if (!Number.isInteger(virtualChannel) || virtualChannel < 0 || virtualChannel > most)
      throw new RangeError(`a virtual channel for packets is 0 to ${most}, not ${virtualChannel}`);
    if (packet.length <= HEADER_SIZE || packet[0]! >> 5 !== 0 || packetSize(packet, 0) !== packet.length)
      throw new RangeError(`frames carry space packets, and these ${packet.length} bytes are not exactly one`);
    this.#add(packet, this.#channel(virtualChannel));
    return this.#take();
  }

  /** Gives the bytes of one fill frame. */
  fill(): Uint8Array {
    this.#send(this.#channel(FORMATS[this.#link.frame].idleChannel), new Uint8Array(this.#zoneSize), ONLY_IDLE);
    return this.#take();
  }

  /** Completes every frame that is begun with an idle packet, and gives their bytes. More packets may follow. */
  flush(): Uint8Array {
    for (const channel of this.#channels.values()) {
      if (channel.used === 0) continue;
      let size = this.#zoneSize - channel.used;
      while (size <= HEADER_SIZE) size += this.#zoneSize;
      const idle = new Uint8Array(size);
      const length = size - HEADER_SIZE - 1;
      idle.set([IDLE_APID >> 8, IDLE_APID & 0xff, 0xc0, 0, length >> 8, length & 0xff]);
      this.#add(idle, channel);
    }
    return this.#take();
  }

  #channel(id: number): Channel {
    let channel = this.#channels.get(id);
    if (channel !== undefined) return channel;
    const count = this.#options.firstCount ?? 0;
    this.#channels.set(
      id,
      (channel = { id, zone: new Uint8Array(this.#zoneSize), used: 0, pointer: NO_HEADER, count }),
    );
    return channel;
  }

  #add(packet: Uint8Array, channel: Channel): void {
    if (channel.pointer === NO_HEADER) channel.pointer = channel.used;
    for (let at = 0; at < packet.length;) {
      const part = packet.subarray(at, at + this.#zoneSize - channel.used);
      channel.zone.set(part, channel.used);
      channel.used += part.length;
      at += part.length;
      if (channel.used < this.#zoneSize) return;
      this.#send(channel, channel.zone, channel.pointer);
      channel.used = 0;
      channel.pointer = NO_HEADER;
    }
  }

  #send(channel: Channel, zone: Uint8Array, pointer: number): void {
    const { frame: kind, spacecraft = 0, ocf, randomized, size } = this.#link;
    const { bytes, view } = this.#block;
    if (kind === "aos") {
      view.setUint16(0, 0x4000 | (spacecraft << 6) | channel.id);
      view.setUint32(2, channel.count * 256 + (this.#options.replay ? 0x80 : 0));
      view.setUint16(this.#zoneStart - 2, pointer);
    } else {
      view.setUint16(0, (spacecraft << 4) | (channel.id << 1) | (ocf ? 1 : 0));
      view.setUint16(2, (this.#masterCount << 8) | channel.count);
      // The segment length identifier is 3 in a frame of packets.
      view.setUint16(4, (this.#inserted.length > 0 ? 0x8000 : 0) | 0x1800 | pointer);
    }
    bytes.set(this.#inserted, HEADER_SIZE);
    bytes.set(zone, this.#zoneStart);
    if (ocf) view.setUint32(this.#zoneStart + zone.length, this.#options.ocf?.() ?? QUIET_CLCW);
    channel.count = (channel.count + 1) % FORMATS[kind].counts;
    this.#masterCount = (this.#masterCount + 1) & 0xff;
    this.#block.seal();
    if (randomized) this.#block.randomize();
    const unit = new Uint8Array(size);
    unit.set(this.#marker);
    unit.set(bytes, this.#marker.length);
    this.#frames.push(this.#coding.push(unit));
  }

  #take(): Uint8Array {
    return concat(this.#frames.splice(0));
  }
}
