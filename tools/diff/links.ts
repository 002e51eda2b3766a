import type { Dictionary } from "../../generator/model/model.js";
import { linkAspects } from "../../generator/model/aspects.js";
import { compareAspects, compareNotes } from "./compare-aspects.js";
import type { Change } from "./finding.js";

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
