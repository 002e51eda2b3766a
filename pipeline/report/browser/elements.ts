/* global document, getComputedStyle, atob, ResizeObserver, matchMedia, requestAnimationFrame */

/** An element such as `div.note`. Strings become text nodes, so nothing from the data is ever parsed as HTML. */
export function make(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes.filter(Boolean));
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child !== undefined && child !== false));
  return element;
}

export const grouped = (count) => count.toLocaleString("en-US");
export const amount = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
export const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
export const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
export const readout = (hint) => make("p.readout", { role: "status" }, hint);

/** Calls `draw` once `element` has a width, and whenever that or the colour scheme changes. */
export function whenResized(element, draw) {
  let width = 0;
  const redraw = () => element.isConnected && draw(width);
  new ResizeObserver(() => {
    if (element.clientWidth === width || element.clientWidth === 0) return;
    width = element.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
}

/** A listener that runs the action of a key, in place of what the browser would do. */
export function keys(actions) {
  return (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key](event);
  };
}

/** A list that is one stop for the Tab key, and in which the arrow keys choose. */
export function listBox(label, onChoose) {
  let [options, chosen] = [[], -1];
  const element = make("div.list", { role: "listbox", tabindex: 0, "aria-label": label });
  function choose(place, scroll = true) {
    if (options.length === 0) return;
    options[chosen]?.setAttribute("aria-selected", false);
    const option = options[(chosen = clamp(place, 0, options.length - 1))];
    option.setAttribute("aria-selected", true);
    element.setAttribute("aria-activedescendant", option.id);
    const { offsetTop, offsetHeight } = option;
    if (scroll)
      element.scrollTop = clamp(element.scrollTop, offsetTop + offsetHeight - element.clientHeight, offsetTop);
    onChoose(chosen);
  }
  const step = (by) => () => choose(chosen + by);
  const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
  element.addEventListener(
    "keydown",
    keys(Object.fromEntries(Object.entries(moves).map(([key, by]) => [key, step(by)]))),
  );
  function fill(rows) {
    const id = (place) => `${label.replace(/\W/g, "-")}-${place}`;
    options = rows.map((row, place) => make("div", { role: "option", id: id(place), click: () => choose(place) }, row));
    chosen = -1;
    element.replaceChildren(...options);
  }
  return { element, fill, choose };
}
