// The shape of a row in the tables of other assemblers' mnemonics.
import type { AssembledLine } from '../program';
import type { Rewrite } from './rewrite';

export type Rewriter = (operands: readonly string[], line: AssembledLine) => Rewrite[];

export interface Habit {
  /** In upper case, without a leading "." and with blanks between them. */
  readonly names: string;
  /** How the thing is done here. */
  readonly rule?: string;
  /** Shown when the operands do not lead to a rewrite. */
  readonly example?: string;
  readonly rewrite?: Rewriter;
  /** Whatever follows the mnemonic is a comment. */
  readonly takesNothing?: boolean;
}
