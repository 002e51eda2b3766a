/**
 * What went wrong on a link.
 *
 * - `no-frame`, `truncated-frame`: bytes were skipped.
 * - `slip`: a marker came early or late.
 * - `uncorrectable`: a frame failed its checks, and was dropped.
 * - `wrong-randomizer`, `wrong-spacecraft`, `bad-frame-header`: a frame is not as the link says, and was dropped.
 * - `frame-gap`, `duplicate-frame`: a virtual channel's count did not advance by one.
 * - `bad-pointer`, `bad-packet-header`: a frame's packets cannot be followed.
 * - `cut-packet`: part of a packet was dropped, since the rest is not there.
 * - `private-data`: a TM channel does not carry packets. Reported once for each.
 */
export type LinkProblemCode =
  | "no-frame"
  | "truncated-frame"
  | "slip"
  | "uncorrectable"
  | "wrong-randomizer"
  | "wrong-spacecraft"
  | "bad-frame-header"
  | "frame-gap"
  | "duplicate-frame"
  | "bad-pointer"
  | "bad-packet-header"
  | "cut-packet"
  | "private-data";

/** Something wrong with a frame, or with a stretch of the input between frames. */
export interface LinkProblem {
  readonly code: LinkProblemCode;
  /** In bytes from the start of the input. */
  readonly offset: number;
  readonly length: number;
  readonly message: string;
}
