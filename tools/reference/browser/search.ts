// The search box of a packet reference.

import type { SearchEntry } from "../search-index.js";

/** Set by search-index.js, which each page loads first. */
declare const searchIndex: readonly SearchEntry[];

const MOST_RESULTS = 100;
const input = document.querySelector<HTMLInputElement>("#search")!;
const results = document.querySelector<HTMLElement>("#results")!;
const main = document.querySelector("main")!;
const entries = searchIndex.flatMap(([packet, file, about, fields]) => {
  const page = `${document.body.dataset["root"]}packets/${file}.html`;
  return [
    { name: packet, title: packet, href: page, about, isPacket: true },
    ...fields.map(([name, id, about]) => ({
      name,
      title: `${packet}.${name}`,
      href: `${page}#${id}`,
      about,
      isPacket: false,
    })),
  ].map((entry) => ({ ...entry, text: `${entry.title} ${entry.about}`.toLowerCase() }));
});

function element(tag: string, text: string, properties: { href?: string } = {}): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, ...properties });
}

function search(): void {
  const terms = input.value.toLowerCase().split(/\s+/).filter(Boolean);
  results.hidden = terms.length === 0;
  main.hidden = terms.length > 0;
  if (terms.length === 0) return;
  const rank = ({ name, isPacket }: (typeof entries)[number]): number =>
    (isPacket ? 2 : 0) + Number(terms.some((term) => name.toLowerCase().includes(term)));
  const found = entries
    .filter(({ text }) => terms.every((term) => text.includes(term)))
    .sort((a, b) => rank(b) - rank(a));
  const list = element("ol", "");
  for (const { title, href, about } of found.slice(0, MOST_RESULTS))
    list.appendChild(element("li", "")).append(element("a", title, { href }), element("div", about));
  const more = found.length > MOST_RESULTS ? `; these are the first ${MOST_RESULTS}` : "";
  results.replaceChildren(element("p", `${found.length} ${found.length === 1 ? "match" : "matches"}${more}`), list);
}

input.hidden = false;
input.addEventListener("input", search);
input.addEventListener(
  "keydown",
  ({ key }) => void (key === "Enter" && !results.hidden && results.querySelector("a")?.click()),
);
// A result may be on this very page, which must be shown before the browser scrolls to it.
results.addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLAnchorElement)) return;
  input.value = "";
  search();
});
