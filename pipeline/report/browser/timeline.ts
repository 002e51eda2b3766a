import type { FrameEvent, PacketEvent, TimelineData, TimelineLane } from "../data.js";
import { amount, grouped } from "../text.js";
import { clamp, colour, keys, make, readout, whenResized } from "./elements.js";

/** A mark's colour, and its top and height as shares of a lane. */
type Mark = readonly [colour: string, top: number, height: number];

const EVENTS: Readonly<Record<Exclude<PacketEvent | FrameEvent, "bytes">, readonly [noun: string, mark?: Mark]>> = {
  decoded: ["decoded packet"],
  idle: ["idle packet"],
  frame: ["frame"],
  fill: ["fill frame"],
  missing: ["missing packet"],
  late: ["late packet"],
  corrected: ["corrected symbol", ["repeat", 0.75, 0.25]],
  unknown: ["unknown packet", ["unknown", 0.25, 0.5]],
  notice: ["other problem", ["unknown", 0.25, 0.5]],
  skipped: ["skipped byte", ["skipped", 0, 1]],
  duplicate: ["duplicate", ["repeat", 0.6, 0.4]],
  alarm: ["out-of-limits packet", ["alarm", 0.6, 0.4]],
  rejected: ["rejected packet", ["bad", 0, 1]],
  dropped: ["dropped frame", ["bad", 0, 1]],
  gap: ["gap", ["doubtful", 0, 0.55]],
  frameGap: ["frame gap", ["doubtful", 0, 0.55]],
};
const MARKED = Object.entries(EVENTS).flatMap(([event, [noun, mark]]) => (mark ? [{ event, noun, mark }] : []));
const LANE_HEIGHT = 24;

export type LaneLabel = readonly [name: string, carried: string, totals: string];

function drawLane(canvas: HTMLCanvasElement, width: number, { counts }: TimelineLane, timeline: TimelineData): void {
  const { length, binSize, starts } = timeline;
  [canvas.width, canvas.height] = [width * devicePixelRatio, LANE_HEIGHT * devicePixelRatio];
  const context = canvas.getContext("2d")!;
  const xOf = (offset: number): number => Math.round((Math.min(offset, length) / length) * canvas.width);
  const paint = (
    event: string,
    [name, top, height]: Mark,
    least: number,
    opacity?: (count: number) => number,
  ): void => {
    context.fillStyle = colour(name);
    counts[event]?.forEach((count, bin) => {
      if (count === 0) return;
      const size = Math.max(xOf((bin + 1) * binSize) - xOf(bin * binSize), least * devicePixelRatio);
      context.globalAlpha = opacity?.(count) ?? 1;
      context.fillRect(
        Math.min(xOf(bin * binSize), canvas.width - size),
        top * canvas.height,
        size,
        height * canvas.height,
      );
    });
  };
  const band = counts["decoded"] || counts["frame"] ? "decoded" : "idle";
  paint("bytes", [band, 0.25, 0.5], 0.5, (bytes) => 0.45 + (0.55 * bytes) / binSize);
  for (const { event, mark } of MARKED) paint(event, mark, 3);
  [context.fillStyle, context.globalAlpha] = [colour("text"), 1];
  for (const start of starts.slice(1)) context.fillRect(xOf(start), 0, devicePixelRatio, canvas.height);
}

export function timelineView(
  timeline: TimelineData,
  axis: string,
  describe: (key: TimelineLane["key"]) => LaneLabel,
): HTMLElement[] {
  const { length, binSize } = timeline;
  if (length === 0) return [make("p.faint", {}, "Nothing to show.")];
  const said = readout("Point at a lane, or focus it: ← → step, N and P find the next and the previous mark.");
  const bins = Math.ceil(length / binSize);
  const rows = timeline.lanes.map((lane) => {
    const [name, about, totals] = describe(lane.key);
    const canvas = make("canvas");
    const cursor = make("span.cursor");
    let at = -1;
    function show(bin: number): void {
      at = clamp(bin, 0, bins - 1);
      cursor.style.left = `${(100 * at * binSize) / length}%`;
      const events = Object.entries(EVENTS).flatMap(([event, [noun]]) => {
        const count = lane.counts[event]?.[at];
        return count ? amount(count, noun) : [];
      });
      const range = `bytes ${grouped(at * binSize)} to ${grouped(Math.min((at + 1) * binSize, length) - 1)}`;
      const first = lane.counts["time"]?.[at];
      const time = first ? `, from ${new Date(first).toISOString()}` : "";
      said.textContent = `${name}, ${range}${time}: ${events.join(", ") || "nothing starts here"}`;
    }
    const isMarked = (bin: number): boolean => MARKED.some(({ event }) => lane.counts[event]?.[bin]);
    const seek = (step: number) => (): void => {
      for (let bin = at + step; bin >= 0 && bin < bins; bin += step) if (isMarked(bin)) return show(bin);
    };
    const keydown = keys({
      ArrowLeft: () => show(at - 1),
      ArrowRight: () => show(at + 1),
      Home: () => show(0),
      End: () => show(bins),
      n: seek(1),
      p: seek(-1),
    });
    const pointermove = ({ offsetX }: PointerEvent): void =>
      show(Math.floor(((offsetX / canvas.clientWidth) * length) / binSize));
    const attributes = { tabindex: 0, role: "group", "aria-label": `Timeline of ${name}`, keydown, pointermove };
    const track = make("div.track", attributes, canvas, cursor);
    whenResized(track, (width) => drawLane(canvas, width, lane, timeline));
    const title = make("div.name", { title: about }, make("b", {}, name), " ", make("span.faint", {}, about));
    return make("div.lane", {}, title, track, make("div.totals", {}, totals));
  });
  const marks = MARKED.filter(({ event }) => timeline.lanes.some(({ counts }) => counts[event]));
  const ends = make("div.ends.faint", {}, ...["0", axis, grouped(length)].map((text) => make("span", {}, text)));
  const key = make(
    "ul.key",
    {},
    marks.map(({ noun, mark: [name] }) => make("li", {}, make(`i.${name}`), noun)),
  );
  const ruler = make(
    "div.lane.ruler",
    {},
    make("div.faint", {}, rows.length > 10 && amount(rows.length, "lane")),
    ends,
  );
  return [make("div.lanes", {}, rows, ruler), make("div.caption", {}, said, key)];
}
