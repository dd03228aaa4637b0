// From a name or a statement number to where it is defined, which for a routine may be in assembly.
import { DefinitionRequest } from 'vscode-languageserver';
import { parseFile } from '../../../core/assembler/source';
import type { Range } from '../../../core/fortran/diagnostics';
import { shippedNames } from '../../../host/shipped-names';
import type { Analysis } from '../analysis';
import type { Feature } from '../feature';
import { LIBRARY_SUBROUTINE_NAMED } from '../library';
import { type Occurrence, occurrencesIn } from '../occurrences';
import { asRange, protocolLocation } from '../places';
import { oneAtEachPlace, routineInAssembly, sameNameAs } from '../same-name';
import type { Workspace } from '../workspace';

function routineNamed(name: string, analysis: Analysis, workspace: Workspace): Range[] {
  const own = analysis.routines.get(name);
  if (own) return [own.range];
  const assembly = routineInAssembly(name, analysis, workspace.sources)?.symbol ?? shippedNames().get(name);
  if (assembly) return [asRange(assembly.location)];
  // Old programs often come as a folder of files that no project lists yet.
  return oneAtEachPlace(workspace.allAnalyses.flatMap(({ routines }) => routines.get(name) ?? [])).map(
    ({ range }) => range,
  );
}

function librarySubroutineNamed(name: string, { plan }: Analysis): Range[] {
  const key = LIBRARY_SUBROUTINE_NAMED.get(name)?.symbol;
  const source = key === undefined ? undefined : plan.build.shipped?.offering(key);
  const file = source && parseFile(source);
  if (typeof file !== 'object') return [];
  return file.statements.flatMap(({ label, line }) =>
    label && label.key === key ? asRange({ ...label, file: file.path, line }) : [],
  );
}

/** Its declaration, or else where it is first set, or else its first use. */
function localDefinition({ entity, unit }: Occurrence): Range[] {
  const all = occurrencesIn(unit).filter((each) => each.entity === entity);
  const having = (...accesses: string[]) => all.find(({ access }) => accesses.includes(access));
  const found =
    having('define') ??
    (entity.kind === 'label' ? undefined : (having('declare') ?? having('write', 'fill') ?? all[0]));
  return found ? [found.range] : [];
}

function definitionsOf(occurrence: Occurrence, analysis: Analysis, workspace: Workspace): Range[] {
  const { kind, name } = occurrence.entity;
  if (kind === 'routine') return routineNamed(name, analysis, workspace);
  if (kind === 'library') return librarySubroutineNamed(name, analysis);
  if (kind !== 'common') return localDefinition(occurrence);
  // Every declaration of a block is as good as another.
  const { occurrences, assembly } = sameNameAs(occurrence, workspace);
  return [...oneAtEachPlace(occurrences).map(({ range }) => range), ...(assembly?.uses ?? []).map(asRange)];
}

export const definition: Feature = ({ on, workspace, sources }) => {
  on(DefinitionRequest.type, (params) => {
    const { occurrence, analysis } = workspace.cursorAt(params) ?? {};
    const ranges = occurrence && analysis ? definitionsOf(occurrence, analysis, workspace) : [];
    const locations = ranges.map((range) => protocolLocation(range, sources));
    return locations.length > 1 ? locations : locations[0];
  });
  return { definitionProvider: true };
};
