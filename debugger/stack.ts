// The call stack as the editor shows it.
import type { AssembledLine } from '../core/assembler/program';
import { levelText } from '../core/isa/assignments';
import { disassembleAt } from '../core/isa/disassemble';
import { hex } from '../core/isa/numbers';
import { NO_LEVEL } from '../core/machine/interrupts';
import type { Debuggee } from './debuggee';
import type { Thread } from './thread';

/** A row without an address is a heading: it names the interrupt that the frames above it serve. */
export interface StackRow {
  readonly name: string;
  readonly address?: number;
  readonly origin?: AssembledLine;
}

function rowAt(address: number, { program, names, computer }: Debuggee): StackRow {
  const origin = program.originOf(address);
  if (origin) return { name: names.labelOf(address) ?? hex(address), address, origin };
  const { operation, operands } = disassembleAt(computer.memory.words, address);
  return { name: `${hex(address)} ${operation} ${operands}`.trimEnd(), address };
}

export function stackOf({ debuggee, calls, address }: Thread): StackRow[] {
  const outer = calls.frames.flatMap(({ level, site }) => {
    const row = rowAt(site, debuggee);
    return level === NO_LEVEL ? [row] : [{ name: levelText(level) }, row];
  });
  return [rowAt(address, debuggee), ...outer];
}
