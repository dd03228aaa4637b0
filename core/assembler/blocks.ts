// Pairs each IF, MACRO, REPT and COMMON of a file with the lines that continue and end it.
import { headOf, type Problem, type Statement } from './syntax';

const CLOSERS: Readonly<Record<string, string>> = {
  IF: 'ENDIF',
  IFDEF: 'ENDIF',
  IFNDEF: 'ENDIF',
  MACRO: 'ENDM',
  REPT: 'ENDR',
  COMMON: 'ENDC',
};
const OPENERS: Readonly<Record<string, string>> = {
  ELSE: 'IF',
  ELSEIF: 'IF',
  ENDIF: 'IF',
  ENDM: 'MACRO',
  ENDR: 'REPT',
  ENDC: 'COMMON',
};

export interface Blocks {
  /** From a line that opens a block or a branch of an IF, to the line that ends it. */
  readonly next: ReadonlyMap<number, number>;
  /** For each line in a macro's body, ENDM included, the line of the innermost MACRO. */
  readonly macroAround: ReadonlyMap<number, number>;
  /** For each ANOP inside a block, the line that begins the innermost block or branch. */
  readonly branchAround: ReadonlyMap<number, number>;
  readonly problems: readonly (readonly [Statement, Problem])[];
}

interface OpenBlock {
  readonly opener: Statement;
  readonly closer: string;
  /** The line that began the current branch. */
  branch: Statement;
  readonly macro: number | undefined;
}

export function blocksOf(statements: readonly Statement[]): Blocks {
  const next = new Map<number, number>();
  const macroAround = new Map<number, number>();
  const branchAround = new Map<number, number>();
  const problems: [Statement, Problem][] = [];
  const open: OpenBlock[] = [];
  const complain = (statement: Statement, message: string) =>
    problems.push([statement, { ...headOf(statement), message }]);
  for (const statement of statements) {
    const { line } = statement;
    const mnemonic = statement.signature?.mnemonic ?? '';
    const block = open.at(-1);
    const closer = CLOSERS[mnemonic];
    const opener = OPENERS[mnemonic];
    if (block?.macro !== undefined) macroAround.set(line, block.macro);
    if (block && mnemonic === 'ANOP') branchAround.set(line, block.branch.line);
    if (closer) {
      open.push({
        opener: statement,
        closer,
        branch: statement,
        macro: mnemonic === 'MACRO' ? line : block?.macro,
      });
    } else if (opener && (!block || block.closer !== CLOSERS[opener])) {
      const first = block
        ? ` The block from line ${block.opener.line + 1} needs its ${block.closer} first.`
        : '';
      complain(statement, `This ${mnemonic} has no ${opener} to belong to.${first}`);
    } else if (opener && block) {
      if (mnemonic !== block.closer && block.branch.signature?.mnemonic === 'ELSE') {
        complain(statement, `${mnemonic} cannot follow the ELSE on line ${block.branch.line + 1}.`);
      }
      next.set(block.branch.line, line);
      block.branch = statement;
      if (mnemonic === block.closer) open.pop();
    }
  }
  for (const { opener, closer, branch } of open) {
    complain(opener, `This block has no ${closer} in its file.`);
    next.set(branch.line, statements.length);
  }
  return { next, macroAround, branchAround, problems };
}

/** The line that ends the block, or the branch of an IF, that a line begins. */
export const endOf = ({ blocks }: { readonly blocks: Blocks }, opener: number): number =>
  blocks.next.get(opener) ?? opener;
