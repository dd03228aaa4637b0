// Lines of assembly in the usual columns, each with the place in the FORTRAN source that it was made for.
import type { Range } from '../diagnostics';

const [OPERATION, OPERANDS, COMMENT] = [8, 16, 32];

const reaching = (column: number, text: string): string => `${text} `.padEnd(column);

export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

export class Writer {
  readonly lines: string[] = [];
  readonly origins: (Range | undefined)[] = [];
  /** Of the lines that are being written. */
  origin?: Range;
  private label?: string;

  /** Labels the next operation, or else takes a line of its own. */
  mark(label: string): void {
    this.endLabel();
    this.label = label;
  }

  operation(operation: string, operands = '', comment?: string): void {
    if ((this.label?.length ?? 0) >= OPERATION) this.endLabel();
    const code = reaching(OPERANDS, reaching(OPERATION, this.label ?? '') + operation) + operands;
    this.label = undefined;
    this.line(comment === undefined ? code.trimEnd() : `${reaching(COMMENT, code.trimEnd())}; ${comment}`);
  }

  equate(label: string, value: string): void {
    this.line(reaching(OPERANDS, `${reaching(OPERATION, label)}EQU`) + value);
  }

  /** A label that waits stays for the operation after this. */
  directive(operation: string, operands = ''): void {
    const { label } = this;
    this.label = undefined;
    this.operation(operation, operands);
    this.label = label;
  }

  /** Values with commas between, on as many lines as they need. */
  list(operation: string, values: readonly string[]): void {
    let row: string[] = [];
    let width = 0;
    for (const value of values) {
      if (row.length > 0 && width + value.length > 3 * OPERANDS) {
        this.operation(operation, row.join());
        [row, width] = [[], 0];
      }
      row.push(value);
      width += value.length + 1;
    }
    if (row.length > 0) this.operation(operation, row.join());
  }

  /** A control character would end the comment's line, or the file. */
  comment(text: string): void {
    this.line(`* ${text.replace(/(?!\t)\p{Cc}/gu, ' ')}`.trimEnd());
  }

  endLabel(): void {
    const { label } = this;
    this.label = undefined;
    if (label !== undefined) this.line(label);
  }

  line(text: string): void {
    this.lines.push(text);
    this.origins.push(this.origin);
  }
}
