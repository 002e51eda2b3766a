import { epop, words } from "../dictionary/epop-bytes.js";
import { Bits, join } from "../support/bits.js";
import { ramp } from "../support/values.js";

const rri = (number, data) => epop("RRI", join(new Bits().put(24, number % 2 ** 24).bytes(), new Uint8Array(11), data));

/** Sample `i` of stream `s`, from 0, is minus `100 s + i + 1`. */
export const data = (number) => rri(number, words(ramp(116, 0).map((n) => -(100 * (n % 4) + Math.floor(n / 4) + 1))));

export const testRamp = (number) => rri(number, words(ramp(116, 0).map((n) => Math.floor(n / 4) + 1)));

/** Four sync packets. A steps linearly from 1000 to 1300 and B logarithmically from 2000 to 3500, each dwelling 2 counts. */
export function syncs(first, { sweepA = 1, gain = 0 } = {}) {
  return ramp(4, 0).map((i) => {
    const bits = new Bits()
      .add(Buffer.from("RRISYNC"))
      .put(8, i + 1)
      .put(16, gain, 1, 2, 1)
      .put(8, 0, 1);
    bits.put(8, sweepA, 1).put(32, 1000, 1300, 100).put(16, 2).put(8, 2, 0).put(32, 2000, 3500, 100).put(16, 2, 7);
    return rri(first + i, join(bits.bytes(), new Uint8Array(180)));
  });
}

/** At this rate a dwell is one packet. */
export const SETTINGS = `
gain: { 0: Low, 1: Medium, 2: High }
antennaConfiguration: { 1: Dipole }
sweep: { 0: Fixed Frequency, 1: Linear Sweep, 2: Logarithmic Sweep }
bandwidthKhz: { 0: 5, 1: 30 }
dataFormat: { 0x07: I1Q1I3Q3 }
hertzPerCount: 10
dwellSecondsPerCount: 0.005
sampleRate: 2900
samples: signed
millivoltsPerCount: { Low: 2, Medium: 1, High: 0.5 }
`;
