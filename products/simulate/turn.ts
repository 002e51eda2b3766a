/** Gives the packets of one kind's turn. */
export type Turn = (kind: string) => Iterable<Uint8Array>;

export const START_MS: number = Date.UTC(2025, 0, 1);
