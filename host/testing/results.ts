// A test's result as plain data, which the command prints and the Test Explorer shows.
import { compiledFrom } from '../../core/assembler/debug/annotations';
import { type AssembledLine, callsAround, type Diagnostic, macroOf } from '../../core/assembler/program';
import { headOf } from '../../core/assembler/syntax';
import type { Mismatch } from '../../core/assembler/tests/assertions';
import type { LineCoverage } from '../../core/analysis/coverage';
import { plainText } from '../../core/assembler/tests/text-pattern';
import { writtenPlace } from '../run-end';

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Complaint extends Mismatch, Place {
  /** The other places that are involved, innermost first. */
  readonly notes: readonly (Place & { readonly message: string })[];
}

export interface TestResult {
  /** The source that was assembled. */
  readonly file: string;
  /** Absent if the source as a whole could not be assembled. */
  readonly name?: string;
  /** After an error the test did not run. */
  readonly status: 'passed' | 'failed' | 'error';
  readonly complaints: readonly Complaint[];
  /** Simulated. */
  readonly nanoseconds: number;
  readonly instructions: number;
  /** On the host. Absent in the debugger, where it would be the user's. */
  readonly milliseconds?: number;
  readonly console: string;
  readonly warnings: readonly string[];
}

export type TestEvent =
  | { readonly event: 'start'; readonly file: string; readonly name: string }
  | ({ readonly event: 'result' } & TestResult)
  | { readonly event: 'coverage'; readonly lines: readonly LineCoverage[] }
  | { readonly event: 'end'; readonly passed: number; readonly failed: number };

export const STATUS_WORDS = { passed: 'ok   ', failed: 'FAIL ', error: 'ERROR' };

export const placeText = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;

export function placeOf(line: AssembledLine): Place {
  const { file, statement } = line;
  return compiledFrom(line)
    ? writtenPlace(line)
    : { file, line: statement.line + 1, column: headOf(statement).start + 1 };
}

/** A line in a macro is told at the call that the test makes, where the values are written. */
export function complaintAt(
  line: AssembledLine,
  mismatch: Mismatch,
  isInTest: (line: AssembledLine) => boolean,
): Complaint {
  const chain = [...callsAround(line), line];
  const outermost = Math.max(chain.findIndex(isInTest), 0);
  const notes = chain.slice(1).map((each, depth) => ({
    ...placeOf(each),
    message: `in the macro ${macroOf((chain[depth] ?? each).statement)?.mnemonic ?? ''}`,
  }));
  const { message, expected, actual } = mismatch;
  return {
    ...placeOf(chain[outermost] ?? line),
    message,
    expected,
    actual,
    notes: notes.slice(outermost).reverse(),
  };
}

export function complaintOf({ file, line, start, message, chain = [] }: Diagnostic): Complaint {
  const notes = chain.map((link) => ({
    file: link.file,
    line: link.line + 1,
    column: link.start + 1,
    message: link.message,
  }));
  return { file, line: line + 1, column: start + 1, message, notes };
}

export function complaintText(complaint: Complaint): string {
  const notes = complaint.notes.map((note) => `${placeText(note)}: note: ${note.message}`);
  return [`${placeText(complaint)}: error: ${complaint.message}`, ...notes].map(plainText).join('\n');
}
