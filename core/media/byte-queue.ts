/** Bytes that wait their turn. A queue never changes: taking or adding gives another. */
export class ByteQueue {
  static readonly EMPTY = new ByteQueue(new Uint8Array());

  private constructor(readonly bytes: Uint8Array) {}

  get length(): number {
    return this.bytes.length;
  }

  get first(): number {
    return this.bytes[0] ?? 0;
  }

  get rest(): ByteQueue {
    return new ByteQueue(this.bytes.subarray(1));
  }

  with(more: Uint8Array): ByteQueue {
    const bytes = new Uint8Array(this.length + more.length);
    bytes.set(this.bytes);
    bytes.set(more, this.length);
    return new ByteQueue(bytes);
  }
}
