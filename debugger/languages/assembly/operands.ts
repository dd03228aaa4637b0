// The values that an instruction uses, to show beside it.
import type { Statement } from '../../../core/debug-info/debug-info';
import { Mode } from '../../../core/isa/instructions';
import { hex, signed } from '../../../core/isa/numbers';
import { slotValue } from '../../../core/isa/slots';
import type { Debuggee } from '../../debuggee';

/** A larger magnitude is more likely a bit pattern than a count. */
const LARGEST_DECIMAL = 9999;

/** One reading only, since the editor may be narrow. The debugger's hover gives the others. */
export const brief = (word: number): string =>
  Math.abs(signed(word)) <= LARGEST_DECIMAL ? `${signed(word)}` : hex(word);

/** The registers and the named data that an instruction uses, with their values. */
export function operandsOf({ address, instruction }: Statement, debuggee: Debuggee): string[] {
  if (!instruction) return [];
  const { info, names, computer } = debuggee;
  const { words } = computer.memory;
  const { registers } = computer.processor;
  const word = words[address] ?? 0;
  const used = [...instruction.fields, ...instruction.operands].flatMap((slot) =>
    slot.kind === 'register' || (slot.kind === 'index' && slotValue(slot, word) !== 0)
      ? slotValue(slot, word)
      : [],
  );
  const values = used.map((register) => `R${register}=${brief(registers.get(register))}`);
  const index = word & 7;
  const target = ((words[address + 1] ?? 0) + (index === 0 ? 0 : registers.get(index))) & 0xffff;
  const label =
    instruction.mode === Mode.Memory && !info.origins[target]?.instruction && names.labelOf(target);
  return label ? [...values, `${label}=${brief(words[target] ?? 0)}`] : values;
}
