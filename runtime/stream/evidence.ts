// Bits of evidence (see Header.evidence). A test that n bits pass by chance is passed once in 2^n tries.

/** Worth a closer look. */
export const PLAUSIBLE = 12;
/** Enough to bear out the packet before it. */
export const STRONG = 20;
/** Worth waiting for, though the packet around it looks sound. */
export const SUSPICIOUS = 24;
/** A packet, where there is damage already. */
export const CONVINCING = 30;
/** A packet, though the packet around it looks sound. */
export const OVERRULING = 38;
/** What ending at a true header adds. It is little, because any length does so once in a packet's size. */
export const LANDING = 8;
/** What a later packet with the same start and the next count adds. */
export const SUCCESSOR = 22;
