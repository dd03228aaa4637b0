// Where in a program a breakpoint on a source line belongs.
import type { Check } from '../../core/debug-info/checks';
import type { DebugInfo, Statement } from '../../core/debug-info/debug-info';
import { chainOf, codeOf, statementsByLine } from '../../core/debug-info/statements';
import { filesAt, firstEditedLine } from '../source-edits';

const CHANGED = 'The file has changed since the launch. Restart to use it.';

export interface Site {
  readonly address: number;
  /** How many macro calls deep the breakpoint's line lies there. */
  readonly depth: number;
  /** The breakpoint acts only when control comes into this line from outside. */
  readonly line?: Statement;
  /** It acts only when this fails. */
  readonly check?: Check;
}

/** A line has a site at each of its entries, for each time that it was assembled. */
function sitesOf(line: Statement): Site[] {
  return codeOf(line).entries.map((address) => ({ address, depth: chainOf(line).length - 1, line }));
}

/** For a statement without code at the end of its routine, the last one of that routine at which the machine can stop. */
function lastStopBefore(end: Statement, { statements }: DebugInfo): Statement | undefined {
  if (end.kind !== 'compiled' || !end.routine || codeOf(end).addresses.size > 0) return undefined;
  const own = statements.filter(
    ({ routine, entries, source }) => routine === end.routine && source === end.source && entries?.length,
  );
  const last = own.sort((one, other) => one.line - other.line).at(-1);
  return last && last.line < end.line ? last : undefined;
}

/** Makes a binder for one file of a program. It gives the line to use, or says why there is none. */
export function binderFor(
  info: DebugInfo,
  path: string,
): ((line: number) => { line: number; sites: Site[] } | string) | undefined {
  const files = filesAt(info, path);
  const [file] = files;
  if (!file) return undefined;
  const assembled = statementsByLine(
    info,
    files.map((each) => each.path),
  );
  const firstEdited = firstEditedLine(file);
  const { lines } = file;

  return (wanted) => {
    const macro = lines[wanted]?.opensMacro ? wanted : lines[wanted]?.macro;
    for (let line = wanted; line < Math.max(lines.length, wanted + 1); line++) {
      if (line >= firstEdited) return CHANGED;
      // A breakpoint moves neither into a macro's body nor out of it.
      if (lines[line]?.macro !== macro) continue;
      const own = assembled[line] ?? [];
      // A breakpoint on a comment above an INCLUDE is meant for this file's own code.
      if (line > wanted && own[0]?.kind === 'include') continue;
      const sites = own.flatMap(sitesOf);
      if (sites.length > 0) return { line: own[0]?.line ?? line, sites };
      const last = own[0] && lastStopBefore(own[0], info);
      if (last) return { line: last.line, sites: sitesOf(last) };
      if (line > wanted) continue;
      if (own.some(({ length }) => length > 0)) return 'This line is data, which is not executed.';
      if (own.length === 0 && lines[line]?.hasOperation) return 'This line is not assembled.';
    }
    if (firstEdited < Infinity) return CHANGED;
    return macro === undefined
      ? 'No instruction follows this line.'
      : 'No instruction is assembled from the rest of this macro.';
  };
}

/** The first statement after a compiled routine's entry of this name. A main program need have no label. */
export function sitesOfRoutine(key: string, { symbols, origins, routines, statements }: DebugInfo): Site[] {
  const entry = origins[symbols.get(key)?.value ?? -1];
  const routine = entry?.routine ?? routines.find(({ name }) => name.toUpperCase() === key);
  const from = entry?.routine ? entry.address : 0;
  const first =
    routine && statements.find((each) => each.routine === routine && (each.entries?.[0] ?? -1) >= from);
  return first ? sitesOf(first) : [];
}
