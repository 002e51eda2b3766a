/** The stored bytes of a gzip input, with a place in them. */
export class GzipCursor {
  /** What has been read, from `offset` on. */
  held: Buffer = Buffer.alloc(0);
  offset: number;
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  constructor(chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>, offset = 0) {
    this.#chunks = chunks;
    this.offset = offset;
  }

  /** Reads until `size` bytes are held. False if the input ends first. */
  async hold(size: number): Promise<boolean> {
    while (this.held.length < size) {
      const next = await this.#chunks.next();
      if (next.done === true) return false;
      const { buffer, byteOffset, length } = next.value;
      const chunk = Buffer.from(buffer, byteOffset, length);
      this.held = this.held.length === 0 ? chunk : Buffer.concat([this.held, chunk]);
    }
    return true;
  }

  /** Reads until `size` bytes are held, which the member needs. */
  async need(size: number): Promise<void> {
    if (!(await this.hold(size)))
      throw new Error(`its gzip data is damaged (it is cut short after ${this.offset + this.held.length} bytes)`);
  }

  pass(size: number): void {
    this.held = this.held.subarray(size);
    this.offset += size;
  }

  async take(size: number): Promise<Buffer> {
    if (this.held.length < size) await this.need(size);
    const bytes = this.held.subarray(0, size);
    this.pass(size);
    return bytes;
  }

  /** Moves to the first byte that is `wanted`. False if there is none. */
  async seek(wanted: (byte: number) => boolean): Promise<boolean> {
    while (await this.hold(1)) {
      const at = this.held.findIndex(wanted);
      this.pass(at < 0 ? this.held.length : at);
      if (at >= 0) return true;
    }
    return false;
  }
}
