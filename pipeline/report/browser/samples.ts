import type { Sample, Span } from "../data.js";
import { amount, grouped } from "../text.js";
import { bytesOf, listBox, make, readout } from "./elements.js";

const firstByte = ({ offsetBits }: Span): number => offsetBits >> 3;
const endByte = ({ offsetBits, sizeBits }: Span): number =>
  sizeBits === 0 ? offsetBits >> 3 : (offsetBits + sizeBits + 7) >> 3;

function placeText({ offsetBits, sizeBits, within }: Span): string {
  const size = sizeBits % 8 === 0 ? amount(sizeBits / 8, "byte") : amount(sizeBits, "bit");
  return `${within ? `packed within ${size} at ` : ""}byte ${offsetBits >> 3}${offsetBits & 7 ? ` bit ${offsetBits & 7}` : ""}${within ? "" : `, ${size}`}`;
}

/** The bits of the bytes that a short field touches, with its own marked. */
function bitsOf(span: Span, bytes: Uint8Array): HTMLElement[] {
  const own = [...bytes.subarray(firstByte(span), endByte(span))];
  if (span.within || own.length === 0 || span.sizeBits > 64 || endByte(span) > bytes.length) return [];
  const bits = own.map((byte) => byte.toString(2).padStart(8, "0")).join("");
  const [from, to] = [span.offsetBits & 7, (span.offsetBits & 7) + span.sizeBits];
  return [make("code", {}, bits.slice(0, from), make("mark", {}, bits.slice(from, to)), bits.slice(to))];
}

function sampleView({ file, offset, size, note, spans, unlisted, ...sample }: Sample): HTMLElement[] {
  const bytes = bytesOf(sample.bytes);
  const owners = new Int32Array(bytes.length).fill(-1);
  for (let place = spans.length - 1; place >= 0; place--)
    owners.fill(place, firstByte(spans[place]!), endByte(spans[place]!));
  let tint = 0;
  const cells = Array.from(bytes, (byte, at) => {
    if (owners[at] !== owners[at - 1]) tint = (tint + 1) % 3;
    return make(owners[at]! < 0 ? "span" : `span.tint${tint}`, { "data-at": at }, byte.toString(16).padStart(2, "0"));
  });
  const click = ({ target }: Event): void => {
    const owner = owners[Number((target as HTMLElement).dataset["at"])] ?? -1;
    if (owner >= 0) list.choose(owner);
  };
  // Each eight bytes have their offset, so that the dump can wrap to any width.
  const groups = Array.from({ length: Math.ceil(cells.length / 8) }, (_, group) =>
    make("div", { "data-offset": group * 8 }, cells.slice(group * 8, group * 8 + 8)),
  );
  const dump = make("div.dump", { tabindex: 0, role: "group", "aria-label": "Bytes", click }, groups);
  const said = readout();
  let lit: HTMLElement[] = [];
  const list = listBox("Fields of the packet", (place) => {
    const span = spans[place]!;
    for (const cell of lit) cell.classList.remove("lit");
    lit = cells.slice(firstByte(span), endByte(span));
    for (const cell of lit) cell.classList.add("lit");
    if (lit[0]) dump.scrollTop = lit[0].offsetTop - dump.clientHeight / 3;
    said.replaceChildren(`${span.name}: ${placeText(span)} `, ...bitsOf(span, bytes));
  });
  list.fill(
    spans.map((span) => [
      make("code", {}, span.name),
      make("small", {}, span.value, span.raw !== undefined && make("span.faint", {}, ` (raw ${span.raw})`)),
    ]),
  );
  list.element.classList.add("values");
  list.choose(0, false);
  const facts = [`${amount(size, "byte")} at byte ${grouped(offset)} of ${file}.`];
  if (bytes.length < size) facts.push(`The first ${grouped(bytes.length)} are shown.`);
  if (unlisted > 0) facts.push(`The last ${amount(unlisted, "field")} are not listed.`);
  return [
    make("p.faint", {}, facts.join(" ")),
    ...(note ? [make("p.note", {}, note)] : []),
    spans.length === 0 ? dump : make("div.browser", {}, list.element, make("div", {}, dump, said)),
  ];
}

export function sampleBrowser(samples: readonly Sample[]): HTMLElement[] {
  if (samples.length === 0) return [make("p.faint", {}, "None.")];
  const pane = make("div");
  const show = (): void => pane.replaceChildren(...sampleView(samples[choice.selectedIndex]!));
  const options = samples.map(({ title }) => make("option", {}, title));
  const choice = make("select", { "aria-label": "Sample packet", change: show }, options);
  show();
  return [choice, pane];
}
