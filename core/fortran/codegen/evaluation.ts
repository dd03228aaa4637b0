// Selects the instructions that work a tree out in given registers: first its left operand, and then the operation
// with its right one, which is a leaf.
import type { Value } from '../ir/ir';
import { integerIn } from '../ir/values';
import { LINK_REGISTER, resultRegister } from '../lower/calls';
import { WORDS } from '../numbers';
import { isLeaf } from './legalise';
import { type MachineCode, span } from './machine-code';
import { bitOf, type Operands, sliced, type Source } from './operands';

/** What any routine of the library may change, besides its result. */
export const SERVICE_SCRATCH = [3, LINK_REGISTER];

const SECOND_OPERAND = 8;
const FLOAT_LETTERS: Readonly<Partial<Record<Value['op'], string>>> = {
  add: 'A',
  subtract: 'S',
  multiply: 'M',
  divide: 'D',
};

/** The power of two that a word is, if it is one. */
function exponentOf(value: Value): number | undefined {
  const number = integerIn(value) ?? 0;
  const bit = number > 0 ? bitOf(number) : undefined;
  return bit === undefined ? undefined : 15 - bit;
}

export class Evaluator {
  private readonly code: MachineCode;

  constructor(private readonly operands: Operands) {
    this.code = operands.code;
  }

  /** A tree is worked out in new registers, and a leaf stays where it is. */
  source(value: Value, isOneAccess?: boolean): Source {
    if (isLeaf(value)) return this.operands.locate(value, isOneAccess);
    const register = this.code.fresh(WORDS[value.type]);
    this.into(register, value);
    return { register };
  }

  /** The registers must not be changed, since they may be a temporary's own. */
  inRegisters(value: Value): number {
    return this.operands.inRegisters(this.source(value), WORDS[value.type]);
  }

  /** Only the leftmost leaf may read the registers that are being set. */
  into(first: number, value: Value): void {
    const { operands, code } = this;
    const size = WORDS[value.type];
    const [left, right] = value.operands;
    if (!left || isLeaf(value)) {
      operands.load(first, operands.locate(value), size);
    } else if (value.op === 'library') {
      this.library(first, value.routine, value);
    } else if (value.op === 'part') {
      operands.load(first, sliced(this.source(left), value.offset, value.type), size);
    } else if (value.op === 'address') {
      this.into(first, left);
      if (value.place.label !== undefined || value.place.offset !== 0)
        operands.apply('add', first, { address: value.place });
    } else if (value.op === 'extend') {
      this.into(size === 2 ? first + 1 : first, left);
      if (size === 2) this.extendSign(first);
      else code.emit({ mnemonic: 'ZRR', fields: [first + 2], defines: [first + 2] });
    } else if (!right) {
      this.invert(first, left, value.op === 'negate');
    } else if (value.op === 'pair') {
      this.into(first, left);
      this.into(first + size / 2, right);
    } else if (value.type === 'word' || value.type === 'long') {
      this.integerOperation(first, value, left, right);
    } else {
      this.into(first, left);
      this.floatOperation(first, value, right);
    }
  }

  private library(first: number, routine: string, { operands: given, type }: Value): void {
    const uses: number[] = [];
    let next = SECOND_OPERAND;
    for (const [at, operand] of given.entries()) {
      const register = at === 0 ? resultRegister(operand.type) : next;
      this.into(register, operand);
      uses.push(...span(register, WORDS[operand.type]));
      if (at > 0) next += WORDS[operand.type];
    }
    const result = resultRegister(type);
    const defines = [...SERVICE_SCRATCH, ...span(result, WORDS[type])];
    this.code.emit({
      mnemonic: 'BLM',
      fields: [LINK_REGISTER],
      operand: { label: routine, offset: 0 },
      uses,
      defines,
    });
    this.operands.load(first, { register: result }, WORDS[type]);
  }

  /** Fills a register with the sign of the next. A branch is quicker than a shift of 15 places. */
  private extendSign(high: number): void {
    const { code } = this;
    const done = {};
    code.emit({ mnemonic: 'GMR', fields: [high, '15'], defines: [high], comment: 'extend the sign' });
    code.branchIfNegative(high + 1, done);
    code.emit({ mnemonic: 'ZRR', fields: [high], defines: [high] });
    code.mark(done);
  }

  /** A float is negated as an integer is, by the two's complement of all its words. */
  private invert(first: number, operand: Value, negates: boolean): void {
    const { code } = this;
    const size = WORDS[operand.type];
    const from = operand.op === 'temporary' ? this.inRegisters(operand) : first;
    if (operand.op !== 'temporary') this.into(first, operand);
    const last = size - 1;
    for (let word = 0; word < size; word++)
      code.transfer(negates && word === last ? 'TTR' : 'TOR', first + word, from + word);
    if (!negates || size === 1) return;
    const done = {};
    for (let word = last; word > 0; word--) {
      code.branchUnlessZero(first + word, done);
      code.modify('ABR', first + word - 1, 15, { comment: 'the carry' });
    }
    code.mark(done);
  }

