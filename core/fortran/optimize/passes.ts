// The optimiser: its passes, in order. Constants are folded whenever a value is made, so that needs no pass.
import type { Routine } from '../ir/ir';
import { eliminateCommonSubexpressions } from './common-subexpressions';
import { simplifyControlFlow } from './control-flow';
import { removeDeadCode } from './dead-code';
import { hoistInvariants } from './invariants';
import { addPreheaders } from './loops';
import { promoteVariables } from './promotion';
import { reduceStrength } from './strength-reduction';
import { substituteTemporaries } from './substitution';

export const PASSES: readonly (readonly [name: string, run: (routine: Routine) => void])[] = [
  ['control flow', simplifyControlFlow],
  ['preheaders', addPreheaders],
  ['promotion', promoteVariables],
  ['strength reduction', reduceStrength],
  ['invariants', hoistInvariants],
  ['common subexpressions', eliminateCommonSubexpressions],
  ['control flow', simplifyControlFlow],
  ['dead code', removeDeadCode],
  ['substitution', substituteTemporaries],
  ['control flow', simplifyControlFlow],
];
