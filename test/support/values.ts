/** `count` different numbers, from `first` up. */
export const ramp = (count, first) => Array.from({ length: count }, (_, i) => first + i);

/** An object from names, parted by spaces, and their values. */
export const named = (names, values) => Object.fromEntries(names.split(/\s+/).map((name, i) => [name, values[i]]));

/** A decoded value with plain objects and arrays, and times as text. */
export function plain(value) {
  return JSON.parse(
    JSON.stringify(value, (_, each) => (ArrayBuffer.isView(each) ? Array.from(each as Uint8Array) : each)),
  );
}
