import { note, quote, type Reporter } from "../diagnostics.js";
import { wireKey } from "../expression/solve.js";
import { nodesOf } from "../expression/tree.js";
import type { Framing, Packet, Prefix, StoredField, Stream } from "../model.js";
import { child, flag, mapping, text, type Node } from "../source/tree.js";
import type { Context } from "./context.js";
import { BIG_ENDIAN } from "./elements.js";
import { resolveConditions } from "./expressions.js";
import { constantConditions, fixedFraming, resolveHeaderField } from "./framing.js";
import { resolveLayout } from "./layout.js";

/** The prefix as a row of `fields`, so that it is resolved as any other. */
function prefixRow(node: Node): Node {
  if (node.kind === "mapping")
    return {
      ...node,
      entries: new Map([...node.entries].filter(([key]) => !["optional", "when", "apid", "counter"].includes(key))),
    };
  return mapping(node.at, { name: "prefix", type: "bytes", length: node });
}

function resolvePrefix(node: Node, packets: readonly Packet[], context: Context): Prefix | undefined {
  const { reporter } = context;
  const layout = resolveLayout(
    { kind: "sequence", at: node.at, items: [prefixRow(node)] },
    { owner: "Prefix", container: "struct", orders: BIG_ENDIAN },
    context,
  );
  const field = layout.fields[0] as StoredField | undefined;
  if (field === undefined || node.kind === "invalid") return undefined;
  const struct = field.element.kind === "struct" ? field.element.struct : undefined;
  if (
    !field.sizeBits ||
    field.sizeBits % 8 !== 0 ||
    (node.kind === "mapping" && (struct === undefined || struct.word !== undefined))
  ) {
    return reporter.error(
      "bad-framing",
      node.at,
      "a prefix must be a struct of a fixed number of whole bytes; correct its `type`",
    );
  }
  for (const clash of packets
    .flatMap((packet) => [...packet.fields, ...packet.trailer])
    .filter(({ name }) => name === field.name)) {
    reporter.error(
      "duplicate-name",
      clash.at,
      `the stream's prefix is called ${quote(field.name)} too; rename one`,
      note(node.at, "the prefix is declared here"),
    );
  }
  const fields = struct?.fields ?? [];
  const scope = { ...layout.scope, later: new Set<string>(), fields: new Map(fields.map((each) => [each.name, each])) };
  const when = resolveConditions(child(node, "when"), scope, reporter);
  const [apid, counter] = ["apid", "counter"].map((key) => resolveHeaderField(child(node, key), scope, reporter));
  if (when === undefined) return undefined;
  const conditions = [...constantConditions(fields), ...when];
  if (conditions.length > 0 || !flag(node, "optional"))
    return { field, optional: flag(node, "optional"), conditions, sequence: apid && counter && { apid, counter } };
  return reporter.error(
    "bad-framing",
    node.at,
    "garbage could pass for this optional prefix; add a `when` that every true one meets",
  );
}

/** The same for two framings exactly when they cut a stream in the same places. */
function signature({ size, apid }: Framing): string {
  const terms = nodesOf(size).map((node) =>
    node.kind === "field"
      ? wireKey(node.reference)
      : node.kind === "literal"
        ? node.value
        : "operator" in node
          ? node.operator
          : node.kind,
  );
  return `${terms.join()} ${apid && wireKey(apid)}`;
}

function commonFraming(packets: readonly Packet[], reporter: Reporter): Framing | undefined {
  const first = packets.find((packet) => packet.framing !== undefined) ?? packets[0]!;
  if (first.framing === undefined) {
    const odd = packets.find((packet) => packet.sizeBits === undefined || packet.sizes[0]![0] !== first.sizes[0]![0]);
    if (odd === undefined) return fixedFraming(first.name, first.sizes[0]![0]);
    reporter.warn(
      "bad-framing",
      odd.at,
      `nothing says where ${odd.name} ends in a stream, so there is no Decoder; extend SpacePacket, or add \`framing\``,
    );
    return undefined;
  }
  const wanted = signature(first.framing);
  const others = packets.filter(({ framing }) => framing === undefined || signature(framing) !== wanted);
  for (const { name, at } of others) {
    const message = `${name} is not framed as ${first.name} is; extend ${first.framing.owner}, or add \`embedded: true\` if it is never in the stream`;
    reporter.error("bad-framing", at, message, note(first.at, `${first.name} is declared here`));
  }
  // Constants of one root say nothing of packets with another.
  const oneRoot = packets.every(({ framing }) => framing === first.framing);
  return others.length > 0 ? undefined : oneRoot ? first.framing : { ...first.framing, sync: [] };
}

/** How the dictionary's own packets follow each other. */
export function resolveStream(node: Node | undefined, all: readonly Packet[], context: Context): Stream | undefined {
  const streamed = all.filter((packet) => !packet.embedded);
  const given = child(node, "prefix");
  const prefix = given && resolvePrefix(given, streamed, context);
  const framing = streamed.length === 0 ? undefined : commonFraming(streamed, context.reporter);
  // A packet is tried before those that it extends, and fallbacks come last.
  const parents = new Set(streamed.flatMap(({ ancestors }) => ancestors.map(({ name }) => name)));
  const depth = (packet: Packet): number =>
    parents.has(packet.name) || packet.fallback ? packet.ancestors.length : Infinity;
  const packets = streamed.toSorted(
    (a, b) => Number(a.fallback) - Number(b.fallback) || Math.sign(depth(b) - depth(a) || 0),
  );
  return framing && { framing, prefix, sharedCounter: text(node, "counter") === "shared", packets };
}
