// What an instruction does to registers and memory, in WebAssembly. It mirrors operations.ts and the addressing of
// interpreter.ts, with all that a first word decides worked out. Whatever is out of the ordinary is found before
// anything has changed, and the instruction is then left to the interpreter.
import { Mode } from '../../isa/instructions';
import { MEMORY_WORDS } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import { INDIRECT_BIT } from '../../isa/slots';
import { fileLength } from '../../isa/timing';
import { decode } from '../decoder';
import type { FloatOperation } from '../float-unit';
import { Mark, WRITE_MARKS } from '../memory';
import { Form } from '../operations';
import { DECLINED, floatFunctionName } from './float-code';
import { At } from './linear-memory';
import {
  ADDRESS,
  FIRST,
  floorOf,
  OVERFLOW,
  POINTER,
  register,
  SECOND,
  WIDE,
  WORD,
  wordAt,
} from './variables';
import { call, type Code, i32, i64, Type, when } from './wasm';

const { add, and, or, xor, sub, shl, shrS, shrU, extend16S: signed } = i32;

const low = (value: Code): Code => and(value, 0xffff);
const pair = (upper: Code, lower: Code): Code => or(shl(upper, 16), lower);
const absolute = (value: Code): Code => sub(xor(value, shrS(value, 31)), shrS(value, 31));
/** Sets the latch if a word's sign bit is set. */
const overflowIf = (word: Code): Code => OVERFLOW.set(or(OVERFLOW, word));

/** Its operands are constants or variables, so it may use them twice. */
type Compute = (first: Code, second: Code) => Code;

const sum: Compute = (first, second) => [
  WORD.set(add(first, second)),
  overflowIf(and(xor(first, WORD), xor(second, WORD))),
  WORD,
];
const difference: Compute = (first, second) => [
  WORD.set(sub(first, second)),
  overflowIf(and(xor(first, second), xor(first, WORD))),
  WORD,
];
const scaleLeft: Compute = (value, places) => [
  WORD.set(shl(value, places)),
  overflowIf(shl(i32.ne(shrS(WORD, places), value), 15)),
  or(and(value, 0x80000000), and(WORD, 0x7fffffff)),
];

const COMPUTES: Partial<Record<Operation, Compute>> = {
  [Operation.Load]: (_, second) => second,
  [Operation.Add]: sum,
  [Operation.Subtract]: difference,
  [Operation.Negate]: (_, second) => difference(0, second),
  [Operation.Extract]: (first, second) => and(first, xor(second, -1)),
  [Operation.Or]: or,
  [Operation.ExclusiveOr]: xor,
  [Operation.Complement]: (_, second) => xor(second, -1),
  [Operation.Mask]: (_, bit) => difference(0, bit),
  [Operation.Test]: and,
  [Operation.AddToMemory]: sum,
  [Operation.ExtractInMemory]: (first, second) => and(second, xor(first, -1)),
  [Operation.OrToMemory]: or,

  [Operation.ScaleLeft]: (first, places) => shrS(scaleLeft(shl(first, 16), places), 16),
  [Operation.ScaleRight]: (first, places) => shrS(signed(first), places),
  [Operation.ShiftLeft]: shl,
  [Operation.ShiftRight]: shrU,
  [Operation.Rotate]: (_, second) => or(shl(second, 1), shrU(second, 15)),
  [Operation.UpperByte]: (_, second) => and(second, 0xff00),
  [Operation.LowerByte]: (_, second) => and(second, 0xff),
  [Operation.ByteRight]: (_, second) => shrU(second, 8),
  [Operation.ByteLeft]: (_, second) => shl(second, 8),
  [Operation.SwapBytes]: (_, second) => or(shl(second, 8), shrU(second, 8)),
  // These are given a register pair.
  [Operation.ScalePairLeft]: scaleLeft,
  [Operation.ScalePairRight]: shrS,
  [Operation.ShiftPairLeft]: shl,
  [Operation.ShiftPairRight]: shrU,
};

/** Writes the code of one block. Registers are stored as they change, and kept in variables once they are read. */
export class OperationWriter {
  readonly code: Code[] = [];
  private readonly loaded = new Set<number>();
  // The instruction in hand.
  private site = 0;
  private a = 0;
  private b = 0;
  private mode = Mode.None;
  private address: Code = 0;

