import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { decode } from "fast-png";
import { wrapped } from "../dictionary/epop-bytes.js";
import { scratch } from "../support/cli.js";

/** Makes a product from packets, and gives its problems and a way to read its files by the ends of their names. */
export async function make(write, packets, options = {}) {
  const problems = [];
  const out = join(scratch(), "out");
  const result = await write(Buffer.concat(packets), { out, onProblem: (each) => problems.push(each), ...options });
  const path = (ending) => result.files.find((file) => file.endsWith(ending));
  const bytes = (ending) => readFileSync(path(ending));
  return {
    names: result.files.map((file) => basename(file)),
    codes: problems.map(({ code }) => code),
    messages: problems.map(({ message }) => message).join("\n"),
    notes: result.notes.join("\n"),
    path,
    bytes,
    png: (ending) => decode(bytes(ending)),
    lines: (ending) => bytes(ending).toString().split("\n").slice(0, -1),
  };
}

export const counted = (packets) => packets.map((packet, i) => wrapped(packet, { count: (16380 + i) % 16384 }));

export const supplied = (text) => ({ path: "given", text });

export const damaged = (packet) => packet.map((byte, i) => (i === packet.length - 3 ? byte ^ 1 : byte));
