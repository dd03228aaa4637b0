// Why a run returned.
import { levelText } from '../isa/assignments';
import { instructionOf } from '../isa/instructions';
import { hex } from '../isa/numbers';

/** The machine cannot execute the instruction at `address`. Nothing has changed, and PR is still there. */
export type Fault = { readonly address: number; readonly word: number } & (
  | { readonly reason: 'undefined-instruction' }
  /** The word at `location` is bad, and there is no level 1 to trap to. With `level`, it is that level's entry word. */
  | { readonly reason: 'parity-error'; readonly location: number; readonly level?: number }
  | { readonly reason: 'blocked-trap'; readonly level: number; readonly blockedBy: number }
);

export type Stop =
  | Fault
  /** `address` is that of the HLT; PR is one further. */
  | { readonly reason: 'halt'; readonly address: number }
  /** The instruction at PR has not run yet. */
  | { readonly reason: 'breakpoint' }
  /** Every processor was halted already, or has been halted from its panel. */
  | { readonly reason: 'not-running' }
  /** The power has failed, and nothing is due that could bring it back. */
  | { readonly reason: 'power-off' }
  /** The run has had its instructions or its time. */
  | { readonly reason: 'limit' };

export const BREAKPOINT: Stop = { reason: 'breakpoint' };
export const LIMIT: Stop = { reason: 'limit' };

export function isFault(stop: { readonly reason: string }): stop is Fault {
  return ['undefined-instruction', 'blocked-trap', 'parity-error'].includes(stop.reason);
}

export function describeFault(fault: Fault): string {
  const { word, address } = fault;
  if (fault.reason === 'undefined-instruction') {
    return `Undefined opcode: the word ${hex(word)} at ${hex(address)} is no MODCOMP III instruction.`;
  }
  if (fault.reason === 'parity-error') {
    const reader =
      fault.level === undefined
        ? `the instruction at ${hex(address)}`
        : `the entry to ${levelText(fault.level)}`;
    return `Parity error: ${reader} read the bad word at ${hex(fault.location)}, and this machine has no level 1 to trap to.`;
  }
  const what = instructionOf(word)?.mnemonic ?? `The word ${hex(word)}`;
  return (
    `Blocked trap: ${what} at ${hex(address)} traps to ${levelText(fault.level)}, ` +
    `which cannot interrupt while ${levelText(fault.blockedBy)} is active.`
  );
}
