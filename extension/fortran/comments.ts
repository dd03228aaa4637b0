// Turns cards into comments and back. A C takes the place of a blank column 1, so that every column stays where it
// was. A line with no such blank gets "! " in front, as does assembly, where a C could begin a label.
import { Reporter } from '../../core/fortran/diagnostics';
import { readCards } from '../../core/fortran/syntax/cards';

/** Replaces the columns of a line from `start` up to `end`. */
export interface LineEdit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const comment = (line: string, isAssembly: boolean): LineEdit =>
  line.startsWith(' ') && !isAssembly ? { start: 0, end: 1, text: 'C' } : { start: 0, end: 0, text: '! ' };

function uncomment(line: string): LineEdit {
  const [mark] = /^\s*! ?/.exec(line) ?? [];
  return mark ? { start: line.indexOf('!'), end: mark.length, text: '' } : { start: 0, end: 1, text: ' ' };
}

/** By line. If any of them is code, all become comments. Blank lines stay as they are. */
export function toggleComments(lines: readonly string[], chosen: readonly number[]): Map<number, LineEdit> {
  const groups = readCards('', lines, new Reporter(false));
  const assembly = new Set(groups.flatMap((group) => group.assembly?.map(({ range }) => range.line) ?? []));
  const isComment = (line: number) =>
    !assembly.has(line) && /^([Cc*!]|(?! {5}!)\s*!)/.test(lines[line] ?? '');
  const written = chosen.filter((line) => lines[line]?.trim());
  const areComments = written.every(isComment);
  return new Map(
    written.map((line) => {
      const text = lines[line] ?? '';
      return [line, areComments ? uncomment(text) : comment(text, assembly.has(line))];
    }),
  );
}
