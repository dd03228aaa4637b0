// Why a run returned.
import { levelText } from '../isa/assignments';
import { instructionOf } from '../isa/instructions';
import { hex } from '../isa/numbers';

/** The machine cannot execute the instruction at `address`. Nothing has changed, and PR is still there. */
export type Fault = { readonly address: number; readonly word: number } & (
  | { readonly reason: 'undefined-instruction' }
  | { readonly reason: 'blocked-trap'; readonly level: number; readonly blockedBy: number }
);

export type Stop =
  | Fault
  /** `address` is that of the HLT; PR is one further. */
  | { readonly reason: 'halt'; readonly address: number }
  /** The instruction at PR has not run yet. */
  | { readonly reason: 'breakpoint' }
  /** The run has had its instructions or its time. */
  | { readonly reason: 'limit' };

export const BREAKPOINT: Stop = { reason: 'breakpoint' };
export const LIMIT: Stop = { reason: 'limit' };

export function isFault(stop: { readonly reason: string }): stop is Fault {
  return stop.reason === 'undefined-instruction' || stop.reason === 'blocked-trap';
}

export function describeFault(fault: Fault): string {
  const { word, address } = fault;
  if (fault.reason === 'undefined-instruction') {
    return `Undefined opcode: the word ${hex(word)} at ${hex(address)} is no MODCOMP III instruction.`;
  }
  const what = instructionOf(word)?.mnemonic ?? `The word ${hex(word)}`;
  return (
    `Blocked trap: ${what} at ${hex(address)} traps to ${levelText(fault.level)}, ` +
    `which cannot interrupt while ${levelText(fault.blockedBy)} is active.`
  );
}
