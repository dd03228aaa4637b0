// The words that a DMP channel has last moved, one after another. A statistic, not state.

export class DmpBlock {
  /** The times of its first and last words. */
  from = Infinity;
  to = Infinity;
  address = 0;
  /** The transfer count at its first word. */
  count = 0;
  /** Zero until the channel first moves a word. */
  words = 0;
  toMemory = false;

  constructor(readonly channel: number) {}

  goesOnAt(count: number, address: number): boolean {
    const { words } = this;
    return words !== 0 && count === this.count + words && address === ((this.address + words) & 0xffff);
  }
}
