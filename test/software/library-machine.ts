import assert from 'node:assert/strict';
import { Machine } from '../../core';
import { floatPattern, floatValue, patternWord } from '../../core/isa/float';
import { assembleSources } from '../../host/program-file';

const STACK_TOP = 0x7000;
const STACK_ROOM = 400;
const UNTOUCHED = 0xa5a5;

export const assembleWithLibrary = (text) =>
  assembleSources({ path: '/nowhere/caller.mcasm', text: ` INCLUDE "library.mcasm"\n${text}` }, [], {})
    .assembly.program;

/** The registers from `first` that hold the nearest float of `length` words. */
export function floatIn(first, length, value) {
  const pattern = floatPattern(length, value);
  return Object.fromEntries(Array.from({ length }, (_, n) => [first + n, patternWord(length, pattern, n)]));
}

export const floatOf = (registers, length, first = 4) =>
  floatValue(length, ...registers.slice(first, first + 3));

/** Calls one routine again and again. Each call must keep the convention and cause no trap. */
export class LibraryMachine extends Machine {
  program;
  /** The longest call so far, in nanoseconds. */
  longest = 0;

  /** `results` are the registers that the routine may change, besides R15. */
  constructor(
    readonly routine,
    readonly results,
    configuration = {},
  ) {
    super({ configuration });
    this.program = assembleWithLibrary(`AGAIN CALL ${routine}\n HLT`);
    this.load(this.program.words, this.program.start);
    this.memory.words.fill(UNTOUCHED, STACK_TOP - STACK_ROOM, STACK_TOP + 1);
  }

  /** The most words of stack that any call has used. */
  get stackUsed() {
    const stack = this.memory.words.subarray(STACK_TOP - STACK_ROOM, STACK_TOP + 1);
    assert.equal(stack.at(-1), UNTOUCHED);
    return STACK_ROOM - stack.findIndex((word) => word !== UNTOUCHED);
  }

  /** Returns all the registers. */
  call(given) {
    const { registers } = this.processor;
    const { start } = this.program;
    const before = [0, STACK_TOP];
    for (let n = 2; n < 16; n++) before.push((given[n] ?? 0x9101 * n) & 0xffff);
    for (let n = 1; n < 16; n++) registers.set(n, before[n]);
    this.load([], start);
    const began = this.time;
    const stop = this.run({ instructions: 1e8 });
    const after = before.map((_, n) => registers.get(n));
    const changed = after.findIndex((word, n) => word !== before[n] && n < 15 && !this.results.includes(n));
    if (stop.address !== start + 2 || changed >= 0)
      assert.fail(`${this.routine} of ${JSON.stringify(given)}: ${JSON.stringify({ stop, changed })}`);
    // The HLT is not the routine's.
    this.longest = Math.max(this.longest, this.time - began - 800);
    return after;
  }
}
