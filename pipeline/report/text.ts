import { escapeInvisible } from "../../generator/text/naming.js";

/** Text from a dictionary, a packet or a file name, cut to `most` characters and with nothing invisible in it. */
export function shown(text: string, most = 200): string {
  return escapeInvisible(text.length > most ? `${text.slice(0, most)}…` : text);
}

export function grouped(count: number): string {
  return count.toLocaleString("en-US");
}

/** Such as `1,024 packets`. */
export function amount(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}
