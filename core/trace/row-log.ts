// A bounded table of numbers that grows at its end, and can be wound back and forward with the machine.

const FIRST_ROWS = 256;

/** Rows are numbered from the start of the run. Beyond the capacity, new rows push out the oldest. */
export class RowLog {
  /** The oldest row still held. */
  first = 0;
  /** Rows written up to the present. */
  length = 0;
  /** Rows from `length` to here are from a future that the machine has stepped back from. */
  end = 0;
  /** Replaced as the log grows. */
  cells: Float64Array;
  private mask: number;

  /** `capacity` is a power of two. */
  constructor(
    private readonly width: number,
    private readonly capacity: number,
  ) {
    this.mask = Math.min(FIRST_ROWS, capacity) - 1;
    this.cells = new Float64Array((this.mask + 1) * width);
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
    const row = this.length++;
    if (row < this.end) return row;
    if (row > this.mask && this.mask + 1 < this.capacity) this.grow();
    this.end = this.length;
    if (this.end - this.first > this.capacity) this.first++;
    return row;
  }

  /** Makes the present the moment at which the log had this length. */
  windTo(length: number): void {
    if (length < this.first || length > this.end) this.first = this.end = length;
    while (length > this.mask && this.mask + 1 < this.capacity) this.grow();
    this.length = length;
  }

  forgetFuture(): void {
    this.end = this.length;
  }

  /** It grows only before it first wraps, so every row keeps its place. */
  private grow(): void {
    const cells = new Float64Array(2 * this.cells.length);
    cells.set(this.cells);
    this.cells = cells;
    this.mask = 2 * this.mask + 1;
  }
}
