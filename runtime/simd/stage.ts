// WebAssembly reads only its own memory, and a copy for each array would cost more than SIMD saves. So the owner of
// many packets offers them all, and they are copied once, when the first kernel wants them.

import { instantiate } from "../webassembly.js";
import { BINARY } from "./kernels-binary.js";

/** kernels.wat says what each function does. */
interface Exports {
  readonly swap: (from: number, to: number, size: number, last: number) => void;
  readonly swapRows: (places: number, count: number, offset: number, to: number, size: number, last: number) => void;
  readonly transpose: (places: number, count: number, offset: number, to: number, ...picks: number[]) => void;
  readonly narrow: (from: number, count: number, shift: number, mask: number, width: number) => void;
  readonly unpack12: (from: number, to: number, count: number) => void;
  readonly foldWords: (at: number, end: number, a: number, b: number, c: number) => void;
  readonly sum12: (from: number, blocks: number) => number;
  readonly fold: (
    from: number,
    size: number,
    first: number,
    a: number,
    b: number,
    c: number,
    work: number,
    out: number,
  ) => void;
}

export interface Kernels extends Exports {
  readonly buffer: ArrayBuffer;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** What to add to an index of the offered view, to get its address. */
  shift: number;
}

/** Addresses. The bytes before `WORK` stay zero. */
export const REMAINDER = 0;
export const WORK = 2048;
export const WORK_SIZE = 131072;
export const PLACES = 147456;
const STAGE = 229376;
/** The most that can be offered. */
export const STAGE_SIZE = 327680;
/** The most packets that fit at `PLACES`, and the distance between the columns that `transpose` makes of them. */
export const MAX_PLACES = 4096;
export const COLUMN_SIZE = 16448;

/** Null where WebAssembly cannot run. */
let kernels: Kernels | undefined | null;
let offered: DataView | undefined;
let offeredStart = 0;
let offeredEnd = 0;
let copied = false;

/** Promises that these bytes stay as they are until the next offer or {@link withdraw}. */
export function offer(view: DataView, start: number, end: number): void {
  offered = end - start <= STAGE_SIZE ? view : undefined;
  offeredStart = start;
  offeredEnd = end;
  copied = false;
}

export function isOffered(view: DataView): boolean {
  return view === offered;
}

export function withdraw(): void {
  offered = undefined;
}

function load(): Kernels | null {
  const exports = instantiate<Exports>(BINARY);
  if (exports === undefined) return null;
  const { swap, swapRows, transpose, narrow, unpack12, sum12, fold, foldWords, memory } = exports;
  return {
    swap,
    swapRows,
    transpose,
    narrow,
    unpack12,
    sum12,
    fold,
    foldWords,
    buffer: memory.buffer,
    bytes: new Uint8Array(memory.buffer),
    view: new DataView(memory.buffer),
    shift: 0,
  };
}

function copy(view: DataView): void {
  if (kernels === undefined) kernels = load();
  copied = true;
  if (kernels === null) return;
  kernels.bytes.set(new Uint8Array(view.buffer, view.byteOffset + offeredStart, offeredEnd - offeredStart), STAGE);
  kernels.shift = STAGE - offeredStart;
}

/** The kernels, if they can reach these bytes. Otherwise the caller does the work in JavaScript. */
export function staged(view: DataView, start: number, end: number): Kernels | undefined {
  if (view !== offered || start < offeredStart || end > offeredEnd) return undefined;
  if (!copied) copy(view);
  return kernels ?? undefined;
}
