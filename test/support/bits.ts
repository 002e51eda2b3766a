// Lays out test packets one bit at a time. It shares no code with the product.

export class Bits {
  text = "";

  get length() {
    return this.text.length;
  }

  /** Appends integers of `width` bits, in two's complement if negative. */
  put(width, ...values) {
    for (const value of values) {
      const big = BigInt(value);
      if (big >= 1n << BigInt(width) || big < -(1n << BigInt(width - 1)))
        throw new Error(`${value} does not fit ${width} bits`);
      this.text += BigInt.asUintN(width, big).toString(2).padStart(width, "0");
    }
    return this;
  }

  /** Appends little-endian integers of whole bytes. */
  little(width, ...values) {
    for (const value of values) this.add(new Bits().put(width, value).bytes().reverse());
    return this;
  }

  add(bytes) {
    for (const byte of bytes) this.put(8, byte);
    return this;
  }

  /** The bytes, with the last one padded with zeros. */
  bytes() {
    return Uint8Array.from(this.text.match(/.{1,8}/g) ?? [], (byte) => parseInt(byte.padEnd(8, "0"), 2));
  }
}

export function hex(text) {
  return Uint8Array.from(Buffer.from(text.replace(/\s/g, ""), "hex"));
}

export function toHex(bytes) {
  return Buffer.from(bytes).toString("hex");
}

export function join(...parts) {
  return Uint8Array.from(Buffer.concat(parts.map((part) => Uint8Array.from(part))));
}

/** CRC-16 of CCSDS and PUS, as a shift register. */
export function crc16(bytes) {
  let register = 0xffff;
  for (const byte of bytes) {
    for (let bit = 7; bit >= 0; bit--) {
      const feedback = (register >> 15) ^ ((byte >> bit) & 1);
      register = ((register << 1) & 0xffff) ^ (feedback ? 0x1021 : 0);
    }
  }
  return register;
}

export function withCrc16(bytes) {
  return join(bytes, new Bits().put(16, crc16(bytes)).bytes());
}

/** A primary header (CCSDS 133.0-B-2, 4.1.3) and `data`. With `crc`, a CRC-16 follows and is counted in the length. */
export function spacePacket({ apid, count = 0, flags = 3, secondary = 0, type = 0, version = 0, crc = false }, data) {
  const header = new Bits().put(3, version).put(1, type, secondary).put(11, apid).put(2, flags).put(14, count);
  const packet = join(header.put(16, data.length + (crc ? 2 : 0) - 1).bytes(), data);
  return crc ? withCrc16(packet) : packet;
}
