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

export const spanning = ({ file, line, start }: Range, last: Range): Range => ({
  file,
  line,
  start,
  lastLine: last.lastLine,
  end: last.end,
});

/** "line 12", with the file if that is not the one being read. */
export const placeText = ({ file, line }: Range, from: Range): string =>
  `${file === from.file ? '' : `${file}, `}line ${line + 1}`;

/** An edit that would settle a problem. The editor fits it to the cards. */
export type Remedy = { readonly title: string; readonly range: Range } & (
  | { readonly kind: 'replace'; readonly text: string }
  /** A new statement: after the range, before it, or among the declarations of its program unit. */
  | { readonly kind: 'append' | 'prepend' | 'declare'; readonly text: string; readonly label?: number }
  /** The range's card is to start in column 7, or to go on to a new card. */
  | { readonly kind: 'align' | 'continue' }
);

export const replacing = (range: Range, text: string, title = `Change to ${text}`): Remedy => ({
  kind: 'replace',
  title,
  range,
  text,
});

export const declaring = (range: Range, text: string): Remedy => ({
  kind: 'declare',
  title: `Declare ${text}`,
  range,
  text,
});

export interface FortranDiagnostic extends Diagnostic {
  readonly remedies?: readonly Remedy[];
}

/** Abandons one statement or one part of it. Whoever catches it reports it and goes on. */
export class Fault extends Error {
  /** Without a message, the cause has been reported already. */
  constructor(
    readonly range: Range,
    message = '',
    readonly remedies?: readonly Remedy[],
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
  unsetVariable: 'A FORTRAN variable that is used but never set',
  unusedVariable: 'A FORTRAN variable that is set or declared but never used',
  unreachableStatement: 'A FORTRAN statement that nothing leads to',
  likelySlip: 'FORTRAN that looks like a slip, such as DO 10 I=1.5',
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
  readonly diagnostics: FortranDiagnostic[] = [];
  hasErrors = false;
  private readonly counts = { error: 0, warning: 0 };
  private readonly extensionsSeen = new Set<string>();

  constructor(private readonly isStrict: boolean) {}

  /** Of errors and warnings, including those beyond the limit. */
  get count(): number {
    return this.counts.error + this.counts.warning;
  }

  /** There are so many errors that reading on would only take time. */
  get isFull(): boolean {
    return this.counts.error > MAX_DIAGNOSTICS;
  }

  error(range: Range, message: string, remedies?: readonly Remedy[]): void {
    this.hasErrors = true;
    this.add(range, 'error', message, undefined, remedies);
  }

  warning(
    range: Range,
    message: string,
    code: keyof typeof FORTRAN_WARNINGS,
    remedies?: readonly Remedy[],
  ): void {
    this.add(range, 'warning', message, code, remedies);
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
      if (error.message !== '') this.error(error.range, error.message, error.remedies);
      return undefined;
    }
  }

  private add(
    range: Range,
    severity: Diagnostic['severity'],
    message: string,
    code?: string,
    remedies?: readonly Remedy[],
  ): void {
    const count = ++this.counts[severity];
    if (count <= MAX_DIAGNOSTICS)
      this.diagnostics.push({
        ...diagnosticAt(range, severity, message, code),
        ...(remedies && { remedies }),
      });
    if (count === MAX_DIAGNOSTICS + 1)
      this.diagnostics.push(
        diagnosticAt(range, severity, `After ${MAX_DIAGNOSTICS} ${severity}s, no more are reported.`),
      );
  }
}
