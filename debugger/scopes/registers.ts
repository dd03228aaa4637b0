import { floatText } from '../../core/isa/float';
import { durationText, hex, wordText } from '../../core/isa/numbers';
import { floatInRegisters } from '../../core/machine/float-unit';
import type { Task } from '../add-on';
import type { Debuggee } from '../debuggee';
import { referenceTo } from '../references';
import type { Variable } from '../variables';
import { addressText, editedFlag, editedWord, readingsOf } from './words';

/** An even register starts a pair, and every fourth a triple. */
function groupReadings(first: number, { computer }: Debuggee): Variable[] {
  if (first % 2 !== 0) return [];
  const { registers } = computer.processor;
  const pair = registers.getPair(first);
  const readings = [
    { name: `pair R${first}-R${first + 1}`, value: `${hex(pair >>> 0, 8)} (${pair})` },
    { name: `float R${first}-R${first + 1}`, value: floatText(2, floatInRegisters(registers, 2, first)) },
    { name: `double R${first}-R${first + 2}`, value: floatText(3, floatInRegisters(registers, 3, first)) },
  ];
  return first % 4 === 0 ? readings : readings.slice(0, 2);
}

export function registerVariable(register: number, debuggee: Debuggee): Variable {
  const { computer, edit } = debuggee;
  const word = computer.processor.registers.get(register);
  return {
    name: `R${register}`,
    value: wordText(word),
    expression: `R${register}`,
    subject: { kind: 'register', processor: debuggee.index, register },
    reference: referenceTo(word, debuggee),
    children: () => [...readingsOf(word, debuggee), ...groupReadings(register, debuggee)],
    set(text) {
      edit({ kind: 'register', register, word: editedWord(text, word, debuggee) });
    },
  };
}

export function programRegister(debuggee: Debuggee): Variable {
  const { computer, edit } = debuggee;
  const { pr } = computer.processor;
  return {
    name: 'PR',
    value: addressText(pr, debuggee),
    expression: 'PR',
    reference: referenceTo(pr, debuggee),
    set(text) {
      edit({ kind: 'pr', address: editedWord(text, pr, debuggee) });
    },
  };
}

export function registersScope(debuggee: Debuggee): Variable[] {
  const { computer, edit } = debuggee;
  const { registers, instructions, protectedBelow } = computer.processor;
  return [
    programRegister(debuggee),
    ...Array.from({ length: 16 }, (_, register) => registerVariable(register, debuggee)),
    {
      name: 'Overflow',
      value: `${registers.overflow}`,
      set(text) {
        edit({ kind: 'overflow', on: editedFlag(text, debuggee) });
      },
    },
    ...(protectedBelow > 0 ? [{ name: 'Protected below', value: hex(protectedBelow) }] : []),
    { name: 'Time', value: durationText(debuggee.machine.time) },
    { name: 'Instructions', value: `${instructions}` },
  ];
}

/** The registers of a task that is not running, as its executive has saved them. */
export function savedRegisters(
  { pr, registers }: NonNullable<Task['saved']>,
  debuggee: Debuggee,
): Variable[] {
  return [
    { name: 'PR', value: addressText(pr, debuggee) },
    ...registers.map((word, register) => ({
      name: `R${register}`,
      value: wordText(word),
      children: () => readingsOf(word, debuggee),
    })),
  ];
}
