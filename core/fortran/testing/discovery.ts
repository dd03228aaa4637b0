// Finds the tests in a FORTRAN source: its own subroutines that have no arguments and whose names begin with TEST.
// It only parses, so the tests are known even while the source has errors.
import type { SourceFile } from '../../assembler/program';
import { type Range, Reporter } from '../diagnostics';
import { parse, type ParsedSource } from '../syntax/parser';

export interface FortranTest {
  /** As it is written, which may be with blanks. */
  readonly name: string;
  readonly routine: string;
  /** Of its heading and its END, from 0. */
  readonly line: number;
  readonly lastLine: number;
}

/** Gives nothing for a range that runs over several cards. */
export function writtenText(files: ParsedSource['files'], range: Range): string | undefined {
  const { file, line, lastLine, start, end } = range;
  return line === lastLine ? files.get(file)?.lines[line]?.slice(start, end).replace(/\s+/g, ' ') : undefined;
}

export function fortranTestsIn(source: SourceFile): FortranTest[] {
  const { units, files } = parse(source, undefined, new Reporter(false));
  return units.flatMap(({ heading: { body, range }, statements }) => {
    const { kind, name, dummies } = body;
    if (kind !== 'subroutine' || dummies.length > 0 || !name?.text.startsWith('TEST')) return [];
    return {
      name: writtenText(files, name.range) ?? name.text,
      routine: name.text,
      line: range.line,
      lastLine: (statements.at(-1)?.range ?? range).lastLine,
    };
  });
}
