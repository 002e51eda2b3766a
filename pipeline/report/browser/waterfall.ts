import type { FieldData, WaterfallImage } from "../data.js";
import { grouped } from "../text.js";
import { bytesOf, clamp, keys, make, readout } from "./elements.js";

/** From dark to light, so that the order shows without colour too. */
const RAMP = [
  [24, 16, 72],
  [40, 84, 150],
  [30, 156, 140],
  [150, 208, 80],
  [255, 240, 130],
];

function shade(level: number): number[] {
  const place = ((level - 1) / 254) * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(place)]!, RAMP[Math.ceil(place)]!];
  return [...from.map((part, i) => part + (to[i]! - part) * (place % 1)), 255];
}

/** An array field as an image, with packets from the top down and items from left to right. */
export function waterfall(field: FieldData, image: WaterfallImage, packets: number): HTMLElement {
  const { name, unit = "" } = field;
  const [min, max] = [Number(field.min), Number(field.max)];
  const { rows, columns, rowStride, columnStride, items } = image;
  const sides = { lowest: bytesOf(image.lows), highest: bytesOf(image.highs ?? image.lows) };
  const canvas = make("canvas", { width: columns, height: rows });
  const palette = Array.from({ length: 256 }, (_, level) => (level === 0 ? [0, 0, 0, 0] : shade(level)));
  function draw(side: keyof typeof sides): void {
    const pixels = new ImageData(columns, rows);
    sides[side].forEach((level, cell) => pixels.data.set(palette[level]!, cell * 4));
    canvas.getContext("2d")!.putImageData(pixels, 0, 0);
  }
  draw("highest");

  const said = readout("Packets run from the top down, and items from left to right.");
  const cursor = make("span.cell");
  let [x, y] = [0, 0];
  function show(column: number, row: number): void {
    [x, y] = [clamp(column, 0, columns - 1), clamp(row, 0, rows - 1)];
    Object.assign(cursor.style, { left: `${(100 * (x + 0.5)) / columns}%`, top: `${(100 * (y + 0.5)) / rows}%` });
    const run = (noun: string, from: number, to: number): string =>
      from === to ? `${noun} ${grouped(from)}` : `${noun}s ${grouped(from)} to ${grouped(to)}`;
    // Only the digits that one of 255 shades can tell.
    const grain = 10 ** Math.floor(Math.log10(max / 254 - min / 254 || 1));
    const [low, high] = [sides.lowest, sides.highest].map((levels) => {
      const share = (levels[y * columns + x]! - 1) / 254;
      return field.min === field.max
        ? field.min
        : Number((Math.round((min * (1 - share) + max * share) / grain) * grain).toPrecision(12));
    });
    const value =
      sides.lowest[y * columns + x] === 0 ? "no value" : `about ${low === high ? low : `${low} to ${high}`} ${unit}`;
    const where = [
      run("packet", y * rowStride + 1, Math.min((y + 1) * rowStride, packets)),
      run("item", x * columnStride, Math.min((x + 1) * columnStride, items) - 1),
    ];
    said.textContent = `${where.join(", ")}: ${value}`;
  }
  const keydown = keys({
    ArrowLeft: () => show(x - 1, y),
    ArrowRight: () => show(x + 1, y),
    ArrowUp: () => show(x, y - 1),
    ArrowDown: () => show(x, y + 1),
  });
  const pointermove = ({ offsetX, offsetY }: PointerEvent): void =>
    show(Math.floor((offsetX / canvas.clientWidth) * columns), Math.floor((offsetY / canvas.clientHeight) * rows));
  const attributes = { tabindex: 0, role: "group", "aria-label": `Waterfall of ${name}`, keydown, pointermove };
  canvas.style.height = `${clamp(rows * 16, 48, 256)}px`;
  const ramp = make("i.ramp", {
    style: `background: linear-gradient(90deg, ${RAMP.map((rgb) => `rgb(${rgb.join()})`).join()})`,
  });
  const choice = make(
    "select",
    { "aria-label": "What a cell shows", change: () => draw(choice.value as keyof typeof sides) },
    ["highest", "lowest"].map((side) => make("option", { value: side }, `${side} in each cell`)),
  );
  const ends = (...texts: string[]): HTMLElement =>
    make(
      "div.ends.faint",
      {},
      texts.map((text) => make("span", {}, text)),
    );
  const brief = (value: number): string => String(Number(value.toPrecision(6)));
  return make(
    "div",
    {},
    make(
      "div.waterfall",
      {},
      ends("1", "packet", grouped(packets)),
      make("div.image", attributes, canvas, cursor),
      make("div"),
      ends("0", "item", grouped(items - 1)),
    ),
    make(
      "div.caption",
      {},
      said,
      make("div", {}, brief(min), ramp, `${brief(max)} ${unit} `, image.highs !== undefined && choice),
    ),
  );
}