  /** `leave` gives the code that leaves the instruction in hand to the interpreter. */
  constructor(
    private readonly checksReads: boolean,
    private readonly leave: () => Code,
  ) {}

  /**
   * Writes all of an instruction but its branching. That finds in WORD the result or the difference to test, in ADDRESS
   * the target of a branch or call, and in POINTER where an indirect target came from.
   */
  write(site: number, word: number): void {
    const { form, operation, mode, length, bit, float } = decode(word);
    const a = (this.a = (word >> 4) & 15);
    this.site = site;
    this.b = word & 15;
    this.mode = mode;
    this.address = this.effectiveAddress(form === Form.Call ? site + length : undefined);
    const first = () => bit || this.get(a);
    const compute = () => this.put(WORD.set(low(this.compute(operation, first()))));
    if (form === Form.Store || form === Form.ToMemory) this.checkWrite(1);
    switch (form) {
      case Form.ToRegister:
        compute();
        this.set(a, WORD);
        break;
      case Form.ToMemory:
        compute();
        this.store(0, WORD);
        break;
      case Form.Test:
        compute();
        break;
      case Form.Store:
        this.store(0, first());
        break;
      case Form.OnRegisters:
        this.perform(operation);
        break;
      case Form.OnMemory:
        if (float) this.combineFloats(operation, float);
        else this.transfer(operation);
        break;
      case Form.Compare:
        this.put(WORD.set(sub(signed(first()), signed(this.second()))));
        break;
      case Form.Call:
        this.set(a, site + length);
        break;
      case Form.Link:
        this.set(a, (site + 2) & 0xffff);
        break;
      default:
    }
  }

  put(...code: Code[]): number {
    return this.code.push(code);
  }

  /** BLM links before it indexes, so its `link` stands for Ra. */
  private effectiveAddress(link: number | undefined): Code {
    const { site, mode, a, b } = this;
    if (mode === Mode.Immediate) return site + 1;
    if (mode === Mode.ShortDisplaced) this.put(ADDRESS.set(low(add(this.get(1), b))));
    if (mode === Mode.ShortIndexed) this.put(ADDRESS.set(this.get(b)));
    if (mode !== Mode.Memory) return ADDRESS;
    const index = b & 7;
    const base = wordAt(site + 1);
    this.put(ADDRESS.set(index ? low(add(base, link && index === a ? link : this.get(index))) : base));
    if (b & INDIRECT_BIT) {
      this.checkRead(1, ADDRESS);
      this.put(POINTER.set(ADDRESS), ADDRESS.set(wordAt(POINTER)));
    }
    return ADDRESS;
  }

  private second(): Code {
    const { mode, b } = this;
    if (mode === Mode.Register) return this.get(b);
    if (mode === Mode.None) return b;
    if (mode === Mode.Bit) return 0x8000 >> b;
    this.checkRead(1);
    this.put(SECOND.set(wordAt(this.address)));
    return SECOND;
  }

  private compute(operation: Operation, first: Code): Code {
    const compute = COMPUTES[operation];
    if (!compute) throw new Error(`The translator lacks the operation ${Operation[operation]}.`);
    return compute(first, this.second());
  }

  private perform(operation: Operation): void {
    const { a, b } = this;
    if (operation === Operation.TakeOverflow) {
      this.set(a, and(OVERFLOW, 0x8000));
      this.put(OVERFLOW.set(0));
    } else if (operation === Operation.Multiply) {
      this.setPair(i32.mul(signed(this.get(a | 1)), signed(this.second())));
    } else if (operation === Operation.Divide) {
      this.put(FIRST.set(this.getPair(a)), SECOND.set(signed(this.second())));
      this.leaveIf(i32.geU(absolute(FIRST), shl(absolute(SECOND), 15)));
      this.setPair(pair(i32.remS(FIRST, SECOND), low(i32.divS(FIRST, SECOND))));
    } else if (operation === Operation.AddPair) {
      this.put(FIRST.set(this.getPair(a)), SECOND.set(this.getPair(b)));
      this.setPair(add(FIRST, SECOND));
      this.put(overflowIf(shrU(and(xor(FIRST, WORD), xor(SECOND, WORD)), 16)));
    } else {
      this.put(FIRST.set(this.getPair(a)));
      this.setPair(this.compute(operation, FIRST));
    }
  }

