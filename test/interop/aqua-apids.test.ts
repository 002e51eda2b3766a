// Holds the dictionary's APIDs against Tables B-2 to B-5, as read from the text of the ICD.

import { expect, test } from "vitest";
import { metadata } from "../../generated/aqua/metadata.js";
import { readReference } from "./reference-data.js";

const FORMATS = {
  "SUROM/TIE Telemetry": "SuromTiePacket",
  "Spacecraft Bus Telemetry": "BusPacket",
  "GIRD Instrument": "GirdPacket",
  "GIIS Instrument": "GiisPacket",
  "AMSR-E Science": "AmsrScience",
};
const FILL = 2047;

/** Text without what the tables vary: case, spacing, dashes and footnote marks. */
function letters(text) {
  return text.toLowerCase().replace(/[^a-z0-9+]/g, "");
}

function span(first, last = first) {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** The numbers of a cell such as `16 - 256`, `418, 419` or `642 / 276`. */
function numbers(cell) {
  return cell.split(/[,/]/).flatMap((part) => span(...(part.split("-").map(Number) as [number, number])));
}

function sorted(values) {
  return [...new Set<number>(values)].sort((a, b) => a - b);
}

/** The ICD's rows, one for each time that it lists an APID. */
function icdRows() {
  const text = new TextDecoder().decode(readReference("icd/aqua.txt"));
  const tables = text.slice(text.indexOf("\nTable B-2. "), text.lastIndexOf("\nAPPENDIX C "));
  let instrument = "";
  return tables.split("\n").flatMap((line) => {
    instrument = /^\s*(.+) INST\s?R/.exec(line)?.[1] ?? instrument;
    if (!/^\d+\t\d/.test(line)) return [];
    const cells = line.split("\t");
    const [apids, format, size, contents] = cells.slice(-4);
    const channels = cells.slice(0, -4).map(Number);
    // Only Table B-2 has two channels. Table B-5 puts its packets on channel 5 too, but for the reserved ones.
    if (channels.length === 2 && !contents.startsWith("Reserved")) channels.push(5);
    return numbers(apids).map((apid) => ({ apid, format, size, channels, name: letters(instrument + contents) }));
  });
}

/** The sizes that the dictionary's errata add to a listed one. */
function alsoAccepted({ apid, name }, size) {
  if (apid === 979) return span(16, 256);
  if (name.startsWith("amsu")) return [size + 6];
  // HSB science is in Table B-5 alone, and is no bus packet.
  return size % 2 === 1 && apid !== 342 ? [size + 1] : [];
}

const listed = icdRows().filter(({ apid }) => apid !== FILL);
const defined = Object.entries(metadata.packets).flatMap(([kind, packet]) =>
  (packet.apids ?? []).flatMap((row) =>
    span(row.first, row.last).map((apid) => ({ ...row, apid, lineage: [kind, ...packet.extends] })),
  ),
);
const apids = sorted(listed.map(({ apid }) => apid));

/** For each APID, what `describe` makes of its rows. */
function byApid(rows, describe) {
  return Object.fromEntries(apids.map((apid) => [apid, describe(rows.filter((row) => row.apid === apid))]));
}

test("the dictionary has the APIDs of the tables, and no others", () => {
  expect([apids[0], apids.at(-1)]).toEqual([64, 1153]);
  expect(sorted(defined.map(({ apid }) => apid))).toEqual(apids);
});

test("each APID has its format", () => {
  const formatOf = ({ lineage }) => Object.keys(FORMATS).find((format) => lineage.includes(FORMATS[format]));
  expect(byApid(defined, (rows) => new Set(rows.map(formatOf)))).toEqual(
    byApid(listed, (rows) => new Set(rows.map(({ format }) => format))),
  );
});

test("each APID has its sizes", () => {
  const accepted = (row) => {
    const sizes = numbers(row.size);
    return sizes.length === 1 ? [...sizes, ...alsoAccepted(row, sizes[0])] : sizes;
  };
  expect(
    byApid(defined, (rows) => sorted(rows.flatMap(({ sizes }) => sizes.flatMap(([min, max]) => span(min, max))))),
  ).toEqual(byApid(listed, (rows) => sorted(rows.flatMap(accepted))));
});

test("each APID has its virtual channels", () => {
  expect(byApid(defined, (rows) => sorted(rows.flatMap(({ virtualChannels }) => virtualChannels)))).toEqual(
    byApid(listed, (rows) => sorted(rows.flatMap(({ channels }) => channels))),
  );
});

test("each APID has a name that the tables give it, but for the one that stands for three rows", () => {
  const renamed = defined.filter(
    ({ apid, name }) => !listed.some((row) => row.apid === apid && row.name === letters(name)),
  );
  expect(sorted(renamed.map(({ apid }) => apid))).toEqual([64]);
});
