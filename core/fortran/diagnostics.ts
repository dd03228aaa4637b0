// Places in FORTRAN source, and what the compiler has to say about them.
import type { Diagnostic } from '../assembler/program';
import { MAX_DIAGNOSTICS } from './limits';

/** It may run over continuation cards. Lines and columns count from 0, and `end` is one past the last column. */
export interface Range {
  readonly file: string;
  readonly line: number;
  readonly start: number;
  readonly lastLine: number;
  readonly end: number;
}

/** The columns of a card that the compiler reads. */
export const LAST_COLUMN = 72;

export const lineRange = (file: string, line: number, start: number, end: number): Range => ({
  file,
  line,
  start,
  lastLine: line,
  end,
});

export const spanning = (first: Range, last: Range): Range => ({
  ...first,
  lastLine: last.lastLine,
  end: last.end,
});

/** "line 12", with the file if that is not the one being read. */
export const placeText = ({ file, line }: Range, from: Range): string =>
  `${file === from.file ? '' : `${file}, `}line ${line + 1}`;

/** Abandons one statement or one part of it. Whoever catches it reports it and goes on. */
export class Fault extends Error {
  /** Without a message, the cause has been reported already. */
  constructor(
    readonly range: Range,
    message = '',
  ) {
    super(message);
  }
}

export const laterFortran = (what: string, advice = ''): string =>
  `${what} is FORTRAN 77 or later, and this compiler takes FORTRAN IV. ${advice}`.trimEnd();

export const FORTRAN_WARNINGS = {
  pastColumn72: 'FORTRAN text beyond column 72, which is ignored',
  longConstant: 'A FORTRAN constant that does not fit its integer, or text that does not fit its variable',
  callMismatch: 'A FORTRAN call that disagrees with its routine',
  commonLayout: 'A COMMON block that two program units lay out differently',
  doubtfulFortran: 'FORTRAN that compiles, but may not do what was meant',
} as const;

export function diagnosticAt(
  range: Range,
  severity: Diagnostic['severity'],
  message: string,
  code?: string,
): Diagnostic {
  const { file, line, start, lastLine, end } = range;
  return {
    file,
    line,
    start,
    end: lastLine === line ? end : Math.max(start + 1, LAST_COLUMN),
    severity,
    message,
    code,
  };
}

export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  hasErrors = false;
  private readonly counts = { error: 0, warning: 0 };
  private readonly extensionsSeen = new Set<string>();

  constructor(private readonly isStrict: boolean) {}

  /** There are so many errors that reading on would only take time. */
  get isFull(): boolean {
    return this.counts.error > MAX_DIAGNOSTICS;
  }

  error(range: Range, message: string): void {
    this.hasErrors = true;
    this.add(range, 'error', message);
  }

  warning(range: Range, message: string, code: keyof typeof FORTRAN_WARNINGS): void {
    this.add(range, 'warning', message, code);
  }

  /** With `strict`, warns once for each line and kind of extension. */
  extension(range: Range, what: string): void {
    if (!this.isStrict) return;
    const key = `${range.line} ${what} ${range.file}`;
    if (!this.extensionsSeen.has(key))
      this.add(range, 'warning', `${what} is not in the 1966 standard.`, 'extension');
    this.extensionsSeen.add(key);
  }

  /** Gives undefined if the work meets a fault. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (error.message !== '') this.error(error.range, error.message);
      return undefined;
    }
  }

  private add(range: Range, severity: Diagnostic['severity'], message: string, code?: string): void {
    const count = ++this.counts[severity];
    if (count <= MAX_DIAGNOSTICS) this.diagnostics.push(diagnosticAt(range, severity, message, code));
    if (count === MAX_DIAGNOSTICS + 1)
      this.diagnostics.push(
        diagnosticAt(range, severity, `After ${MAX_DIAGNOSTICS} ${severity}s, no more are reported.`),
      );
  }
}