  private integerOperation(first: number, { op, type }: Value, left: Value, right: Value): void {
    const { operands, code } = this;
    const exponent = exponentOf(right);
    const isByHardware =
      op === 'remainder' || ((op === 'multiply' || op === 'divide') && exponent === undefined);
    if (isByHardware) {
      this.multiplyOrDivide(first, op, left, right);
      return;
    }
    this.into(first, left);
    if (op === 'multiply' || op === 'shift') {
      this.shift(first, op === 'shift' ? (integerIn(right) ?? 0) : (exponent ?? 0));
    } else if (op === 'divide') {
      this.divideByShift(first, exponent ?? 0);
    } else if (op === 'add' && type === 'long') {
      const other = this.inRegisters(right);
      code.emit({
        mnemonic: 'DAR',
        fields: [first, other],
        uses: [...span(first, 2), ...span(other, 2)],
        defines: span(first, 2),
      });
    } else if (op === 'add' || op === 'subtract' || op === 'clear' || op === 'or' || op === 'xor') {
      const source = operands.locate(right);
      for (let word = 0; word < WORDS[type]; word++) operands.apply(op, first + word, sliced(source, word));
    }
  }

  /** Two additions are quicker than the shortest shift. */
  private shift(register: number, places: number): void {
    if (places < 0 || places > 2) this.code.modify(places < 0 ? 'RLS' : 'LLS', register, Math.abs(places));
    else for (let done = 0; done < places; done++) this.operands.apply('add', register, { register });
  }

  /** A shift rounds down, and FORTRAN's division rounds toward zero. */
  private divideByShift(register: number, places: number): void {
    const { code } = this;
    const [negative, shift] = [{}, {}];
    code.branchIfNegative(register, negative);
    code.jump(shift);
    code.mark(negative);
    this.operands.apply('add', register, { words: [2 ** places - 1], type: 'word' });
    code.mark(shift);
    code.modify('RAS', register, places);
  }

  /** These work on a pair of registers. The product's low word and the quotient come in the second, and the remainder in the first. */
  private multiplyOrDivide(result: number, op: Value['op'], left: Value, right: Value): void {
    const { operands, code } = this;
    const pair = code.fresh(2);
    this.into(pair + 1, left);
    if (op !== 'multiply') this.extendSign(pair);
    const source = operands.locate(right);
    const prefix = op === 'multiply' ? 'MP' : 'DV';
    const effects = {
      uses: op === 'multiply' ? [pair + 1] : span(pair, 2),
      defines: span(pair, 2),
      comment: operands.noteOf(source),
    };
    if ('register' in source)
      code.emit({
        ...effects,
        mnemonic: `${prefix}R`,
        fields: [pair, source.register],
        uses: [...effects.uses, source.register],
      });
    else
      operands.onMemory(
        [`${prefix}M`, `${prefix}X`],
        { ...effects, fields: [pair] },
        operands.inMemory(source),
      );
    if (op === 'remainder' && Math.abs(integerIn(right) ?? 1) === 1) this.correctRemainder(pair);
    operands.load(result, { register: op === 'remainder' ? pair : pair + 1 });
  }

  /** Dividing -32768 by 1 or -1 overflows, and leaves the pair as it was. No other quotient is -32768. */
  private correctRemainder(pair: number): void {
    const { code } = this;
    const done = {};
    code.modify('XBRB', pair + 1, 0, { targets: [done] });
    code.emit({ mnemonic: 'ZRR', fields: [pair], defines: [pair], comment: '-32768 by 1 or -1 overflows' });
    code.mark(done);
  }

  private floatOperation(first: number, { op, type }: Value, right: Value): void {
    const { operands, code } = this;
    const whole = operands.locate(right, type !== 'complex');
    const size = type === 'double' ? 3 : 2;
    for (const offset of type === 'complex' ? [0, 2] : [0]) {
      const source = type === 'complex' ? sliced(whole, offset, 'real') : whole;
      const own = span(first + offset, size);
      const mnemonic = `F${FLOAT_LETTERS[op]}${'register' in source ? 'R' : 'M'}${type === 'double' ? 'D' : ''}`;
      if ('register' in source)
        code.emit({
          mnemonic,
          fields: [first + offset, source.register],
          uses: [...own, ...span(source.register, size)],
          defines: own,
        });
      else
        code.emit({
          mnemonic,
          fields: [first + offset],
          operand: operands.inMemory(source),
          uses: own,
          defines: own,
          comment: operands.noteOf(source),
        });
    }
  }
}
