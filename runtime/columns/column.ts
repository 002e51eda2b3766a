// Columns, laid out as Apache Arrow lays them out, but with a byte for each flag.

import type { Time } from "../time.js";

export type NumberArray =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;
export type BigArray = BigInt64Array | BigUint64Array;

interface Nullable {
  /** 0 for each row that has no value. Undefined in a column that cannot lack one. */
  readonly valid: Uint8Array | undefined;
}

/** Numbers, flags as 0 or 1, or times as nanoseconds from 1970 in UTC. */
export interface ValueColumn<Values = NumberArray | BigArray> extends Nullable {
  readonly values: Values;
}

/** Row `i` is `labels[values[i]]`. The dictionary's labels come first, then the batch's unlisted codes. */
export interface EnumColumn<Label = string | number> extends ValueColumn<Int32Array> {
  readonly labels: readonly Label[];
}

/** Bytes, or text in UTF-8. Row `i` is `values` from `offsets[i]` up to `offsets[i + 1]`. */
export interface BytesColumn extends ValueColumn<Uint8Array> {
  readonly offsets: Int32Array;
}

/** Row `i` is the rows of `items` from `offsets[i]` up to `offsets[i + 1]`. */
export interface ListColumn<Items = Column> extends Nullable {
  readonly offsets: Int32Array;
  readonly items: Items;
}

export interface StructColumn<Fields = Columns> extends Nullable {
  readonly fields: Fields;
}

export interface Columns {
  readonly [name: string]: Column | undefined;
}

export type Column = ValueColumn | EnumColumn | BytesColumn | ListColumn<Column> | StructColumn<Columns>;

/** The column that holds values of type `T`. An array of bytes and a blob have one type, so theirs is either. */
export type ColumnOf<T> = [T] extends [boolean]
  ? ValueColumn<Uint8Array>
  : [T] extends [number]
    ? ValueColumn<NumberArray | BigArray>
    : [T] extends [bigint]
      ? ValueColumn<BigArray> | BytesColumn
      : [T] extends [Time]
        ? ValueColumn<BigInt64Array>
        : [T] extends [string | number]
          ? string extends T
            ? BytesColumn
            : EnumColumn<T>
          : [T] extends [Uint8Array]
            ? BytesColumn | ListColumn<ValueColumn<Uint8Array>>
            : [T] extends [NumberArray | BigArray]
              ? ListColumn<ValueColumn<T extends Float64Array ? Float64Array | BigArray : T>>
              : [T] extends [readonly (infer Item)[]]
                ? ListColumn<ColumnOf<Item>>
                : StructColumn<ColumnsOf<T>>;

/** A column is missing if it was not asked for. */
export type ColumnsOf<T> = { readonly [Name in Exclude<keyof T, "kind">]?: ColumnOf<NonNullable<T[Name]>> };

/** Some packets of one kind. Narrow it by `kind`. */
export type Batch<Packet> = Packet extends { readonly kind: infer Kind }
  ? { readonly kind: Kind; readonly length: number; readonly columns: ColumnsOf<Packet> }
  : never;
