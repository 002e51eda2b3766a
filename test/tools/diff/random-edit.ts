// Random edits of a random dictionary, as plain data. Some make it invalid, and are thrown away by the caller.

/** Each takes a row, the list that holds it and the dictionary, and returns false if it does not apply. */
function editsOf({ integer, pick, fresh }) {
  const isInteger = (row) => /^[ui]\d/.test(row.type ?? "");
  const isPlain = (row) => isInteger(row) && !row.enum && !row.lsb && !row.polynomial;
  const widthOf = (row) => Number(row.type.slice(1));
  const insert = (rows, row, ...added) => rows.splice(rows.indexOf(row), 0, ...added);
  const rename = (row, dictionary) => {
    const [old, name] = [row.name, fresh()];
    const visit = (node) => {
      for (const [key, value] of Object.entries(node))
        if (typeof value === "string") node[key] = value.replace(new RegExp(`\\b${old}\\b`, "g"), name);
        else if (typeof value === "object") visit(value);
    };
    visit(dictionary);
    return old;
  };
  const useSpare = (row, rows, more) => {
    const bits = integer(1, row.spare);
    const field = { name: fresh(), type: `u${bits}`, byteOrder: "big", if: row.if, ...more };
    insert(
      rows,
      row,
      ...(bits === row.spare
        ? [field]
        : pick([
            [field, { spare: row.spare - bits }],
            [{ spare: row.spare - bits }, field],
          ])),
    );
    return rows.splice(rows.indexOf(row), 1);
  };
  return {
    insert: (row, rows) => insert(rows, row, { name: fresh(), type: pick(["u8", "u3", "f32"]), byteOrder: "big" }),
    append: (row, rows) => rows.push({ name: fresh(), type: "u8", default: 0 }),
    remove: (row, rows) => rows.splice(rows.indexOf(row), 1),
    retire: (row, rows) =>
      isInteger(row) &&
      row.count === undefined &&
      rows.splice(rows.indexOf(row), 1, { spare: widthOf(row), if: row.if }),
    move: (row, rows) => rows.splice(integer(0, rows.length - 1), 0, ...rows.splice(rows.indexOf(row), 1)),
    hoist: (row, rows, { packets }) => packets.Base.fields.push(packets.Test.fields.shift()),
    toTrailer: (row, rows, { packets }) => packets.Base.trailer.unshift(packets.Test.fields.pop()),
    resize: (row) => isInteger(row) && (row.type = row.type[0] + (widthOf(row) + pick([-8, -1, 1, 8]))),
    sign: (row) => isInteger(row) && (row.type = (row.type[0] === "u" ? "i" : "u") + widthOf(row)),
    flag: (row) => row.type === "bool" && (row.type = "u1"),
    order: (row) => row.type !== undefined && (row.byteOrder = row.byteOrder === "little" ? "big" : "little"),
    packetOrder: (row, rows, { packets: { Base } }) => (Base.byteOrder = Base.byteOrder ? undefined : "little") ?? true,
    bitOrder: (row, rows, { structs }) =>
      Object.values(structs).some(
        (each) => each.size && Object.assign(each, { bitOrder: each.bitOrder ? undefined : "lsb-first" }),
      ),
    count: (row) =>
      row.type !== undefined && Object.assign(row, { count: row.count === undefined ? 1 : pick([undefined, 2, 3]) }),
    length: (row) => row.length !== undefined && (row.length = integer(1, 6)),
    encoding: (row) => row.encoding !== undefined && delete row.encoding,
    condition: (row) =>
      row.if === undefined
        ? (row.if = "sequenceCount & 1")
        : pick([true, false])
          ? delete row.if
          : (row.if = row.if.replace("== 1", "== 0")),
    constant: (row) =>
      isPlain(row) && Object.assign(row, { const: row.const === undefined ? 1 : pick([undefined, 0]) }),
    checksum: (row, rows, { packets }) =>
      packets.Base.trailer.some(
        (each) => each.checksum && Object.assign(each, { checksum: pick([undefined, "crc16-arc"]) }),
      ),
    scale: (row) =>
      isInteger(row) &&
      Object.assign(
        row,
        row.polynomial ? { polynomial: [1.5, 2, 0, 0.25] } : pick([{ lsb: 3 }, { lsb: row.lsb, bias: 1 }]),
      ),
    cases: (row) => isPlain(row) && (row.cases = [{ when: { packetType: 0 }, lsb: 2 }]),
    enumerate: (row) => isPlain(row) && (row.enum = { 0: "NONE" }),
    codes: (row) =>
      row.enum !== undefined && (row.enum = pick([{ 1: "ZERO", 0: "on" }, { 0: "ZERO" }, { 0: "NIL", 1: "on" }])),
    label: (row) => row.enum !== undefined && (row.enum[2] = "TWO"),
    expression: (row) => row.derived !== undefined && (row.derived += " + 1"),
    derive: (row, rows) => insert(rows, row, { name: fresh(), derived: 7 }),
    selection: (row, rows, { packets }) => (packets.Test.when = pick([{ apid: 6 }, { apid: 5, packetType: 1 }])),
    newPacket: (row, rows, { packets }) => (packets.Other = { extends: "Base", when: { apid: 9 } }),
    child: (row, rows, { packets }) => (packets.Child = { extends: "Test", when: { packetType: 0 } }),
    rename: (row, rows, dictionary) => row.name !== undefined && rename(row, dictionary),
    alias: (row, rows, dictionary) => row.spare === undefined && (row.aliases = [rename(row, dictionary)]),
    useSpare: (row, rows) => row.spare !== undefined && useSpare(row, rows, { default: 0 }),
    pinSpare: (row, rows) => row.spare !== undefined && useSpare(row, rows, { const: 1 }),
    resizeSpare: (row) => row.spare !== undefined && (row.spare += pick([-1, 8])),
    splitSpare: (row, rows) => row.spare > 1 && row.if === undefined && insert(rows, row, { spare: 1 }) && row.spare--,
    view: (row, rows, { packets }) =>
      packets.Test.fields.splice(1, 0, { name: fresh(), type: "u8", bit: 8, overlap: true }),
    default: (row) => isPlain(row) && row.count === undefined && (row.default = 1),
    describe: (row) => (row.doc = "Revised."),
    limits: (row) => isInteger(row) && (row.limits = { max: 9 }),
  };
}

/** The edits that are meant to be harmless, which random choice alone would seldom combine. */
const GENTLE = [
  "hoist",
  "label",
  "derive",
  "newPacket",
  "alias",
  "alias",
  "useSpare",
  "splitSpare",
  "view",
  "default",
  "describe",
  "limits",
];

/** A copy of `original` with one to three edits, and their names. */
export function randomEdit(original, integer) {
  const dictionary = JSON.parse(JSON.stringify(original));
  const pick = (items) => items[integer(0, items.length - 1)];
  let names = 0;
  const edits = editsOf({ integer, pick, fresh: () => `g${++names}` });
  const applied = [];
  for (let left = pick([1, 1, 2, 3]); left > 0; left--) {
    const name = pick(pick([GENTLE, Object.keys(edits)]));
    const lists = [...Object.values(dictionary.structs), ...Object.values(dictionary.packets)].map(
      ({ fields = [] }) => fields,
    );
    const places = lists.flatMap((rows) => rows.map((row) => [row, rows]));
    const start = integer(0, places.length);
    if (
      [...places.slice(start), ...places.slice(0, start)].some(
        ([row, rows]) => edits[name](row, rows, dictionary) !== false,
      )
    )
      applied.push(name);
  }
  return { dictionary, applied };
}
