/** Decodes `bytes` in chunks whose sizes `sizes` gives in turn, and collects all that the decoder says. */
export function decodeAll(Decoder, bytes, { sizes = [Infinity], groups: joining = false, ...options } = {}) {
  const [packets, problems, groups, undecoded] = [[], [], [], []];
  const decoder = new Decoder({
    ...options,
    onProblem: (problem) => problems.push(problem),
    onUndecoded: (piece) => undecoded.push(piece),
    onGroup: joining ? (group) => groups.push(group) : undefined,
  });
  for (let at = 0, turn = 0; at < bytes.length;) {
    const size = sizes[turn++ % sizes.length];
    for (const packet of decoder.push(bytes.subarray(at, at + size))) packets.push(packet);
    at += size;
  }
  const held = decoder.end();
  return {
    packets: packets.concat(held),
    held: held.length,
    problems,
    groups,
    undecoded: Uint8Array.from(Buffer.concat(undecoded)),
    ...decoder.statistics,
  };
}

/** The code, offset and length of each problem. */
export function spans(problems) {
  return problems.map(({ code, offset, length }) => [code, offset, length]);
}
