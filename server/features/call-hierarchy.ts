// Calls are direct BLMs, those in macros included. A routine runs from an entry to the next: an entry is
// a label that is called, offered with INT, started at, or named in an interrupt's entry word.
import { type CallHierarchyItem, SymbolKind } from 'vscode-languageserver';
import {
  type AssembledLine,
  callsAround,
  type Location,
  type Program,
  type ProgramSymbol,
} from '../../core/assembler/program';
import { headOf } from '../../core/assembler/syntax';
import { ENTRY_LOCATIONS } from '../../core/isa/code-finder';
import { hex } from '../../core/isa/numbers';
import { Operation } from '../../core/isa/operation';
import { type Feature, locationOf, rangeOf } from '../feature';
import { mentionAt } from '../names';
import { roleOf, symbolNamed } from '../symbols';
import type { Workspace } from '../workspace';

interface Call {
  readonly from: ProgramSymbol;
  readonly to: ProgramSymbol;
  readonly site: Location;
}

function targetOf({ instruction, words: [word = 1, target] }: AssembledLine): number | undefined {
  return instruction?.operation === Operation.Call && (word & 15) === 0 ? target : undefined;
}

function callsIn(program: Program): Call[] {
  const { lines, modules, words, start } = program;
  const labels = new Map<number | undefined, ProgramSymbol>();
  for (const symbol of modules.flatMap(({ symbols }) => [...symbols.values()]).reverse()) {
    if (symbol.kind === 'label') labels.set(symbol.value, symbol);
  }
  const offered = modules.flatMap(({ exports, symbols }) =>
    Array.from(exports, (key) => symbols.get(key)?.value),
  );
  const entries = new Set([
    start,
    ...offered,
    ...Array.from(ENTRY_LOCATIONS, (at) => words[at]),
    ...lines.map(targetOf),
  ]);
  let from: ProgramSymbol | undefined;
  return lines.flatMap((line) => {
    if (!line.instruction) return [];
    const label = labels.get(line.address);
    if (label && (entries.has(line.address) || !from)) from = label;
    const target = targetOf(line);
    const to = target === undefined ? undefined : labels.get(target);
    const { file, statement } = callsAround(line)[0] ?? line;
    return from && to ? { from, to, site: { file, line: statement.line, ...headOf(statement) } } : [];
  });
}

function itemOf({ name, value = 0, location }: ProgramSymbol, workspace: Workspace): CallHierarchyItem {
  const { uri, range } = locationOf(location, workspace);
  return { name, kind: SymbolKind.Function, detail: hex(value), uri, range, selectionRange: range };
}

/** The calls that have the item at one end, grouped by their other end. */
function callsOf(item: CallHierarchyItem, own: 'from' | 'to', workspace: Workspace) {
  const cursor = workspace.cursorAt({ textDocument: item, position: item.selectionRange.start });
  const value = cursor && symbolNamed(cursor, cursor.statement.line, item.name.toUpperCase())?.value;
  const groups = new Map<ProgramSymbol, Location[]>();
  for (const call of cursor ? callsIn(cursor.analysis.program) : []) {
    const other = own === 'from' ? call.to : call.from;
    if (call[own].value === value) groups.set(other, [...(groups.get(other) ?? []), call.site]);
  }
  return Array.from(groups, ([symbol, sites]) => ({
    other: itemOf(symbol, workspace),
    fromRanges: sites.map((site) => rangeOf(site.line, site)),
  }));
}

export const callHierarchy: Feature = ({ connection, workspace }) => {
  const { callHierarchy: requests } = connection.languages;
  requests.onPrepare((params) => {
    const cursor = workspace.cursorAt(params);
    const symbol = cursor && symbolNamed(cursor, params.position.line, mentionAt(cursor)?.key ?? '');
    return symbol && roleOf(symbol, cursor.analysis.program) === 'code' ? [itemOf(symbol, workspace)] : null;
  });
  requests.onIncomingCalls(({ item }) =>
    callsOf(item, 'to', workspace).map(({ other, fromRanges }) => ({ from: other, fromRanges })),
  );
  requests.onOutgoingCalls(({ item }) =>
    callsOf(item, 'from', workspace).map(({ other, fromRanges }) => ({ to: other, fromRanges })),
  );
  return { callHierarchyProvider: true };
};
