import type { Turn } from "./turn.js";

/**
 * For a built-in dictionary that has products, reshapes `random`'s packets into input that those can use.
 * It gives only packets of `kinds`.
 */
export async function withScenario(dictionary: string, kinds: readonly string[], random: Turn): Promise<Turn> {
  if (dictionary === "earthcare-bbr") return (await import("./bbr.js")).bbrScenario(random);
  if (dictionary === "epop") return (await import("./epop.js")).epopScenario(kinds, random);
  return random;
}
