/** `count` different numbers, from `first` up. */
export const ramp = (count, first) => Array.from({ length: count }, (_, i) => first + i);

/** An object from names, parted by spaces, and their values. */
export const named = (names, values) => Object.fromEntries(names.split(/\s+/).map((name, i) => [name, values[i]]));
