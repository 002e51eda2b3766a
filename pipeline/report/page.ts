// Puts the summary, the data, the scripts and uPlot into one file.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Handlebars from "handlebars";
import { packageRoot } from "../../generator/source/built-in.js";
import { channelKey, type PageData } from "./data.js";
import type { Recorder } from "./recorder.js";
import { summaryOf } from "./summary.js";
import { amount, shown } from "./text.js";

/** Under 10 MB, with room for the notes on what was left out. */
const MOST_BYTES = 9_900_000;

function readText(path: string): string {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}

function timelinesOf({
  inspection,
  packets,
  frames,
  corrections,
  kindsOfApid,
}: Recorder): Omit<PageData, "kinds" | "samples"> {
  const timeline = packets.data();
  const drawn = new Set(timeline.lanes.map(({ key }) => key));
  const apids = inspection.apids
    .filter(({ apid }) => drawn.has(apid))
    .map((row) => ({ ...row, kinds: [...(kindsOfApid.get(row.apid) ?? [])].map((kind) => shown(kind)) }));
  const ofFrames = frames.data();
  const channels = new Set(ofFrames.lanes.map(({ key }) => key));
  const link = inspection.frames && {
    timeline: ofFrames,
    channels: inspection.frames.channels.filter((each) => channels.has(channelKey(each))),
    corrections: inspection.link!.link.reedSolomon && { stride: corrections.stride, points: corrections.points() },
  };
  return { timeline, apids, link };
}

/** Base64 of gzipped JSON, in which no text can end the element that holds it. Detail goes until it fits. */
function packData(recorder: Recorder, most: number): { data: string; omissions: string[] } {
  const timelines = timelinesOf(recorder);
  const [allKinds, allSamples] = [[...recorder.kinds.values()], recorder.samples.all];
  for (let share = 1; ; share /= 2) {
    recorder.thin(share);
    // Thinner plots come first. Then samples go, and last of all the fields of whole kinds.
    const samples = allSamples.slice(0, Math.floor(allSamples.length * share * 4));
    const kinds = allKinds.slice(0, Math.floor(allKinds.length * share * 16));
    const json = JSON.stringify({ ...timelines, kinds: kinds.map((kind) => kind.data()), samples } satisfies PageData);
    const data = gzipSync(json, { level: 4 }).toString("base64");
    if (data.length > most && kinds.length > 0) continue;
    const cut = allKinds.length - kinds.filter((kind) => kind.isWhole).length;
    const lacksSamples = recorder.samples.overflowed || samples.length < allSamples.length;
    const omissions = [
      ...(cut > 0
        ? [`To keep this page small, fields of ${amount(cut, "kind")} are left out. The totals count them.`]
        : []),
      ...(lacksSamples ? ["To keep this page small, some sample packets are left out."] : []),
    ];
    return { data, omissions };
  }
}

export function renderPage(recorder: Recorder, advice: readonly string[], mostBytes: number = MOST_BYTES): string {
  const own = (name: string): string => readText(join(packageRoot(), "pipeline", "report", "templates", name));
  const uplot = (name: string): string => readText(createRequire(import.meta.url).resolve(`uplot/${name}`));
  const library = `/*! uPlot\n\n${uplot("LICENSE")}\n*/\n${uplot("dist/uPlot.iife.min.js")}`;
  const script = readText(join(packageRoot(), "dist", "browser", "report.js"));
  const hashes = [library, script].map((text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`);
  const render = Handlebars.compile(own("page.html.hbs"), { preventIndent: true });
  const style = `${uplot("dist/uPlot.min.css")}\n${own("style.css")}`;
  const view = { ...summaryOf(recorder, advice), hashes: hashes.join(" "), style, library, script };
  return render({ ...view, ...packData(recorder, mostBytes - Buffer.byteLength(render(view))) });
}
