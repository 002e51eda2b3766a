import { expect, test } from "vitest";
import { compile } from "../../../generator/compile.js";
import { renderReference } from "../../../tools/reference/render.js";
import { builtInNames, builtInPath } from "../../../generator/source/built-in.js";
import { HEAD, modelOf } from "../../support/dictionaries.js";

const referenceOf = (name) => renderReference(compile(builtInPath(name)).dictionary);

test("rows have the ICD's offsets, and inherited ones name their document", () => {
  const page = referenceOf("earthcare-bbr").get("packets/processed-data.md");
  expect(page).toContain(
    "| housekeeping.delimiter3 | 3366 | 0 | 26928 | 16 | u16 |  | Always 0x5555 (21845) | DELIMITER_3 | Raw 158, processed 234 |",
  );
  expect(page).toMatch(/^\| time \| 10 \| 0 \| 80 \| 56 \|.*\| SEC-080015 rev. F: Table 3-6 \|.*Erratum/m);
  expect(page).toMatch(/^\| crc \| 3528 \|/m);
});

test("bits packed LSB first are drawn where they are sent, and later fields count from a field that varies", () => {
  const page = renderReference(
    modelOf(`${HEAD}structs: { S: { bitOrder: lsb-first, fields: [{ name: a, type: u3 }, { name: b, type: u9 }, { name: c, type: u4 }] } }
packets: { P: { extends: SpacePacket, fields: [{ name: s, type: S }, { name: v, type: u8, count: s.a }, { name: w, type: u16, lsb: 1/4, unit: V }] } }`),
  ).get("packets/p.md");
  expect(page).toContain("|      b       |   a    |     c     |     b     |");
  expect(page).toMatch(/^\| w \| \\\+0 after v \| 0 \| \\\+0 \| 16 \| u16 \| V \| .*1\/4/m);
});

test.each(builtInNames())("every link in the reference of %s leads somewhere", (name) => {
  const files = referenceOf(name);
  const links = [...files].flatMap(([path, text]) =>
    /\.(html|md)$/.test(path)
      ? [...text.matchAll(/(?:href|src)="([^":]+)"|(?<!\\)\]\(([^)]+)\)/g)].map(
          (match) => new URL(match[1] ?? match[2], `file:///${path}`),
        )
      : [],
  );
  expect(links.length).toBeGreaterThan(10);
  const broken = links.filter(
    ({ pathname, hash }) => !files.get(pathname.slice(1))?.includes(hash && `id="${hash.slice(1)}"`),
  );
  expect(broken.map(String)).toEqual([]);
});
