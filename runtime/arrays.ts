import { readUint } from "./bits.js";
import { staged, WORK, WORK_SIZE, type Kernels } from "./simd/stage.js";
import { allocate, type ArrayType } from "./slab.js";

/** A plain array of `count` items. */
export function list<T>(count: number, item: (index: number) => T): T[] {
  const items: T[] = [];
  for (let i = 0; i < count; i++) items.push(item(i));
  return items;
}

/** A typed array of `count` items. */
export function fill<V, T extends { [index: number]: V }>(
  type: ArrayType<T>,
  count: number,
  item: (index: number) => V,
): T {
  const items = allocate(type, count);
  for (let i = 0; i < count; i++) items[i] = item(i);
  return items;
}

/** A copy of `count` bytes, which may start at any bit. */
export function readBytes(view: DataView, bit: number, count: number): Uint8Array {
  const items = allocate(Uint8Array, count);
  const at = bit >>> 3;
  if ((bit & 7) !== 0) for (let i = 0; i < count; i++) items[i] = readUint(view, bit + i * 8, 8);
  else if (count < 32) for (let i = 0; i < count; i++) items[i] = view.getUint8(at + i);
  else items.set(new Uint8Array(view.buffer, view.byteOffset + at, count));
  return items;
}

/** Below this many words, a loop is quicker than the copy out of WebAssembly's memory. */
const LEAST_SIMD_COUNT = 24;
const MAX_RESULT_VIEWS = 256;

/** Views of the kernels' results, by type and length. Making one costs as much as filling it. */
let resultViews: Map<ArrayType<unknown>, Map<number, unknown>> | undefined;

function result<T extends { set(items: T): void }>(simd: Kernels, type: ArrayType<T>, count: number): T {
  const views = (resultViews ??= new Map()).get(type) as Map<number, T> | undefined;
  let view = views?.get(count);
  if (view === undefined) {
    view = new type(simd.buffer, WORK, count);
    resultViews.set(
      type,
      (views !== undefined && views.size < MAX_RESULT_VIEWS ? views : new Map<number, T>()).set(count, view),
    );
  }
  const items = allocate(type, count);
  items.set(view);
  return items;
}

/** Whole words by way of the kernels, if those can reach them. */
function swapped<T extends { set(items: T): void }>(
  type: ArrayType<T>,
  width: number,
  view: DataView,
  at: number,
  count: number,
  little: boolean,
): T | undefined {
  const size = count * width;
  const simd = count < LEAST_SIMD_COUNT || size > WORK_SIZE ? undefined : staged(view, at, at + size);
  if (simd === undefined) return undefined;
  simd.swap(at + simd.shift, WORK, size, little ? 0 : width - 1);
  return result(simd, type, count);
}

// One function for each element type keeps every loop monomorphic.

/** Unsigned 12-bit words, packed without gaps from byte `at`. */
export function readUint12s(view: DataView, at: number, count: number): Uint16Array {
  const simd =
    count < LEAST_SIMD_COUNT || count * 2 > WORK_SIZE ? undefined : staged(view, at, at + Math.ceil(count * 1.5));
  if (simd !== undefined) {
    simd.unpack12(at + simd.shift, WORK, count);
    return result(simd, Uint16Array, count);
  }
  const items = allocate(Uint16Array, count);
  let i = 0;
  for (; i + 2 < count; i += 2, at += 3) {
    const bits = view.getUint32(at);
    items[i] = bits >>> 20;
    items[i + 1] = (bits >>> 8) & 0xfff;
  }
  if (i < count) items[i] = view.getUint16(at) >>> 4;
  if (i + 1 < count) items[i + 1] = view.getUint16(at + 1) & 0xfff;
  return items;
}

/** Unsigned 16-bit words from byte `at`. */
export function readUint16s(view: DataView, at: number, count: number, little = false): Uint16Array {
  const fast = swapped(Uint16Array, 2, view, at, count, little);
  if (fast !== undefined) return fast;
  const items = allocate(Uint16Array, count);
  for (let i = 0; i < count; i++) items[i] = view.getUint16(at + i * 2, little);
  return items;
}

/** Signed 16-bit words from byte `at`. */
export function readInt16s(view: DataView, at: number, count: number, little = false): Int16Array {
  const fast = swapped(Int16Array, 2, view, at, count, little);
  if (fast !== undefined) return fast;
  const items = allocate(Int16Array, count);
  for (let i = 0; i < count; i++) items[i] = view.getInt16(at + i * 2, little);
  return items;
}

/** Unsigned 32-bit words from byte `at`. */
export function readUint32s(view: DataView, at: number, count: number, little = false): Uint32Array {
  const fast = swapped(Uint32Array, 4, view, at, count, little);
  if (fast !== undefined) return fast;
  const items = allocate(Uint32Array, count);
  for (let i = 0; i < count; i++) items[i] = view.getUint32(at + i * 4, little);
  return items;
}

/** Signed 32-bit words from byte `at`. */
export function readInt32s(view: DataView, at: number, count: number, little = false): Int32Array {
  const fast = swapped(Int32Array, 4, view, at, count, little);
  if (fast !== undefined) return fast;
  const items = allocate(Int32Array, count);
  for (let i = 0; i < count; i++) items[i] = view.getInt32(at + i * 4, little);
  return items;
}
