// Tells code from data in an image by following every path from where the processor can start.
import { dataEntryLocation, DEVICE_COUNT, entryLocation, LEVEL_COUNT } from './assignments';
import { fallsThrough } from './behaviour';
import { writableInstructionAt } from './disassemble';
import { type Instruction, instructionOf, Mode } from './instructions';
import { Operation } from './operation';
import { INDIRECT_BIT } from './slots';

export const ENTRY_LOCATIONS: ReadonlySet<number> = new Set([
  ...Array.from({ length: LEVEL_COUNT }, (_, level) => entryLocation(level)),
  ...Array.from({ length: 2 * DEVICE_COUNT }, (_, n) => dataEntryLocation(n)),
]);

export interface FoundCode {
  /** The instruction that starts at each address. */
  readonly instructions: ReadonlyMap<number, Instruction>;
  /** The words that hold an address that something branches to or reads. */
  readonly pointers: ReadonlySet<number>;
}

/** The words of an instruction that hold where it may go. */
function branchWords(
  words: Uint16Array,
  address: number,
  { operation, mode, length, branches }: Instruction,
): number[] {
  const word = words[address] ?? 0;
  if (mode === Mode.Memory && (operation === Operation.Branch || operation === Operation.Call)) {
    // An index makes the target unknown.
    if (word & 7) return [];
    return [word & INDIRECT_BIT ? (words[address + 1] ?? 0) : address + 1];
  }
  // LDI followed by a store into an entry location installs a handler.
  const store = words[address + 2] ?? 0;
  const storesIt = instructionOf(store)?.mnemonic === 'STM' && (store & 0xff) === (word & 0xf0);
  if (
    operation === Operation.Load &&
    mode === Mode.Immediate &&
    storesIt &&
    ENTRY_LOCATIONS.has(words[address + 3] ?? 0)
  ) {
    return [address + 1];
  }
  return Array.from({ length: branches }, (_, n) => address + length - 1 - n);
}

export function findCode(words: Uint16Array, start: number | undefined): FoundCode {
  const instructions = new Map<number, Instruction>();
  const pointers = new Set([...ENTRY_LOCATIONS].filter((location) => words[location]));
  const claimed = new Uint8Array(words.length);
  const pending = [
    ...Array.from(pointers, (location) => words[location] ?? 0),
    ...(start === undefined ? [] : [start]),
  ];
  for (let address = pending.pop(); address !== undefined; address = pending.pop()) {
    const instruction = writableInstructionAt(words, address);
    if (!instruction || claimed.subarray(address, address + instruction.length).includes(1)) continue;
    const { length, mode, operation } = instruction;
    claimed.fill(1, address, address + length);
    instructions.set(address, instruction);
    if (mode === Mode.Memory) pointers.add(address + 1);
    if (mode === Mode.Hop) pending.push(address + ((words[address] ?? 0) & 15));
    for (const location of branchWords(words, address, instruction)) {
      if (!words[location] && location !== address + 1 && operation !== Operation.Compare) continue;
      pointers.add(location);
      pending.push(words[location] ?? 0);
    }
    // After BLI and a one-word branch, the link leads past both.
    if (operation === Operation.Link && instructionOf(words[address + 1] ?? 0)?.mnemonic === 'BRX')
      pending.push(address + 2);
    if (fallsThrough(instruction)) pending.push(address + length);
  }
  return { instructions, pointers };
}
