// Finds the ANOP at which an AGO or AIF continues.
import { complain, nameIn } from './line-arguments';
import type { AssembledLine, ParsedFile } from './program';
import { unwrapLabel } from './scope';
import type { Statement } from './syntax';
import { endOf } from './blocks';

const CHARACTERS_COMPARED_A_UNIT = 64;

/** A file, or the lines inside a macro or REPT. */
export interface LineRange {
  readonly file: ParsedFile;
  readonly from: number;
  readonly to: number;
}

/** Those of the range itself, and not of the macros and REPTs within it. */
function targetsIn({ file, from, to }: LineRange): Statement[] {
  const targets: Statement[] = [];
  for (let at = from; at < to; at++) {
    const statement = file.statements[at];
    const mnemonic = statement?.signature?.mnemonic;
    if (mnemonic === 'MACRO' || mnemonic === 'REPT') at = endOf(file, at);
    else if (statement && mnemonic === 'ANOP') targets.push(statement);
  }
  return targets;
}

function branchHolds({ blocks }: ParsedFile, target: Statement, jump: Statement): boolean {
  const branch = blocks.branchAround.get(target.line);
  return branch === undefined || (branch < jump.line && jump.line < (blocks.next.get(branch) ?? 0));
}

export class JumpTargets {
  /** By file, and then by the first line of the range. */
  private readonly known = new Map<ParsedFile, Statement[][]>();

  /** The line that an argument of the jump names, or undefined after reporting why there is none. */
  find(jump: AssembledLine, position: number, range: LineRange): number | undefined {
    const name = nameIn(jump, position);
    if (!name) return undefined;
    const { key, text } = name.expression;
    const { file, from } = range;
    const byRange = this.known.get(file) ?? [];
    this.known.set(file, byRange);
    const { reporter } = jump.scope.table;
    if (!byRange[from]) reporter.spend(jump, range.to - from);
    const targets = (byRange[from] ??= targetsIn(range));
    reporter.spend(jump, targets.length * Math.ceil(key.length / CHARACTERS_COMPARED_A_UNIT));
    const named = targets.filter(({ label }) => {
      const given =
        label && jump.scope.bindings?.has(label.key) ? unwrapLabel(label, jump).expression : label;
      return given && 'key' in given && given.key === key;
    });
    // Each branch of an IF may have its own target of one name.
    const nearby = named.filter((target) => branchHolds(file, target, jump.statement));
    const [first, second] = nearby.length > 0 ? nearby : named;
    if (!first) complain(name, `No line "${text} ANOP" is in the same file, macro or REPT.`);
    else if (second)
      complain(name, `Lines ${first.line + 1} and ${second.line + 1} are both "${text} ANOP". Rename one.`);
    return second ? undefined : first?.line;
  }
}
