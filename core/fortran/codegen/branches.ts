// Selects the instructions for a three-way comparison. Floats are in two's complement with the exponent above the
// fraction, so they are ordered as long integers are. That is quicker than subtracting, cannot trap, and suits text too.
import type { Exit, Value } from '../ir/ir';
import { isZero } from '../ir/values';
import { WORDS } from '../numbers';
import type { Evaluator } from './evaluation';
import { isLeaf } from './legalise';
import type { MachineCode, Mark } from './machine-code';
import { type Operands, sliced, type Source } from './operands';

type Outcomes = readonly [less: Mark, equal: Mark, greater: Mark];

const SIGN: Source = { words: [0x8000], type: 'word' };

export class BranchSelector {
  private readonly code: MachineCode;

  constructor(
    private readonly operands: Operands,
    private readonly evaluator: Evaluator,
  ) {
    this.code = operands.code;
  }

  /** `next` is the block whose code follows. */
  select({ operands: [left, right], targets: [less, equal, greater] }: Exit, next: Mark | undefined): void {
    if (!left || !right || !less || !equal || !greater) return;
    // A compare runs on when its register is the greater.
    const swaps = left.op === 'load' && right.op === 'load' && less === next && greater !== next;
    if (isZero(right)) this.testSign(left, [less, equal, greater]);
    else if (less === greater && (left.type !== 'word' || right.op === 'temporary' || equal === next))
      this.testEquality(left, right, equal, less);
    else if (swaps) this.compare(right, left, [greater, equal, less]);
    else this.compare(left, right, [less, equal, greater]);
  }

  private copyOf(source: Source): number {
    const register = this.code.fresh();
    this.operands.load(register, source);
    return register;
  }

  /** A float's first word is zero only if the float is. */
  private testSign(value: Value, [less, equal, greater]: Outcomes): void {
    const { code, operands } = this;
    const source = this.evaluator.source(value, value.type !== 'long');
    if (less === greater && value.type === 'word' && this.branchOnIncrement(source, less)) {
      code.jump(equal);
      return;
    }
    const first = operands.inRegisters(sliced(source, 0));
    if (less !== greater) code.branchIfNegative(first, less);
    if (greater !== equal) code.branchUnlessZero(first, greater);
    if (greater !== equal && value.type === 'long')
      code.branchUnlessZero(operands.inRegisters(sliced(source, 1)), greater);
    code.jump(equal);
  }

  /** An increment of a word in memory can test it too. */
  private branchOnIncrement(source: Source, target: Mark): boolean {
    const { items } = this.code;
    const last = items.at(-1);
    if (!last || !('memory' in source) || 'mark' in last || last.mnemonic !== 'ABMM') return false;
    if (JSON.stringify(last.operand) !== JSON.stringify(source.memory)) return false;
    items[items.length - 1] = { ...last, mnemonic: 'ABMB', targets: [target] };
    return true;
  }

  private testEquality(left: Value, right: Value, equal: Mark, unequal: Mark): void {
    const { code, operands } = this;
    const [one, other] = [this.evaluator.source(left), operands.locate(right)];
    for (let word = 0; word < WORDS[left.type]; word++) {
      const own = sliced(one, word);
      const difference = !isLeaf(left) && 'register' in own ? own.register : this.copyOf(own);
      operands.apply('xor', difference, sliced(other, word));
      code.branchUnlessZero(difference, unequal);
    }
    code.jump(equal);
  }

  private compare(left: Value, right: Value, [less, equal, greater]: Outcomes): void {
    const { code, operands } = this;
    const [one, other] = [this.evaluator.source(left), operands.locate(right)];
    const size = WORDS[left.type];
    for (let word = 0; word < size; word++) {
      // The later words have no sign, and the machine's compare is signed.
      const wordOf = (source: Source) =>
        word === 0 ? sliced(source, 0) : this.withSignFlipped(sliced(source, word));
      const comparand = operands.inMemory(wordOf(other));
      const register = operands.inRegisters(wordOf(one));
      const tie = word === size - 1 ? equal : {};
      const comment = word === 0 ? operands.noteOf(other) : undefined;
      operands.onMemory(
        ['CRMB', 'CRXB'],
        { fields: [register], uses: [register], targets: [tie, less], comment },
        comparand,
      );
      code.jump(greater);
      if (tie !== equal) code.mark(tie);
    }
  }

  private withSignFlipped(source: Source): Source {
    if ('words' in source) return { words: source.words.map((word) => word ^ 0x8000), type: 'word' };
    const register = this.copyOf(source);
    this.operands.apply('xor', register, SIGN);
    return { register };
  }
}
