// Copies the FORTRAN source into the assembly as comments, and says by directives which statement the code is for.
import type { Range } from '../diagnostics';
import type { Origin } from '../ir/ir';
import { sourceText } from '../references';
import type { ParsedSource } from '../syntax/parser';
import { quoted, type Writer } from './writer';

export class SourceComments {
  /** By file, how many of its lines have been copied. */
  private readonly copied = new Map<string, number>();
  private readonly begun = new Set<Range>();
  private file?: string;
  private statement?: Range;

  /** `nameOf` gives what the assembly is to call a file. */
  constructor(
    private readonly files: ParsedSource['files'],
    private readonly nameOf: (path: string) => string,
    private readonly writer: Writer,
  ) {}

  /** Copies the lines that are left, as far as the end of the range. */
  copyThrough({ file, lastLine }: Pick<Range, 'file' | 'lastLine'>): void {
    const from = this.copied.get(file) ?? 0;
    for (const text of this.files.get(file)?.lines.slice(from, lastLine + 1) ?? []) this.writer.comment(text);
    this.copied.set(file, Math.max(from, lastLine + 1));
  }

  readonly textOf = (range: Range): string => sourceText(range, this.files.get(range.file)?.lines ?? []);

  /** Call before each instruction. */
  enter({ range, isMoved }: Origin): void {
    const { writer } = this;
    const { file, line, lastLine } = range;
    const begins = !isMoved && !this.begun.has(range);
    if (range === this.statement && !begins) return;
    this.statement = writer.origin = range;
    if (begins) {
      this.begun.add(range);
      this.copyThrough(range);
    }
    if (file !== this.file) writer.directive('SOURCE', `${quoted(this.nameOf(file))},"FORTRAN"`);
    this.file = file;
    writer.directive(
      begins ? 'LINE' : 'LINEPART',
      begins && lastLine > line ? `${line + 1},${lastLine + 1}` : `${line + 1}`,
    );
  }
}
