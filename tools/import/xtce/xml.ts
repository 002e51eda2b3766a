// XML elements that remember what has been read of them, so that the rest can be reported.

import { DOMParser, ParseError, type Element as DomElement } from "@xmldom/xmldom";
import { quote } from "../../../generator/diagnostics.js";
import { decodeText } from "../../../generator/source/decode-text.js";
import { Fault, type Findings, type Place } from "../findings.js";

const MAX_DEPTH = 200;

/** Attributes that say how a ground system stores a value or keeps its files, and nothing of the packets. */
const HOUSEKEEPING =
  /^(xmlns(:.*)?|xsi:.*|xml:.*|signed|sizeInBits|maxSizeInBits|validationStatus|operationalStatus|readOnly|numberOfDimensions)$/;

/** Names are without their prefix, so every namespace style reads the same. */
export class Element {
  readonly tag: string;
  readonly at: Place;
  readonly parent: Element | undefined;
  readonly #children: Element[] = [];
  readonly #attributes = new Map<string, string>();
  readonly #unread = new Set<string>();
  #text = "";
  #state: "unread" | "read" | "handled" = "unread";

  constructor(node: DomElement, file: string, parent?: Element, depth = 0) {
    this.tag = node.localName ?? node.tagName;
    this.at = { file, line: node.lineNumber ?? 1, column: node.columnNumber };
    this.parent = parent;
    if (depth > MAX_DEPTH) throw new Fault(this.at, `elements are nested more than ${MAX_DEPTH} deep`);
    for (const { name, value } of node.attributes) {
      this.#attributes.set(name, value);
      if (value !== "" && !HOUSEKEEPING.test(name)) this.#unread.add(name);
    }
    for (let each = node.firstChild; each !== null; each = each.nextSibling) {
      if (each.nodeType === each.ELEMENT_NODE)
        this.#children.push(new Element(each as DomElement, file, this, depth + 1));
      else if (each.nodeType === each.TEXT_NODE || each.nodeType === each.CDATA_SECTION_NODE)
        this.#text += each.nodeValue;
    }
  }

  get text(): string {
    return this.#text.trim();
  }

  /** Those with the given tags, or all. */
  children(...tags: readonly string[]): Element[] {
    const found = this.#children.filter(({ tag }) => tags.length === 0 || tags.includes(tag));
    for (const each of found) if (each.#state === "unread") each.#state = "read";
    return found;
  }

  child(...tags: readonly string[]): Element | undefined {
    return this.children(...tags)[0];
  }

  /** The descendants with a tag, which do not count as read. */
  search(tag: string): Element[] {
    return this.#children.flatMap((each) => (each.tag === tag ? [each] : each.search(tag)));
  }

  need(...tags: readonly string[]): Element {
    return this.child(...tags) ?? this.fail(`<${this.tag}> has no <${tags.join("> or <")}>`);
  }

  attribute(name: string): string | undefined {
    this.#unread.delete(name);
    return this.#attributes.get(name)?.trim();
  }

  required(name: string): string {
    return this.attribute(name) ?? this.fail(`<${this.tag}> has no ${name}`);
  }

  flag(name: string): boolean | undefined {
    const value = this.attribute(name);
    return value === undefined ? undefined : /^(true|1)$/i.test(value);
  }

  /** An attribute as a number, or the element's text if none is named. */
  number(name?: string, otherwise?: number): number {
    const text = name === undefined ? this.text : otherwise === undefined ? this.required(name) : this.attribute(name);
    if (text === undefined) return otherwise!;
    return text !== "" && Number.isFinite(Number(text)) ? Number(text) : this.fail(`${quote(text)} is not a number`);
  }

  fail(message: string): never {
    throw new Fault(this.at, message);
  }

  /** Says that all of it has been dealt with, or reported. */
  markHandled(): void {
    this.#state = "handled";
  }

  reportUnread(findings: Findings): void {
    if (this.#state === "handled") return;
    for (const name of this.#unread)
      findings.warn("not-carried", this.at, `the ${name} of <${this.tag}> has no place in a dictionary`);
    for (const each of this.#children) {
      if (each.#state !== "unread") each.reportUnread(findings);
      else if (each.#children.length + each.#attributes.size + each.text.length > 0)
        findings.warn("not-carried", each.at, `<${each.tag}> has no place in a dictionary`);
    }
  }
}

export function isXml(bytes: Uint8Array): boolean {
  return /^\s*<[?!A-Za-z]/.test(decodeText(bytes.subarray(0, 1024)).replace(/^ï»¿/, ""));
}

function decodeXml(file: string, bytes: Uint8Array): string {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(
    Buffer.from(bytes.subarray(0, 200)).toString("latin1"),
  )?.[1];
  if (declared === undefined || /^(utf|(us-)?ascii|iso-8859-1$|latin-?1|(windows-|cp)1252)/i.test(declared))
    return decodeText(bytes);
  try {
    return new TextDecoder(declared).decode(bytes);
  } catch {
    throw new Fault({ file, line: 1 }, `the encoding ${quote(declared)} is unknown; save the file as UTF-8`);
  }
}

/** The root <SpaceSystem>. The parser knows XML's five entities and character references, and opens nothing. */
export function parseXml(file: string, bytes: Uint8Array): Element {
  let fault: Fault | undefined;
  const onError = (_: string, message: string, { locator }: { locator?: { lineNumber?: number } }): void => {
    if (message.includes("replacement character")) return;
    const advice = message.startsWith("entity not found")
      ? "; entities are never expanded, so write the text in its place"
      : "";
    throw (fault ??= new Fault(
      { file, line: locator?.lineNumber || 1 },
      `this is not well-formed XML: ${message}${advice}`,
    ));
  };
  // A declaration after blank lines is a common slip. It has been read, and blanking it keeps the line numbers.
  const source = decodeXml(file, bytes).replace(/^\s*<\?xml\s[^>]*\?>/, (head) => head.replace(/[^\n]/g, " "));
  try {
    const root = new Element(new DOMParser({ onError }).parseFromString(source, "text/xml").documentElement!, file);
    return root.tag === "SpaceSystem"
      ? root
      : root.fail(`this is not XTCE: its root is <${root.tag}>, not <SpaceSystem>`);
  } catch (error) {
    throw (
      fault ??
      (error instanceof ParseError
        ? new Fault({ file, line: 1 }, `this is not well-formed XML: ${error.message}`)
        : error)
    );
  }
}
