// The cells of one row of a stimulus file, as numbers.
import { fitsWord, parseNumber } from '../../core/isa/numbers';
import { MediumError } from '../../core/media/medium';
import { type Column, COLUMNS, type Table, type TableRow } from './stimulus-table';

const DECIMAL = /^[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?$/i;
/** `1,000` and `1.000` are each one in some countries and a thousand in others. */
const MAYBE_THOUSANDS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[-+]?\d{1,3}([\s.,']\d{3})+([.,]\d+)?$/;

const withPlainMinus = (cell: string): string => cell.replace('\u2212', '-');

/** What all the rows of a file share. */
export class NumberFormat {
  /** The decimal marks of the numbers that can be read in only one way. */
  private readonly marks = new Set<string>();
  private hasWarned = false;

  /** Without `warn`, a number that is in doubt is refused. */
  constructor(
    readonly table: Table,
    private readonly warn?: (message: string) => void,
  ) {
    for (const { cells } of table.rows) {
      for (const place of [table.places.time, table.places.value]) {
        const cell = withPlainMinus(cells[place] ?? '');
        const mark = /[.,]/.exec(cell)?.[0];
        if (mark && DECIMAL.test(cell) && !MAYBE_THOUSANDS.test(cell)) this.marks.add(mark);
      }
    }
  }

  /** The rest of the file shows that this is its decimal mark. Semicolons suggest that a point is not. */
  isDecimalMark(mark: string): boolean {
    if (this.marks.size > 0) return this.marks.size === 1 && this.marks.has(mark);
    return mark === '.' && this.table.delimiter !== ';';
  }

  /** Tells the user of the first doubt, since the others are like it. */
  doubt(message: string, reading: string): void {
    if (!this.warn) throw new MediumError(message);
    if (!this.hasWarned) this.warn(`${message}. It was read as ${reading}`);
    this.hasWarned = true;
  }
}

/** One line of the file, read a column at a time. */
export class Row {
  constructor(
    private readonly row: TableRow,
    private readonly format: NumberFormat,
  ) {}

  get signal(): string {
    return this.name('signal');
  }

  name(column: Column): string {
    return this.cell(column).toLowerCase();
  }

  refuse(column: Column, wanted: string): never {
    const cell = this.cell(column);
    const found = cell === '' ? 'it is empty' : `it is ${JSON.stringify(cell.slice(0, 40))}`;
    throw new MediumError(`line ${this.row.line}: the ${column} must be ${wanted}, but ${found}`);
  }

  /** In seconds or volts, whatever unit the header gives. */
  quantity(column: Column, wanted: string): number {
    return this.decimal(column, wanted, false) * this.format.table.factors[column];
  }

  channel(count: number): number {
    const wanted = `0 to ${count - 1} for ${this.signal}`;
    const channel = this.whole('channel', wanted);
    return channel >= 0 && channel < count ? channel : this.refuse('channel', wanted);
  }

  word(): number {
    const word = this.whole('value', 'a word');
    return fitsWord(word) ? word & 0xffff : this.refuse('value', 'a word');
  }

  isOn(): boolean {
    const cell = this.cell('value');
    if (/^(1([.,]0+)?|on|true)$/i.test(cell)) return true;
    return /^(0([.,]0+)?|off|false)$/i.test(cell) ? false : this.refuse('value', '1 (on) or 0 (off)');
  }

  /** For a number whose next cell is not read: where commas separate cells, `1,000` has become two. */
  checkNotSplit(column: Column, rest: RegExp): void {
    const { delimiter, places } = this.format.table;
    const cell = this.cell(column);
    const next = this.row.cells[places[column] + 1];
    const isNextRead = COLUMNS.some((other) => other !== 'value' && places[other] === places[column] + 1);
    if (next && !isNextRead && delimiter === ',' && /^[-+]?[1-9]\d{0,2}$/.test(cell) && rest.test(next))
      this.format.doubt(this.thousandsMessage(column, `${cell},${next}`), cell);
  }

  private cell(column: Column): string {
    return this.row.cells[this.format.table.places[column]] ?? '';
  }

  private whole(column: Column, wanted: string): number {
    const value = parseNumber(this.cell(column)) ?? this.decimal(column, wanted, true);
    return Number.isInteger(value) ? value : this.refuse(column, wanted);
  }

  private decimal(column: Column, wanted: string, isWhole: boolean): number {
    const text = withPlainMinus(this.cell(column));
    const value = DECIMAL.test(text) ? Number(text.replace(',', '.')) : NaN;
    if (!Number.isFinite(value))
      this.refuse(column, GROUPED.test(text) ? `${wanted}, written without a thousands separator` : wanted);
    if (MAYBE_THOUSANDS.test(text)) this.checkDecimalMark(column, text, isWhole);
    return value;
  }

  private checkDecimalMark(column: Column, text: string, isWhole: boolean): void {
    const { format } = this;
    const mark = text.includes(',') ? ',' : '.';
    const isShown = format.isDecimalMark(mark);
    // A whole number has little use for a decimal comma, even in a file that has them.
    if (isShown && !(isWhole && mark === ',')) return;
    const message = this.thousandsMessage(column, text);
    if (!isShown && mark === ',' && (isWhole || format.table.delimiter === ','))
      throw new MediumError(message);
    format.doubt(message, `${Number(text.replace(',', '.'))}`);
  }

  private thousandsMessage(column: Column, text: string): string {
    const [small, large] = [Number(text.replace(',', '.')), text.replace(/[.,]/, '')];
    // A fourth decimal shows that it is a fraction.
    const decimal = MAYBE_THOUSANDS.test(`${small}`) ? `${small}0` : small;
    return `line ${this.row.line}: the ${column} "${text}" may have a thousands separator. Write ${large} or ${decimal}`;
  }
}