  private transfer(operation: Operation): void {
    const { a, b } = this;
    const isLoad = operation === Operation.LoadByte || operation === Operation.LoadFile;
    const isByte = operation === Operation.LoadByte || operation === Operation.StoreByte;
    const count = isByte ? 1 : fileLength(a);
    if (isByte) this.put(ADDRESS.set(low(add(this.address, shrS(signed(this.get(b | 1)), 1)))));
    if (isLoad) this.checkRead(count);
    else this.checkWrite(count);
    if (isByte) {
      // An even offset is a word's upper byte, which WebAssembly keeps second.
      const byte = or(shl(ADDRESS, 1), and(xor(this.get(b | 1), 1), 1));
      if (isLoad) this.set(a, i32.load8U(At.Words, byte));
      else this.put(i32.store8(At.Words, byte, this.get(a)));
      return;
    }
    for (let n = 0; n < count; n++) {
      if (isLoad) this.set(a + n, wordAt(this.address, n));
      else this.store(n, this.get(a + n));
    }
  }

  private combineFloats(operation: Operation, { length }: FloatOperation): void {
    const { a, b, mode } = this;
    const float = (word: (n: number) => Code) => [pair(word(0), word(1)), length === 3 ? word(2) : 0];
    if (mode !== Mode.Register) this.checkRead(length);
    const left = float((n) => this.get(a | n));
    const right = float((n) => (mode === Mode.Register ? this.get(b | n) : wordAt(this.address, n)));
    this.put(WIDE.set(call(floatFunctionName(operation), Type.I64, ...left, ...right)));
    this.leaveIf(i64.eq(WIDE, DECLINED));
    this.setPair(i32.wrap(i64.shrU(WIDE, 32n)));
    if (length === 3) this.set(a | 2, shrU(i32.wrap(WIDE), 16));
  }

  private checkRead(count: number, address = this.address): void {
    this.checkWrapping(count);
    if (this.checksReads) this.leaveIf(isMarked(address, count, Mark.watchedRead));
  }

  private checkWrite(count: number): void {
    const { address, site } = this;
    this.checkWrapping(count);
    this.leaveIf(or(isMarked(address, count, WRITE_MARKS), i32.ltU(address, floorOf(site))));
  }

  private checkWrapping(count: number): void {
    if (count > 1) this.leaveIf(i32.ltU(MEMORY_WORDS - count, this.address));
  }

  private leaveIf(condition: Code): void {
    this.put(when(condition, this.leave()));
  }

  private store(offset: number, value: Code): void {
    this.put(i32.store16(At.Words + 2 * offset, shl(this.address, 1), value));
  }

  private get(number: number): Code {
    if (!this.loaded.has(number)) this.put(register(number).set(i32.load16U(At.Registers + 2 * number)));
    this.loaded.add(number);
    return register(number);
  }

  /** The value must fit a word. */
  private set(number: number, value: Code): void {
    if (number === 0) return;
    this.put(register(number).set(value), i32.store16(At.Registers + 2 * number, 0, register(number)));
    this.loaded.add(number);
  }

  private getPair(number: number): Code {
    return pair(this.get(number), this.get(number | 1));
  }

  /** Puts 32 bits in Ra and its partner, and in WORD. */
  private setPair(value: Code): void {
    this.put(WORD.set(value));
    this.set(this.a, shrU(WORD, 16));
    this.set(this.a | 1, low(WORD));
  }
}

/** Whether any of up to eight words has one of the marks. */
function isMarked(address: Code, count: number, marks: number): Code {
  if (count === 1) return and(i32.load8U(At.Marks, address), marks);
  const mask = BigInt.asUintN(8 * count, BigInt(marks) * 0x0101010101010101n);
  return i64.ne(i64.and(i64.load(At.Marks, address), mask), 0n);
}
