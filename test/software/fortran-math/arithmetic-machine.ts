import assert from 'node:assert/strict';
import { Machine } from '../../../core';
import { assembleWithLibrary, floatIn, floatOf } from '../library-machine';

const STACK_TOP = 0x7000;
const STACK_ROOM = 200;
const UNTOUCHED = 0xa5a5;
const HLT = 0;
const HLT_TIME = 800;

const floatType = (length) => ({
  words: length,
  put: (first, value) => floatIn(first, length, value),
  get: (registers, first) => floatOf(registers, length, first),
});

/** How a value of each type lies in registers. */
export const TYPES = {
  word: {
    words: 1,
    put: (first, value) => ({ [first]: value }),
    get: (all, first) => (all[first] << 16) >> 16,
  },
  long: {
    words: 2,
    put: (first, value) => ({ [first]: value >> 16, [first + 1]: value }),
    get: (all, first) => (all[first] << 16) | all[first + 1],
  },
  single: floatType(2),
  double: floatType(3),
  complex: {
    words: 4,
    put: (first, [re, im]) => ({ ...floatIn(first, 2, re), ...floatIn(first + 2, 2, im) }),
    get: (all, first) => [floatOf(all, 2, first), floatOf(all, 2, first + 2)],
  },
};

/** The nearest value that a type holds. */
export const rounded = (type, value) => TYPES[type].get(Object.assign([], TYPES[type].put(4, value)), 4);

const firstRegister = (type) => (type === 'word' ? 2 : 4);

export const SMALLEST_MACHINE = { floatingPoint: false, multiplyDivide: false };

/**
 * Calls one arithmetic routine again and again. Each call must keep the register convention. No handler of
 * floating traps is installed, so a trap fails the call.
 */
export class ArithmeticMachine extends Machine {
  /** The time of the last call, in microseconds. */
  microseconds = 0;
  private readonly call: number;
  private readonly error: number;

  constructor(
    readonly routine,
    readonly operands,
    readonly result,
    configuration = {},
  ) {
    super({ configuration });
    const { words, start } = assembleWithLibrary(
      ` EXT ${routine},F$ERROR\n CALL SOFTMATH\n HLT\n CALL ${routine}\n HLT\n DFC F$ERROR`,
    );
    this.call = start + 3;
    this.error = words[start + 6];
    this.load(words, start);
    this.apply({ kind: 'memory', address: this.error, words: [HLT] });
    this.run({ instructions: 1000 });
    this.memory.words.fill(UNTOUCHED, STACK_TOP - STACK_ROOM, STACK_TOP + 1);
  }

  /** The most words of stack that any call has used. */
  get stackUsed() {
    const stack = this.memory.words.subarray(STACK_TOP - STACK_ROOM, STACK_TOP + 1);
    assert.equal(stack.at(-1), UNTOUCHED);
    const deepest = stack.findIndex((word) => word !== UNTOUCHED);
    return deepest < 0 ? 0 : STACK_ROOM - deepest;
  }

  /** The routine's result, or the text that it gave to F$ERROR. */
  of(...values) {
    const { registers } = this.processor;
    const [first, second] = this.operands;
    const given = {
      ...TYPES[first].put(firstRegister(first), values[0]),
      ...TYPES[second]?.put(8, values[1]),
    };
    const before = [0, STACK_TOP];
    for (let n = 2; n < 16; n++) before.push((given[n] ?? 0x9101 * n) & 0xffff);
    for (let n = 1; n < 16; n++) registers.set(n, before[n]);
    this.load([], this.call);
    const began = this.time;
    const stop = this.run({ instructions: 1e7 });
    this.microseconds = (this.time - began - HLT_TIME) / 1000;
    const after = before.map((_, n) => registers.get(n));
    const link = this.call + 2;
    if (stop.address === this.error && after[15] === link) return this.textAt(after[2]);
    const from = firstRegister(this.result);
    const mayChange = (n) => n === 3 || n === 15 || (n >= from && n < from + TYPES[this.result].words);
    const changed = after.findIndex((word, n) => word !== before[n] && !mayChange(n));
    if (stop.address !== link || changed >= 0)
      assert.fail(`${this.routine} of ${JSON.stringify(values)}: ${JSON.stringify({ stop, changed })}`);
    return TYPES[this.result].get(after, from);
  }

  private textAt(address) {
    const { words } = this.memory;
    const text = words.subarray(address, words.indexOf(0, address));
    return String.fromCharCode(...Array.from(text).flatMap((word) => [word >> 8, word & 0xff])).trimEnd();
  }
}
