export { concat } from "./concat.js";
export { LinkDecoder, type LinkDecoderOptions, type LinkStatistics } from "./decoder.js";
export { LinkEncoder, type LinkEncoderOptions } from "./encoder.js";
export type { AosFrame, Clcw, Frame, TmFrame } from "./frame.js";
export type { Link } from "./link.js";
export type { LinkProblem, LinkProblemCode } from "./problems.js";
export type { ChannelStatistics } from "./virtual-channel.js";
