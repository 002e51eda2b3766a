/* global document, Blob, DecompressionStream, Response */
import { amount, bytesOf, grouped, make } from "./elements.js";
import { fieldBrowser } from "./fields.js";
import { lanes } from "./lanes.js";
import { plot } from "./plot.js";
import { sampleBrowser } from "./samples.js";

const section = (id) => document.getElementById(id);
const packed = new Blob([bytesOf(section("data").textContent)]);
const report = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).json();

/** A count, then those of the others that are not zero. */
function totalsText(first, others) {
  const rest = Object.entries(others).flatMap(([words, count]) => (count > 0 ? `${grouped(count)} ${words}` : []));
  return [first, ...rest].join(", ");
}

function describeApid(key) {
  if (key === undefined || key < 0) return [key === undefined ? "Other APIDs" : "Stream", "", ""];
  const row = report.apids.find(({ apid }) => apid === key);
  if (row === undefined) return ["Packets", "", ""];
  const { packets, gaps, missing, duplicates, kinds } = row;
  const totals = totalsText(amount(packets, "packet"), {
    [gaps === 1 ? "gap" : "gaps"]: gaps,
    missing,
    repeated: duplicates,
  });
  return [`APID ${key}`, kinds.length > 3 ? `${kinds.slice(0, 3).join(", ")}, …` : kinds.join(", "), totals];
}

function describeChannel(key) {
  const row = report.link.channels.find((each) => each.spacecraft * 64 + each.virtualChannel === key);
  if (row === undefined) return [key === undefined ? "Other channels" : "Link", "", ""];
  const { frames, missing, fill, replayed } = row;
  return [
    `Channel ${row.virtualChannel}`,
    `spacecraft ${row.spacecraft}`,
    totalsText(amount(frames, "frame"), { missing, fill, replayed }),
  ];
}

if (report.link) {
  const { timeline, corrections } = report.link;
  section("link").append(...lanes(timeline, "bytes of the input", describeChannel));
  if (corrections?.points.values.some((symbols) => symbols > 0)) {
    const field = { ...corrections, name: "corrected symbols", plot: "number", unit: "symbols" };
    section("link").append(make("h3", {}, "Symbols corrected in each good frame"), plot(field, { noun: "good frame" }));
  }
}
section("timeline").append(
  ...lanes(report.timeline, report.link ? "bytes of packets" : "bytes of the input", describeApid),
);
section("fields").append(...fieldBrowser(report.kinds));
section("samples").append(...sampleBrowser(report.samples));
document.querySelector("main").removeAttribute("aria-busy");
