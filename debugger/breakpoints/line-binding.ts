// Where in a program a breakpoint on a source line belongs.
import { type AssembledLine, assembliesOf, callsAround, type Program } from '../../core/assembler/program';
import { entriesOf } from '../line-entries';
import { filesAt, firstEditedLine } from '../source-edits';

const CHANGED = 'The file has changed since the launch. Restart to use it.';

export interface Site {
  readonly address: number;
  /** How many macro calls deep the breakpoint's line lies there. */
  readonly depth: number;
  /** The breakpoint acts only when control comes into this line from outside. */
  readonly line?: AssembledLine;
}

/** A line has a site at each of its entries, for each time that it was assembled. */
export function sitesOf(line: AssembledLine, program: Program): Site[] {
  return entriesOf(line, program).map((address) => ({ address, depth: callsAround(line).length, line }));
}

/** Makes a binder for one file of a program. It gives the line to use, or says why there is none. */
export function binderFor(
  program: Program,
  path: string,
): ((line: number) => { line: number; sites: Site[] } | string) | undefined {
  const files = filesAt(program, path);
  const [file] = files;
  if (!file) return undefined;
  const assembled = assembliesOf(
    program,
    files.map((each) => each.path),
  );
  const firstEdited = firstEditedLine(file);
  const { statements, blocks } = file;

  return (wanted) => {
    const macro =
      statements[wanted]?.signature?.mnemonic === 'MACRO' ? wanted : blocks.macroAround.get(wanted);
    for (let line = wanted; line < Math.max(statements.length, wanted + 1); line++) {
      if (line >= firstEdited) return CHANGED;
      // A breakpoint moves neither into a macro's body nor out of it.
      if (blocks.macroAround.get(line) !== macro) continue;
      const own = assembled[line] ?? [];
      // A breakpoint on a comment above an INCLUDE is meant for this file's own code.
      if (line > wanted && statements[line]?.signature?.mnemonic === 'INCLUDE') continue;
      const sites = own.flatMap((each) => sitesOf(each, program));
      if (sites.length > 0) return { line, sites };
      if (line > wanted) continue;
      if (own.some(({ length }) => length > 0)) return 'This line is data, which is not executed.';
      if (own.length === 0 && statements[line]?.operation) return 'This line is not assembled.';
    }
    if (firstEdited < Infinity) return CHANGED;
    return macro === undefined
      ? 'No instruction follows this line.'
      : 'No instruction is assembled from the rest of this macro.';
  };
}
