import { softBiasOf, SOFT_AMPLITUDE } from "../../runtime/link/channel-coding.js";
import type { Link } from "../../runtime/link/link.js";
import { seeded } from "./random.js";

/** The value that a standard normal variable exceeds with a probability of up to 1/2 (Abramowitz and Stegun, 26.2.23). */
function upperQuantile(probability: number): number {
  const t = Math.sqrt(-2 * Math.log(probability));
  return t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}

/**
 * A channel that gets the share `errorRate` of a link's symbols wrong, in place. Hard symbols are flipped, and soft
 * ones get as much Gaussian noise as changes that many signs.
 */
export function noisyChannel(link: Link, errorRate: number, seed: number): (symbols: Uint8Array) => Uint8Array {
  if (errorRate === 0) return (symbols) => symbols;
  const random = seeded(seed);
  const bias = softBiasOf(link);
  const sigma = SOFT_AMPLITUDE / Math.max(upperQuantile(errorRate), 1e-6);
  const goodRun = (): number => Math.floor(Math.log(1 - random()) / Math.log1p(-errorRate));
  let next = goodRun();
  return (symbols) => {
    if (bias === undefined) {
      for (; next < symbols.length * 8; next += 1 + goodRun()) symbols[Math.floor(next / 8)]! ^= 0x80 >> (next % 8);
      next -= symbols.length * 8;
      return symbols;
    }
    for (let i = 0; i < symbols.length; i++) {
      const noise = sigma * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
      symbols[i] = Math.min(Math.max(Math.floor((symbols[i]! ^ bias) + noise), 0), 255) ^ bias;
    }
    return symbols;
  };
}
