import { Time } from "../../runtime/index.js";

/** The nanoseconds of an ISO 8601 time, as a column holds them. Undefined for one that 64 bits cannot hold. */
export function nanosecondsOf(text) {
  const [, minute, second, decimals] = /^(.*T.*):(\d\d)\.(\d+)Z$/.exec(text) ?? [];
  const unix = Date.parse(`${minute}:${second === "60" ? "59" : second}Z`) / 1000;
  if (!(Math.abs(unix) <= 9_223_372_035)) return undefined;
  const rounded = (BigInt(decimals.padEnd(10, "0").slice(0, 10)) + 5n) / 10n;
  return BigInt(unix) * 10n ** 9n + (second === "60" || rounded === 10n ** 9n ? 999_999_999n : rounded);
}

function entriesOf(entries) {
  const present = entries.filter(([, value]) => value !== undefined && value !== "[empty]");
  return present.length === 0 ? "[empty]" : Object.fromEntries(present);
}

/** A decoded value in the form that {@link rowsOf} gives. Integers are text, since either side may hold a bigint. */
export function asRow(value) {
  if (value instanceof Time) return nanosecondsOf(value.toString())?.toString();
  if (value instanceof Uint8Array && value.length > 0) return value.join();
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = Array.from(value, asRow);
    return items.every((item) => item === "[empty]")
      ? "[empty]"
      : items.every((item) => typeof item === "string")
        ? items.join()
        : items;
  }
  if (typeof value === "object") return entriesOf(Object.entries(value).map(([key, item]) => [key, asRow(item)]));
  return typeof value === "number" || typeof value === "bigint" ? (Object.is(value, -0) ? "-0" : String(value)) : value;
}

function cellOf(schema, column, row) {
  if (column.valid?.[row] === 0) return undefined;
  const { values, offsets } = column;
  switch (schema.type) {
    case "struct":
      return Object.fromEntries(
        schema.fields.map((field) => [field.name, cellOf(field, column.fields[field.name], row)]),
      );
    case "list":
      return Array.from({ length: offsets[row + 1] - offsets[row] }, (_, i) =>
        cellOf(schema.item, column.items, offsets[row] + i),
      );
    case "bytes":
      return values.subarray(offsets[row], offsets[row + 1]);
    case "string":
      return Buffer.from(values.subarray(offsets[row], offsets[row + 1])).toString();
    case "enum":
      return column.labels[values[row]];
    default:
      return schema.type === "bool" ? values[row] === 1 : values[row];
  }
}

/** All that a column decoder gives for `bytes`, as rows by kind. With `keeps`, batches are read only at the end. */
export function rowsOf(decoder, bytes, chunkSize = Infinity, keeps = true) {
  const rows = {};
  const take = (batches) => {
    for (const { kind, length, columns } of batches) {
      const schema = { type: "struct", fields: decoder.schemas.get(kind) };
      for (let row = 0; row < length; row++)
        (rows[kind] ??= []).push(asRow({ kind, ...cellOf(schema, { fields: columns }, row) }));
    }
  };
  const kept = [];
  for (let at = 0; at < bytes.length; at += chunkSize) {
    kept.push(...decoder.push(bytes.subarray(at, at + chunkSize)));
    if (!keeps) take(kept.splice(0));
  }
  take([...kept, ...decoder.end()]);
  return rows;
}

/** The same from decoded packets. */
export function rowsByKind(packets) {
  const rows = {};
  for (const packet of packets) (rows[packet.kind] ??= []).push(asRow(packet));
  return rows;
}
