// Who calls whom. Passing a routine as an argument, or naming it in INLINE assembly, counts as calling it. An item that
// lies in assembly is answered for by that language.
import {
  CallHierarchyIncomingCallsRequest,
  type CallHierarchyItem,
  CallHierarchyOutgoingCallsRequest,
  CallHierarchyPrepareRequest,
  SymbolKind,
} from 'vscode-languageserver';
import { appendTo } from '../../../core/assembler/lists';
import { placeKey } from '../../../core/assembler/names/same-name';
import type { Range } from '../../../core/fortran/diagnostics';
import { callsWith, itemOf } from '../../assembly/features/call-hierarchy';
import { Workspace as AssemblyWorkspace } from '../../assembly/workspace';
import type { Sources } from '../../sources';
import type { Analysis } from '../analysis';
import type { Unit } from '../checked-sources';
import { titleOf } from '../descriptions';
import type { Feature } from '../feature';
import { type Occurrence, occurrencesIn } from '../occurrences';
import { protocolLocation, protocolRange } from '../places';
import { routineInAssembly, sameNameAs } from '../same-name';

/** Within a function, its own name is a variable. */
const isCall = ({ entity: { kind, symbol }, access }: Occurrence): boolean =>
  kind === 'routine' && !symbol?.isEntry && access !== 'declare';

const nameRangeOf = ({ syntax: { heading } }: Unit): Range => heading.body.name?.range ?? heading.range;

function itemAt(name: string, place: Range, sources: Sources): CallHierarchyItem {
  const { uri, range } = protocolLocation(place, sources);
  return { name, kind: SymbolKind.Function, uri, range, selectionRange: range };
}

function itemNamed(name: string, analysis: Analysis, sources: Sources): CallHierarchyItem | undefined {
  const own = analysis.routines.get(name);
  if (own) return itemAt(name, own.range, sources);
  const found = routineInAssembly(name, analysis, sources);
  return found && itemOf(found.symbol, found.analysis, AssemblyWorkspace.of(sources));
}

/** The protocol gives a call's place without a file, so a call in an included file is shown on the caller's heading. */
function siteOf({ range, unit }: Occurrence) {
  const heading = nameRangeOf(unit);
  return protocolRange(range.file === heading.file ? range : heading);
}

function grouped(calls: readonly Occurrence[], keyOf: (call: Occurrence) => string): Occurrence[][] {
  const groups = new Map<string, Occurrence[]>();
  for (const call of calls) appendTo(groups, keyOf(call), call);
  return [...groups.values()];
}

function callersInAssembly(name: string, analyses: readonly Analysis[], sources: Sources) {
  const calls = analyses.flatMap((analysis) => {
    const found = routineInAssembly(name, analysis, sources);
    return found ? callsWith(found.symbol, 'to', found.analysis, AssemblyWorkspace.of(sources)) : [];
  });
  const byCaller = new Map(calls.map((call) => [`${call.other.name} ${call.other.uri}`, call]));
  return [...byCaller.values()]
    .filter(({ isFortran }) => !isFortran)
    .map(({ other, fromRanges }) => ({ from: other, fromRanges }));
}

export const callHierarchy: Feature = ({ on, workspace, sources }) => {
  const cursorOn = (item: CallHierarchyItem) =>
    workspace.cursorAt({ textDocument: item, position: item.selectionRange.start });
  on(CallHierarchyPrepareRequest.type, (params) => {
    const { occurrence, analysis, unit } = workspace.cursorAt(params) ?? {};
    if (!analysis || !unit) return null;
    // Anywhere else, the hierarchy is that of the unit, since a main program need not have a name to point at.
    if (occurrence?.entity.kind !== 'routine') return [itemAt(titleOf(unit), nameRangeOf(unit), sources)];
    const item = itemNamed(occurrence.entity.name, analysis, sources);
    return item && [item];
  });
  on(CallHierarchyIncomingCallsRequest.type, ({ item }) => {
    const occurrence = cursorOn(item)?.occurrence;
    if (occurrence?.entity.kind !== 'routine' || occurrence.access !== 'define') return [];
    const { occurrences, analyses } = sameNameAs(occurrence, workspace);
    const byPlace = new Map(
      occurrences
        .filter(isCall)
        .map((call) => [`${placeKey(nameRangeOf(call.unit))} ${placeKey(call.range)}`, call]),
    );
    return [
      ...grouped([...byPlace.values()], ({ unit }) => placeKey(nameRangeOf(unit))).flatMap((calls) =>
        calls[0]
          ? {
              from: itemAt(titleOf(calls[0].unit), nameRangeOf(calls[0].unit), sources),
              fromRanges: calls.map(siteOf),
            }
          : [],
      ),
      ...callersInAssembly(occurrence.entity.name, analyses, sources),
    ];
  });
  on(CallHierarchyOutgoingCallsRequest.type, ({ item }) => {
    const { unit, analysis } = cursorOn(item) ?? {};
    if (!unit || !analysis) return [];
    return grouped(occurrencesIn(unit).filter(isCall), ({ entity }) => entity.name).flatMap((calls) => {
      const to = calls[0] && itemNamed(calls[0].entity.name, analysis, sources);
      return to ? { to, fromRanges: calls.map(siteOf) } : [];
    });
  });
  return { callHierarchyProvider: true };
};
