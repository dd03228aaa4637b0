// The call stack as the editor shows it.
import { type AssembledLine, callsAround } from '../core/assembler/program';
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

/** A row for each macro that the address lies in, above the row of the line that made the first call. */
function rowsAt(address: number, lines: readonly AssembledLine[], { names, computer }: Debuggee): StackRow[] {
  const rows = lines.map((origin, depth) => {
    const macro = lines[depth - 1]?.statement.signature?.mnemonic;
    return {
      name: macro === undefined ? (names.labelOf(address) ?? hex(address)) : `${macro} (macro)`,
      address,
      origin,
    };
  });
  if (rows.length > 0) return rows.reverse();
  const { operation, operands } = disassembleAt(computer.memory.words, address);
  return [{ name: `${hex(address)} ${operation} ${operands}`.trimEnd(), address }];
}

export function stackOf({ debuggee, calls, address, lines }: Thread): StackRow[] {
  const outer = calls.frames.flatMap(({ level, site }) => {
    const origin = debuggee.program.originOf(site);
    const rows = rowsAt(site, origin ? [...callsAround(origin), origin] : [], debuggee);
    return level === NO_LEVEL ? rows : [{ name: levelText(level) }, ...rows];
  });
  return [...rowsAt(address, lines, debuggee), ...outer];
}
