import type { Module, ProgramSymbol } from '../../core/assembler/program';
import { fitsWord, hex, wordText } from '../../core/isa/numbers';
import { isShipped } from '../../host/software';
import type { Debuggee } from '../debuggee';
import { referenceTo } from '../references';
import type { Variable } from '../variables';
import { registerVariable } from './registers';
import { memoryVariable } from './words';

/** The words that a label heads: its instruction, or its data as far as the next label. */
function extentOf(address: number, { program }: Debuggee): number {
  const own = program.originOf(address);
  if (!own || own.instruction) return own?.length ?? 1;
  let end = own.address + own.length;
  for (
    let line = program.originOf(end);
    line && !line.instruction && !line.statement.label;
    line = program.originOf(end)
  ) {
    end = line.address + line.length;
  }
  return end - address;
}

export function symbolVariable({ name, kind, value = 0 }: ProgramSymbol, debuggee: Debuggee): Variable {
  if (kind === 'register') return { ...registerVariable(value, debuggee), name, expression: name };
  if (kind !== 'label') {
    return { name, value: fitsWord(value) ? wordText(value & 0xffff) : `${value}`, expression: name };
  }
  const length = extentOf(value, debuggee);
  return {
    name,
    value: `${hex(value)} holds ${wordText(debuggee.computer.memory.words[value] ?? 0)}`,
    expression: `[${name}]`,
    listLength: length,
    subject: { kind: 'words', processor: debuggee.index, address: value, count: length },
    reference: referenceTo(value, debuggee),
    children: () =>
      Array.from({ length }, (_, offset) =>
        memoryVariable(offset === 0 ? `[${name}]` : `[${name}+${offset}]`, value + offset, false, debuggee),
      ),
  };
}

/** A program of several modules has a branch for each, and the shipped ones share a branch. */
export function symbolsScope(debuggee: Debuggee): Variable[] {
  const { modules } = debuggee.program;
  const variablesOf = ({ symbols, file }: Module) =>
    [...symbols.values()]
      // The shipped definitions are some two hundred constants.
      .filter(({ kind, location }) => kind === 'label' || isShipped(file) || !isShipped(location.file))
      .map((symbol) => symbolVariable(symbol, debuggee));
  const branchOf = (module: Module) => ({
    name: module.name,
    value: 'module',
    children: () => variablesOf(module),
  });
  const shipped = modules.filter((module) => module.isShipped && module.fromLibrary);
  const own = modules.filter((module) => !shipped.includes(module));
  return [
    ...(own.length > 1 ? own.map(branchOf) : own.flatMap(variablesOf)),
    ...(shipped.length > 0
      ? [{ name: 'Shipped software', value: 'modules', children: () => shipped.map(branchOf) }]
      : []),
  ];
}
