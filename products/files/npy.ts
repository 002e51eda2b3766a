// NumPy's array file, format 1.0.

const MAGIC = "\x93NUMPY";
const PREAMBLE_SIZE = 10;
/** Fixed, so that the header can be written again once the length of the array is known. */
const HEADER_SIZE = 128;

const READERS: Readonly<Record<string, (view: DataView, at: number, little: boolean) => number>> = {
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** The header of an array of little-endian 32-bit floats. */
export function npyHeader(shape: readonly number[]): Uint8Array {
  const size = HEADER_SIZE - PREAMBLE_SIZE;
  const fields = `{'descr': '<f4', 'fortran_order': False, 'shape': (${shape.join(", ")}), }`;
  return Buffer.from(`${MAGIC}\x01\x00${String.fromCharCode(size, 0)}${fields.padEnd(size - 1)}\n`, "latin1");
}

export function npyValues(values: Float32Array): Uint8Array {
  const bytes = Buffer.alloc(values.byteLength);
  values.forEach((value, i) => bytes.writeFloatLE(value, 4 * i));
  return bytes;
}

export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function parseNpyMatrix(bytes: Buffer): Matrix {
  if (bytes.length < PREAMBLE_SIZE || bytes.toString("latin1", 0, 7) !== `${MAGIC}\x01`)
    throw new Error("it is not a file that numpy.save wrote");
  const start = PREAMBLE_SIZE + bytes.readUint16LE(8);
  const header = bytes.toString("latin1", PREAMBLE_SIZE, start);
  const [, order, type = ""] = /'descr': *'([<>|])(\w\d)'/.exec(header) ?? [];
  const [, rows, columns] = (/'shape': *\((\d+), *(\d+),? *\)/.exec(header) ?? []).map(Number);
  const read = READERS[type];
  if (read === undefined) throw new Error(`its type is not one of ${Object.keys(READERS).join(", ")}`);
  if (rows === undefined || columns === undefined) throw new Error("its array does not have two dimensions");
  const size = Number(type[1]);
  if (bytes.length !== start + rows * columns * size) throw new Error(`it does not hold ${rows} x ${columns} values`);
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  const byColumn = /'fortran_order': *True/.test(header);
  const values = Float64Array.from({ length: rows * columns }, (_, i) =>
    read(view, size * (byColumn ? (i % columns) * rows + Math.floor(i / columns) : i), order !== ">"),
  );
  return { rows, columns, values };
}
