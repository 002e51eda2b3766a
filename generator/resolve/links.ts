import { linkFaults, type Link } from "../../runtime/link/link.js";
import { quote, type Reporter } from "../diagnostics.js";
import type { NamedLink, Stream } from "../model/model.js";
import { child, entries, isDamaged, scalar, text, type Node } from "../source/tree.js";
import { notesOf } from "./context.js";
import { smallInteger } from "./numbers.js";

/** The schema has checked the type of each key. */
function linkOf(node: Node, reporter: Reporter): Link {
  const interleave = smallInteger(child(node, "reedSolomon"), "interleave", reporter);
  const isSet = (key: string): boolean | undefined => scalar(node, key)?.value as boolean | undefined;
  const convolutional = scalar(node, "convolutional")?.value;
  return {
    frame: text(node, "frame") as Link["frame"],
    size: smallInteger(node, "size", reporter) ?? NaN,
    sync: text(node, "sync")
      ?.replace(/^0x|\s/gi, "")
      .toUpperCase(),
    randomized: isSet("randomized"),
    reedSolomon: interleave === undefined ? undefined : { interleave },
    spacecraft: smallInteger(node, "spacecraft", reporter),
    ocf: isSet("ocf"),
    fecf: isSet("fecf"),
    insertZone: smallInteger(node, "insertZone", reporter),
    lineCode: text(node, "lineCode") as Link["lineCode"],
    convolutional: (convolutional === true ? "ccsds" : convolutional || undefined) as Link["convolutional"],
    symbols: text(node, "symbols") as Link["symbols"],
  };
}

export function resolveLinks(section: Node | undefined, stream: Stream | undefined, reporter: Reporter): NamedLink[] {
  return entries(section).flatMap(({ key, value }) => {
    if (!/^[a-z\d][\w.-]*$/i.test(key.text)) {
      const rule = "use letters, digits, `-`, `_` and `.`, starting with a letter or a digit";
      reporter.error("bad-name", key.at, `${quote(key.text)} cannot name a link; ${rule}`);
    }
    if (stream?.prefix?.optional === false) {
      const fix = "make the prefix `optional`, or put the link in a dictionary without one";
      reporter.error("bad-link", key.at, `frames carry bare packets, but this stream has a prefix before each; ${fix}`);
    }
    if (isDamaged(value)) return [];
    const link = linkOf(value, reporter);
    if (Number.isNaN(link.size)) return [];
    for (const [faulty, message] of linkFaults(link)) reporter.error("bad-link", child(value, faulty)!.at, message);
    return [{ name: key.text, at: key.at, notes: notesOf(value), link }];
  });
}
