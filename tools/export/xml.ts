// XML as a tree of plain values. Users' text is escaped here and nowhere else.

export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | number | bigint | boolean | undefined>>;
  readonly content: string | readonly Tag[];
}

type Content = Tag | undefined | false;

export function tag(
  name: string,
  attributes: Tag["attributes"] = {},
  ...content: readonly (Content | readonly Content[])[]
): Tag {
  return { name, attributes, content: content.flat().filter((each) => each !== undefined && each !== false) };
}

export function leaf(name: string, text: string | number, attributes: Tag["attributes"] = {}): Tag {
  return { name, attributes, content: String(text) };
}

/** An element that the schema does not allow to be empty. */
export function nonEmpty(name: string, content: readonly Content[]): Tag | undefined {
  const element = tag(name, {}, content);
  return element.content.length === 0 ? undefined : element;
}

/** Notes for `decom import`, where XTCE has no words. Other tools pass over them. */
export function hints(values: Readonly<Record<string, string | undefined>>): Tag | undefined {
  return nonEmpty(
    "AncillaryDataSet",
    Object.entries(values).map(
      ([key, text]) => text !== undefined && leaf("AncillaryData", text, { name: `decom.${key}` }),
    ),
  );
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\r": "&#13;",
  "\t": "&#9;",
};

function escape(text: string): string {
  // XML 1.0 cannot hold the other control characters, even as references.
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (character) => ENTITIES[character] ?? "\ufffd");
}

export function render({ name, attributes, content }: Tag, indent: string = ""): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const open = `${indent}<xtce:${name}${given.map(([key, value]) => ` ${key}="${escape(String(value))}"`).join("")}`;
  if (content.length === 0) return `${open}/>\n`;
  const inner =
    typeof content === "string"
      ? escape(content)
      : `\n${content.map((each) => render(each, `${indent}  `)).join("")}${indent}`;
  return `${open}>${inner}</xtce:${name}>\n`;
}
