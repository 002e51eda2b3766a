export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Rows from the top. */
  readonly data: Uint8Array | Uint16Array;
  /** 1 for grey, 2 for grey and opacity. */
  readonly channels: 1 | 2;
  readonly text: Record<string, string>;
}

export async function pngEncoder(): Promise<(picture: Picture) => Uint8Array> {
  const { encode } = await import("fast-png");
  return (picture) => encode({ ...picture, depth: picture.data instanceof Uint16Array ? 16 : 8 });
}
