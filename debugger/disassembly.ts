// Memory as instructions, read from the words that it holds now.
import { disassembleAt, writableInstructionAt } from '../core/isa/disassemble';
import { instructionOf, Mode } from '../core/isa/instructions';
import { hex, MEMORY_WORDS } from '../core/isa/numbers';
import type { Debuggee } from './debuggee';

/** `STM,R2 COUNT`. An immediate operand is named only if it is a label's very address. */
export function instructionAt(address: number, { computer, names }: Debuggee): string {
  const { words } = computer.memory;
  const isImmediate = instructionOf(words[address] ?? 0)?.mode === Mode.Immediate;
  const { operation, operands } = disassembleAt(words, address, (value) => {
    const label = names.labelOf(value);
    return label === undefined || (isImmediate && (label.includes('+') || value < 0x100))
      ? hex(value)
      : label;
  });
  return `${operation} ${operands}`.trimEnd();
}

/** The source no longer says what the processor would do at an address. */
export function differsFromSource(address: number, { info, computer }: Debuggee): boolean {
  const origin = info.origins[address];
  if (!origin) return false;
  return (
    !origin.instruction || origin.address !== address || origin.words[0] !== computer.memory.words[address]
  );
}

export interface Row {
  readonly address: number;
  readonly length: number;
  readonly isData: boolean;
}

/**
 * Cuts all of memory into rows, so that any two requests agree. A row starts at each assembled line and at
 * each of `anchors`, where the processor is known to have been; between them, decoding runs straight on.
 */
export function rowsOf({ info, computer }: Debuggee, anchors: ReadonlySet<number>, reference: number): Row[] {
  const { words } = computer.memory;
  const startsRow = (at: number) => at === reference || anchors.has(at) || info.origins[at]?.address === at;
  const rows: Row[] = [];
  for (let address = 0; address < MEMORY_WORDS;) {
    const origin = info.origins[address];
    const isCode = !origin || origin.instruction !== undefined || anchors.has(address);
    const whole = isCode ? (writableInstructionAt(words, address)?.length ?? 0) : 0;
    let length = 1;
    while (length < whole && !startsRow(address + length)) length++;
    // What the processor is about to execute is shown in full, even where it overlaps the next row.
    rows.push({ address, length, isData: length !== whole && !anchors.has(address) });
    address += length;
  }
  return rows;
}
