// Watches a run for a stack that overruns. The words just below each stack are guard words: a write to one of
// them through R1 is the overrun.
import { debugInfoOf } from '../../assembler/debug';
import { AddressNames } from '../../debug-info/address-names';
import { type ControlFlow, writtenLine } from '../../assembler/flow/control-flow';
import { STACK_POINTER } from '../../assembler/flow/stack-depth';
import { type Stack, stacksOf } from '../../assembler/flow/stacks';
import { dataEntryLocation } from '../../isa/assignments';
import { instructionOf, Mode } from '../../isa/instructions';
import type { Computer } from '../../machine/computer';
import type { WatchedWords } from '../../machine/memory';
import type { Mistake } from './mistake';

/** A frame may leave some of its words unwritten, so one guard word would not do. */
const GUARD_WORDS = 64;

function addressesThroughPointer(word: number): boolean {
  const mode = instructionOf(word)?.mode;
  if (mode === Mode.ShortIndexed) return (word & 15) === STACK_POINTER;
  return mode === Mode.ShortDisplaced || (mode === Mode.Memory && (word & 15) === STACK_POINTER);
}

function overrun(
  { setup, bottom, top }: Stack,
  site: number,
  address: number,
  { program }: ControlFlow,
): Mistake {
  const names = new AddressNames(debugInfoOf(program));
  return {
    code: 'stackOverrun',
    title: 'The stack has overrun',
    text:
      `This stack of ${top - bottom} words is full: the instruction at ${names.describe(site)} wrote below it, ` +
      `over ${names.describe(address)}. Give it more words, or look for endless recursion or an ENTER without its LEAVE.`,
    line: writtenLine(setup),
  };
}

/** Gives the guard words, for the host to name to `Memory.watchWords`. */
export function guardStacks(
  computer: Computer,
  flow: ControlFlow,
  report: (mistake: Mistake) => void,
): WatchedWords[] {
  const guarded = new Map<number, Stack>();
  for (const stack of stacksOf(flow)) {
    // Variables and the interrupts' own words are written too often to be watched.
    for (
      let address = Math.max(stack.bottom - GUARD_WORDS, dataEntryLocation(0));
      address < stack.bottom;
      address++
    ) {
      const origin = flow.program.originOf(address);
      if (!origin || origin.instruction) guarded.set(address, stack);
    }
  }
  if (guarded.size === 0) return [];
  const { processor, memory } = computer;
  const explained = new Map<Stack, Mistake>();
  computer.monitors.add({
    accessed(address, isWrite) {
      const stack = guarded.get(address);
      const pointer = processor.registers.get(STACK_POINTER);
      if (!isWrite || !stack || pointer > address || pointer < stack.bottom - 2 * GUARD_WORDS) return;
      if (!addressesThroughPointer(memory.words[processor.site] ?? 0)) return;
      const mistake = explained.get(stack) ?? overrun(stack, processor.site, address, flow);
      explained.set(stack, mistake);
      report(mistake);
    },
  });
  return Array.from(guarded.keys(), (address) => ({ address, count: 1, reads: false, writes: true }));
}
