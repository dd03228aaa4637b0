// The values shown beside the source while the machine is stopped.
import type { Statement } from '../core/debug-info/debug-info';
import { statementsByLine } from '../core/debug-info/statements';
import type { InlineValue, InlineValuesArguments } from './custom-messages';
import type { Debuggee } from './debuggee';
import { languageOf } from './languages';
import { brief } from './languages/assembly/operands';
import { filesAt, firstEditedLine } from './source-edits';

/** Lines above the current one whose registers and words are shown. */
const LOOK_BACK = 8;
const MOST_WORDS = 4;

/** What data holds, where that is no longer what the source says. */
function changedData(
  { address, length, words: assembled, instruction }: Statement,
  { computer }: Debuggee,
): string | undefined {
  const words = [...computer.memory.words.subarray(address, address + length)];
  if (instruction || words.every((word, at) => word === (assembled[at] ?? 0))) return undefined;
  return `now ${words.slice(0, MOST_WORDS).map(brief).join(', ')}${length > MOST_WORDS ? ', …' : ''}`;
}

/** The macro call or INCLUDE that brought a line in. */
function callerOf(statement: Statement | undefined): Statement | undefined {
  const parent = statement?.parent;
  return parent?.kind === 'repetition' ? callerOf(parent) : parent;
}

/** `lines` are those that are on show, any of which may be the current one. */
export function inlineValues(
  { path, first, last, current }: Omit<InlineValuesArguments, 'frameId'>,
  debuggee: Debuggee,
  lines: readonly Statement[],
): InlineValue[] {
  const files = filesAt(debuggee.info, path);
  const paths = files.map((file) => file.path);
  const lastUnedited = files[0] ? firstEditedLine(files[0]) - 1 : -1;
  const assembled = statementsByLine(debuggee.info, paths);
  const here = lines.find(({ source, line }) => paths.includes(source.path) && line === current);
  const values: InlineValue[] = [];
  const seen = new Set<string>();
  for (let line = Math.min(last, lastUnedited, assembled.length); line >= Math.max(first, 0); line--) {
    const all = assembled[line] ?? [];
    // A macro's body has been assembled once for each call.
    const isOwn = (each: Statement) =>
      each.routine ? each.routine === here?.routine : callerOf(each) && callerOf(each) === callerOf(here);
    const own = all.length === 1 ? all[0] : all.find(isOwn);
    if (own?.line !== line) continue;
    const isNear =
      here !== undefined && own.routine === here.routine && line <= current && line >= current - LOOK_BACK;
    const fresh = (isNear ? languageOf(own).operands(own, debuggee) : []).filter(
      (value) => !seen.has(value) && seen.add(value),
    );
    const text = [changedData(own, debuggee), fresh.join(' ')].filter(Boolean).join('  ');
    if (text !== '') values.push({ line, text });
  }
  return values;
}
