/** What is false or undefined is left out, so that a child can have a condition. */
export type Child = Node | string | false | undefined;

type Tag = keyof HTMLElementTagNameMap;
type Listeners = { readonly [Name in keyof HTMLElementEventMap]?: (event: HTMLElementEventMap[Name]) => void };
type AttributeName =
  "id" | "role" | "style" | "tabindex" | "title" | "type" | "value" | "placeholder" | "width" | "height";
type Attributes = Listeners &
  Readonly<Partial<Record<AttributeName | `${"aria" | "data"}-${string}`, string | number>>>;

export function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== undefined && child !== false);
}

/** An element such as `div.note`. Strings become text nodes, so nothing from the data is ever parsed as HTML. */
export function make<Name extends Tag>(
  selector: Name | `${Name}.${string}`,
  attributes: Attributes = {},
  ...children: readonly (Child | readonly Child[])[]
): HTMLElementTagNameMap[Name] {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag as Name);
  element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value as EventListener);
    else element.setAttribute(name, String(value));
  }
  element.append(...present(children.flat()));
  return element;
}

export const bytesOf = (base64: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
export const colour = (name: string): string => getComputedStyle(document.body).getPropertyValue(`--${name}`);
export const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
export const readout = (hint?: string): HTMLElement => make("p.readout", { role: "status" }, hint);

/** Calls `draw` once `element` has a width, and whenever that or the colour scheme changes. */
export function whenResized(element: Element, draw: (width: number) => void): void {
  let width = 0;
  const redraw = (): void => void (element.isConnected && draw(width));
  new ResizeObserver(() => {
    if (element.clientWidth === width || element.clientWidth === 0) return;
    width = element.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
}

type KeyListener = (event: KeyboardEvent) => void;

/** A listener that runs the action of a key, in place of what the browser would do. */
export function keys(actions: Readonly<Record<string, KeyListener>>): KeyListener {
  return (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]!(event);
  };
}

interface ListBox {
  readonly element: HTMLElement;
  fill(rows: readonly (readonly Child[])[]): void;
  choose(place: number, scroll?: boolean): void;
}

/** A list that is one stop for the Tab key, and in which the arrow keys choose. */
export function listBox(label: string, onChoose: (place: number) => void): ListBox {
  let options: HTMLElement[] = [];
  let chosen = -1;
  const element = make("div.list", { role: "listbox", tabindex: 0, "aria-label": label });
  function choose(place: number, scroll = true): void {
    if (options.length === 0) return;
    options[chosen]?.setAttribute("aria-selected", "false");
    const option = options[(chosen = clamp(place, 0, options.length - 1))]!;
    option.setAttribute("aria-selected", "true");
    element.setAttribute("aria-activedescendant", option.id);
    const { offsetTop, offsetHeight } = option;
    if (scroll)
      element.scrollTop = clamp(element.scrollTop, offsetTop + offsetHeight - element.clientHeight, offsetTop);
    onChoose(chosen);
  }
  const step = (by: number) => () => choose(chosen + by);
  const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
  element.addEventListener(
    "keydown",
    keys(Object.fromEntries(Object.entries(moves).map(([key, by]) => [key, step(by)]))),
  );
  function fill(rows: readonly (readonly Child[])[]): void {
    const id = (place: number): string => `${label.replace(/\W/g, "-")}-${place}`;
    options = rows.map((row, place) => make("div", { role: "option", id: id(place), click: () => choose(place) }, row));
    chosen = -1;
    element.replaceChildren(...options);
  }
  return { element, fill, choose };
}
