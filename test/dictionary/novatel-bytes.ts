import { Bits, join } from "../support/bits.js";

export const little = (width, ...values) => new Bits().little(width, ...values).bytes();
export const f32 = (...values) => new Uint8Array(Float32Array.from(values).buffer);
export const f64 = (...values) => new Uint8Array(Float64Array.from(values).buffer);

export function crc32(bytes) {
  let register = 0;
  for (const byte of bytes) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = (register >>> 1) ^ (register & 1 ? 0xedb88320 : 0);
  }
  return register >>> 0;
}

export function message(id, body, { type = 2, timeStatus = 180, milliseconds = 420261250 } = {}) {
  const header = new Bits().put(8, 0xaa, 0x44, 0x12, 28).little(16, id).put(8, type, 0x40).little(16, body.length, 513);
  header.put(8, 139, timeStatus).little(16, 1687).little(32, milliseconds, 0x80000801).little(16, 0x5103, 3153);
  const bytes = join(header.bytes(), body);
  return join(bytes, little(32, crc32(bytes)));
}
