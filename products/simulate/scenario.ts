/** Gives the packets of one kind's turn. */
export type Turn = (kind: string) => Iterable<Uint8Array>;

export const START_MS: number = Date.UTC(2025, 0, 1);

/**
 * For a built-in dictionary that has products, reshapes `random`'s packets into input that those can use.
 * It gives only packets of `kinds`.
 */
export async function withScenario(dictionary: string, kinds: readonly string[], random: Turn): Promise<Turn> {
  if (dictionary === "earthcare-bbr") return (await import("./bbr.js")).bbrScenario(random);
  if (dictionary === "epop") return (await import("./epop.js")).epopScenario(kinds, random);
  return random;
}
