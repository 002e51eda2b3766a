import type { Link } from "../../runtime/link/link.js";
import type { Dictionary } from "../model.js";
import { aspect, type Aspects } from "./aspects.js";
import { compareAspects, compareNotes } from "./compare-aspects.js";
import type { Change } from "./finding.js";

/** Each setting, with the default of one that is left out. */
export function linkAspects(link: Link): Aspects {
  const settings: Record<keyof Link, string | number | boolean | undefined> = {
    frame: link.frame,
    size: link.size,
    sync: link.sync?.toUpperCase(),
    randomized: link.randomized ?? false,
    reedSolomon: link.reedSolomon && `interleave ${link.reedSolomon.interleave}`,
    spacecraft: link.spacecraft,
    ocf: link.ocf ?? false,
    fecf: link.fecf ?? false,
    insertZone: link.insertZone ?? 0,
    lineCode: link.lineCode ?? "nrz-l",
    convolutional: link.convolutional,
    symbols: link.symbols ?? "hard",
  };
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [
      `setting ${key}`,
      aspect("wire", "link-changed", value?.toString()),
    ]),
  );
}

export function compareLinks(before: Dictionary, after: Dictionary): Change[] {
  const removed = before.links.filter(({ name }) => !after.links.some((link) => link.name === name));
  return [
    ...removed.map(({ name }): Change => ({
      path: `links.${name}`,
      at: after.at,
      classes: ["api"],
      code: "link-removed",
      message: "the link is removed",
    })),
    ...after.links.flatMap((now): Change[] => {
      const subject = { path: `links.${now.name}`, at: now.at };
      const old = before.links.find(({ name }) => name === now.name);
      if (old === undefined)
        return [{ ...subject, classes: ["compatible"], code: "link-added", message: "the link is new" }];
      return [
        ...compareAspects(linkAspects(old.link), linkAspects(now.link), subject),
        ...compareNotes(old, now, subject),
      ];
    }),
  ];
}
