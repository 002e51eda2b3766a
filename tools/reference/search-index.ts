/** What the search box knows of a packet. Both Node and the browser compile this file. */
export type SearchEntry = readonly [
  packet: string,
  file: string,
  about: string,
  fields: readonly (readonly [path: string, anchor: string, about: string])[],
];
