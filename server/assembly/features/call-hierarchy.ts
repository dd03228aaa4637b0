// Calls are direct BLMs, those in macros included. A routine runs from an entry to the next: an entry is
// a label that is called, offered with INT, started at, or named in an interrupt's entry word.
import {
  CallHierarchyIncomingCallsRequest,
  type CallHierarchyItem,
  CallHierarchyOutgoingCallsRequest,
  CallHierarchyPrepareRequest,
  SymbolKind,
} from 'vscode-languageserver';
import {
  type AssembledLine,
  callsAround,
  type Location,
  type Program,
  type ProgramSymbol,
} from '../../../core/assembler/program';
import { headOf } from '../../../core/assembler/syntax';
import { ENTRY_LOCATIONS } from '../../../core/isa/code-finder';
import { hex } from '../../../core/isa/numbers';
import { Operation } from '../../../core/isa/operation';
import { locationOf, rangeOf } from '../../ranges';
import type { Analysis } from '../analysis';
import type { Feature } from '../feature';
import { mentionAt } from '../names';
import { roleOf, symbolNamed } from '../symbols';
import type { Workspace } from '../workspace';

interface Call {
  readonly from: ProgramSymbol;
  readonly to: ProgramSymbol;
  readonly line: AssembledLine;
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
    return from && to ? { from, to, line } : [];
  });
}

/**
 * The protocol gives a call's place without a file, so it must lie in the file of the caller's label. A call in a macro
 * or an included file is shown on the line that brought it in. If that file has no such line, the label has to do.
 */
function siteOf({ line: call }: Call, { location: label }: ProgramSymbol): Location {
  const chain: AssembledLine[] = [];
  for (let line: AssembledLine | undefined = call; line; line = line.caller) chain.push(line);
  const written = chain.indexOf(callsAround(call)[0] ?? call);
  const isBesideLabel = ({ file }: AssembledLine) => file === label.file;
  const { statement } = chain.slice(written).find(isBesideLabel) ?? chain.findLast(isBesideLabel) ?? {};
  return statement ? { file: label.file, line: statement.line, ...headOf(statement) } : label;
}

export function itemOf(
  { name, value = 0, location }: ProgramSymbol,
  analysis: Analysis,
  workspace: Workspace,
): CallHierarchyItem {
  const fortran = analysis.fortranAt(location);
  const { uri, range } = locationOf(fortran ?? location, workspace);
  const naming = fortran ? { name: name.replace(/\$$/, '') } : { name, detail: hex(value) };
  return { ...naming, kind: SymbolKind.Function, uri, range, selectionRange: range };
}

/** The calls that have the symbol at one end, grouped by their other end. */
export function callsWith(
  symbol: ProgramSymbol,
  own: 'from' | 'to',
  analysis: Analysis,
  workspace: Workspace,
) {
  const groups = new Map<ProgramSymbol, Map<number, Location>>();
  for (const call of callsIn(analysis.program)) {
    if (call[own].value !== symbol.value) continue;
    const [caller, other] = own === 'from' ? [symbol, call.to] : [call.from, call.from];
    const site = siteOf(call, caller);
    groups.set(
      other,
      (groups.get(other) ?? new Map<number, Location>()).set(site.line, analysis.fortranAt(site) ?? site),
    );
  }
  return Array.from(groups, ([other, sites]) => ({
    other: itemOf(other, analysis, workspace),
    isFortran: analysis.isInterface(other.location.file),
    fromRanges: Array.from(sites.values(), (site) => rangeOf(site.line, site)),
  }));
}

function callsOf(item: CallHierarchyItem, own: 'from' | 'to', workspace: Workspace) {
  const cursor = workspace.cursorAt({ textDocument: item, position: item.selectionRange.start });
  const symbol = cursor && symbolNamed(cursor, cursor.statement.line, item.name.toUpperCase());
  return symbol ? callsWith(symbol, own, cursor.analysis, workspace) : [];
}

export const callHierarchy: Feature = ({ on, workspace }) => {
  on(CallHierarchyPrepareRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const symbol = cursor && symbolNamed(cursor, params.position.line, mentionAt(cursor)?.key ?? '');
    return symbol && roleOf(symbol, cursor.analysis.program) === 'code'
      ? [itemOf(symbol, cursor.analysis, workspace)]
      : null;
  });
  on(CallHierarchyIncomingCallsRequest.type, ({ item }) =>
    callsOf(item, 'to', workspace).map(({ other, fromRanges }) => ({ from: other, fromRanges })),
  );
  on(CallHierarchyOutgoingCallsRequest.type, ({ item }) =>
    callsOf(item, 'from', workspace).map(({ other, fromRanges }) => ({ to: other, fromRanges })),
  );
  return { callHierarchyProvider: true };
};
