import type { DebugModule, DebugSymbol, Statement } from '../../../core/debug-info/debug-info';
import { chainOf } from '../../../core/debug-info/statements';
import { fitsWord, hex, wordText } from '../../../core/isa/numbers';
import { isShipped } from '../../../host/software';
import type { Debuggee } from '../../debuggee';
import { referenceTo } from '../../references';
import type { Variable } from '../../variables';
import { dataText, itemsOf, textWordText } from './data-text';
import { registerVariable } from '../../scopes/registers';
import { memoryVariable } from '../../scopes/words';

/** A macro call's label belongs to the first line that the call makes. */
function isLabelled(line: Statement): boolean {
  return [line, ...chainOf(line)].some(
    ({ label, address }) => label !== undefined && address === line.address,
  );
}

/** The lines that a label heads: its instruction, or its data as far as the next label. */
function linesUnder(address: number, { info: { origins } }: Debuggee): Statement[] {
  const own = origins[address];
  if (!own || own.instruction) return own ? [own] : [];
  const after = (line: Statement) => origins[line.address + line.length];
  const lines = [own];
  for (let line = after(own); line && !line.instruction && !isLabelled(line); line = after(line))
    lines.push(line);
  return lines;
}

function constantText({ isText, value = 0 }: DebugSymbol): string {
  if (!fitsWord(value)) return `${value}`;
  return (isText ? textWordText : wordText)(value & 0xffff);
}

function wordVariables(name: string, first: number, length: number, debuggee: Debuggee): Variable[] {
  const { words } = debuggee.computer.memory;
  const texts = linesUnder(first, debuggee)
    .flatMap(itemsOf)
    .filter(({ kind }) => kind === 'text');
  return Array.from({ length }, (_, offset) => {
    const at = first + offset;
    const variable = memoryVariable(offset === 0 ? `[${name}]` : `[${name}+${offset}]`, at, false, debuggee);
    const isText = texts.some((text) => at >= text.address && at < text.address + text.length);
    return isText ? { ...variable, value: textWordText(words[at] ?? 0) } : variable;
  });
}

export function symbolVariable(symbol: DebugSymbol, debuggee: Debuggee): Variable {
  const { name, kind, value = 0 } = symbol;
  if (kind === 'register') return { ...registerVariable(value, debuggee), name, expression: name };
  if (kind !== 'label') return { name, value: constantText(symbol), expression: name };
  const lines = linesUnder(value, debuggee);
  const last = lines.at(-1);
  const length = last ? last.address + last.length - value : 1;
  return {
    name,
    value: `${hex(value)} holds ${dataText(value, lines, debuggee.computer.memory.words)}`,
    expression: `[${name}]`,
    listLength: length,
    subject: { kind: 'words', processor: debuggee.index, address: value, count: length },
    reference: referenceTo(value, debuggee),
    children: () => wordVariables(name, value, length, debuggee),
  };
}

/** A program of several modules has a branch for each, and the shipped ones share a branch. */
export function symbolsScope(debuggee: Debuggee): Variable[] {
  const { modules } = debuggee.info;
  const variablesOf = (module: DebugModule) =>
    [...module.symbols.values()]
      // The shipped definitions are some two hundred constants.
      .filter(({ kind, file }) => kind === 'label' || module.isShipped || !isShipped(file))
      .map((symbol) => symbolVariable(symbol, debuggee));
  const branchOf = (module: DebugModule) => ({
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
