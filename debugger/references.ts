// Addresses in the protocol. They count words, and the second processor's memory follows the first's.
import { hexDigits, MEMORY_WORDS, parseNumber } from '../core/isa/numbers';
import { UserError } from '../host/user-error';
import type { Debuggee } from './debuggee';

export interface Place {
  readonly debuggee: Debuggee;
  readonly address: number;
}

export function referenceTo(address: number, { index }: Debuggee): string {
  return `0x${hexDigits(index * MEMORY_WORDS + address)}`;
}

/** Takes references that the adapter never issued, and those with the suffix of `ServedCode`. */
export function placeOf(reference: unknown, threads: readonly Debuggee[], words = 0): Place {
  const number =
    typeof reference === 'string' ? parseNumber(reference.trim().replace(/\.\d+$/, '')) : undefined;
  if (number === undefined)
    throw new UserError(`${JSON.stringify(reference)} is not an address such as 0x0100.`);
  const debuggee = threads[Math.floor((number + words) / MEMORY_WORDS)];
  if (!debuggee)
    throw new UserError(`The address ${number + words} lies outside memory, which ends at 0xFFFF.`);
  return { debuggee, address: (number + words) % MEMORY_WORDS };
}
