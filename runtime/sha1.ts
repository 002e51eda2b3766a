const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** The five words of the SHA-1 (FIPS 180-4, 6.1) of ASCII text. It is here to find damage, not forgery. */
export function sha1(text: string): number[] {
  const message = new DataView(new ArrayBuffer(Math.ceil((text.length + 9) / 64) * 64));
  for (let i = 0; i < text.length; i++) message.setUint8(i, text.charCodeAt(i));
  message.setUint8(text.length, 0x80);
  message.setBigUint64(message.byteLength - 8, BigInt(text.length) * 8n);
  let hash = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0];
  const w = new Int32Array(80);
  for (let block = 0; block < message.byteLength; block += 64) {
    let [a = 0, b = 0, c = 0, d = 0, e = 0] = hash;
    for (let t = 0; t < 80; t++) {
      w[t] = t < 16 ? message.getInt32(block + 4 * t) : rotated(w[t - 3]! ^ w[t - 8]! ^ w[t - 14]! ^ w[t - 16]!, 1);
      const round = Math.floor(t / 20);
      const mixed = round === 0 ? (b & c) | (~b & d) : round === 2 ? (b & c) | (b & d) | (c & d) : b ^ c ^ d;
      const constant = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6][round]!;
      [a, b, c, d, e] = [(rotated(a, 5) + mixed + e + constant + w[t]!) | 0, a, rotated(b, 30), c, d];
    }
    hash = [a, b, c, d, e].map((word, i) => (hash[i]! + word) >>> 0);
  }
  return hash;
}
