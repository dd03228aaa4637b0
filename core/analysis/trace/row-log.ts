// A bounded table of numbers that grows at its end, and can be wound back and forward with the machine.

/** Rows are numbered from the start of the run. Beyond the capacity, new rows push out the oldest. */
export class RowLog {
  /** Rows written up to the present. */
  length = 0;
  /** Made whole at once: the host gives memory only to the pages that are written. */
  readonly cells: Float64Array;
  private readonly mask: number;
  // What `first` and `end` were when the log was last wound. Working them out keeps appending cheap.
  private woundFirst = 0;
  private woundEnd = 0;

  /** `capacity` is a power of two. */
  constructor(
    private readonly width: number,
    private readonly capacity: number,
  ) {
    this.mask = capacity - 1;
    this.cells = new Float64Array(capacity * width);
  }

  /** The oldest row still held. */
  get first(): number {
    return Math.max(this.woundFirst, this.end - this.capacity);
  }

  /** Rows from `length` to here are from a future that the machine has stepped back from. */
  get end(): number {
    return Math.max(this.woundEnd, this.length);
  }

  get(row: number, column: number): number {
    return this.cells[this.placeOf(row) + column] ?? 0;
  }

  set(row: number, column: number, value: number): void {
    this.cells[this.placeOf(row) + column] = value;
  }

  /** Where a row begins in `cells`. */
  placeOf(row: number): number {
    return (row & this.mask) * this.width;
  }

  /** Returns the number of a new row, for `set` to fill. */
  append(): number {
    return this.length++;
  }

  /** Makes the present the moment at which the log had this length. */
  windTo(length: number): void {
    const { first, end } = this;
    const isHeld = length >= first && length <= end;
    this.woundFirst = isHeld ? first : length;
    this.woundEnd = isHeld ? end : length;
    this.length = length;
  }

  forgetFuture(): void {
    this.woundFirst = this.first;
    this.woundEnd = this.length;
  }
}
