// Fills the report's sections from the data that is packed into the page.

import { channelKey, type LinkData, type PageData } from "../data.js";
import { amount, grouped } from "../text.js";
import { bytesOf, make } from "./elements.js";
import { fieldBrowser } from "./fields.js";
import { plot } from "./plot.js";
import { sampleBrowser } from "./samples.js";
import { timelineView, type LaneLabel } from "./timeline.js";

const section = (id: string): HTMLElement => document.getElementById(id)!;

/** A count, then those of the others that are not zero. */
function totalsText(first: string, others: Readonly<Record<string, number>>): string {
  const rest = Object.entries(others).flatMap(([words, count]) => (count > 0 ? `${grouped(count)} ${words}` : []));
  return [first, ...rest].join(", ");
}

function describeApid(apids: PageData["apids"], key: number | undefined): LaneLabel {
  if (key === undefined || key < 0) return [key === undefined ? "Other APIDs" : "Stream", "", ""];
  const row = apids.find(({ apid }) => apid === key);
  if (row === undefined) return ["Packets", "", ""];
  const { packets, gaps, missing, duplicates, kinds } = row;
  const totals = totalsText(amount(packets, "packet"), {
    [gaps === 1 ? "gap" : "gaps"]: gaps,
    missing,
    repeated: duplicates,
  });
  return [`APID ${key}`, kinds.length > 3 ? `${kinds.slice(0, 3).join(", ")}, …` : kinds.join(", "), totals];
}

function describeChannel(channels: LinkData["channels"], key: number | undefined): LaneLabel {
  const row = channels.find((each) => channelKey(each) === key);
  if (row === undefined) return [key === undefined ? "Other channels" : "Link", "", ""];
  const { frames, missing, fill, replayed } = row;
  return [
    `Channel ${row.virtualChannel}`,
    `spacecraft ${row.spacecraft}`,
    totalsText(amount(frames, "frame"), { missing, fill, replayed }),
  ];
}

function showLink({ timeline, channels, corrections }: LinkData): void {
  section("link").append(...timelineView(timeline, "bytes of the input", (key) => describeChannel(channels, key)));
  if (!corrections?.points.values.some((symbols) => symbols)) return;
  const field = { ...corrections, name: "corrected symbols", plot: "number", unit: "symbols", states: [] } as const;
  section("link").append(make("h3", {}, "Symbols corrected in each good frame"), plot(field, { noun: "good frame" }));
}

function show({ link, timeline, apids, kinds, samples }: PageData): void {
  if (link) showLink(link);
  const axis = link ? "bytes of packets" : "bytes of the input";
  section("timeline").append(...timelineView(timeline, axis, (key) => describeApid(apids, key)));
  section("fields").append(...fieldBrowser(kinds));
  section("samples").append(...sampleBrowser(samples));
  document.querySelector("main")!.removeAttribute("aria-busy");
}

const packed = new Blob([bytesOf(section("data").textContent)]);
void new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).json().then(show);
