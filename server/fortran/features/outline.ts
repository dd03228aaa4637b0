// A file's program units, each with its entries, statement functions, common blocks and declared variables.
import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import { type Definition, serveSymbols } from '../../outlines';
import type { Analysis } from '../analysis';
import { extentOf, homeOf, type Unit } from '../checked-sources';
import { declarationOf, titleOf } from '../descriptions';
import type { Feature } from '../feature';
import { type Entity, type Occurrence, occurrencesIn } from '../occurrences';
import { protocolRange, startOf } from '../places';
import type { View } from '../workspace';

function kindOf({ kind, symbol }: Entity): SymbolKind {
  if (kind === 'variable') return symbol?.dimensions.length ? SymbolKind.Array : SymbolKind.Variable;
  return kind === 'common'
    ? SymbolKind.Namespace
    : kind === 'title'
      ? SymbolKind.Module
      : SymbolKind.Function;
}

const nameOf = ({ kind, name }: Entity): string => (kind === 'common' ? `/${name}/` : name);

function isDeclaration({ entity: { kind, isParameter, symbol }, access, statement }: Occurrence): boolean {
  if (kind === 'variable')
    return (
      !isParameter &&
      !symbol?.isDummy &&
      (statement.body.kind === 'declare' || statement.body.kind === 'common')
    );
  return kind === 'common' || (access === 'define' && kind !== 'label');
}

/** The first declaration in this file of each thing but the unit itself. */
function membersOf(unit: Unit, path: string): DocumentSymbol[] {
  const firsts = new Map<string, Occurrence>();
  for (const each of occurrencesIn(unit)) {
    const isMember =
      each.range.file === path && each.statement !== unit.syntax.heading && isDeclaration(each);
    if (isMember && !firsts.has(nameOf(each.entity))) firsts.set(nameOf(each.entity), each);
  }
  return Array.from(firsts, ([name, { entity, range: place }]) => {
    const range = protocolRange(place);
    const detail = entity.kind === 'variable' && entity.symbol ? declarationOf(entity.symbol) : undefined;
    return { name, kind: kindOf(entity), detail, range, selectionRange: range };
  });
}

function entryOf(unit: Unit, { path, file }: View): DocumentSymbol {
  const { first, last } = extentOf(unit);
  const range = {
    start: { line: first, character: 0 },
    end: { line: last, character: file.lines[last]?.length ?? 0 },
  };
  const { kind, name } = unit.syntax.heading.body;
  return {
    name: titleOf(unit),
    kind: kind === 'function' || kind === 'subroutine' ? SymbolKind.Function : SymbolKind.Module,
    detail: kind,
    range,
    selectionRange:
      name?.range.file === path ? protocolRange(name.range) : { start: range.start, end: range.start },
    children: membersOf(unit, path),
  };
}

/** A file that is only included has no units of its own, and shows what it declares. */
function outlineOf(view: View): DocumentSymbol[] {
  const { analysis, path } = view;
  const units = analysis.sourceWith(path)?.units ?? [];
  const own = units.filter((unit) => homeOf(unit) === path);
  if (own.length > 0) return own.map((unit) => entryOf(unit, view));
  return units.map((unit) => membersOf(unit, path)).find(({ length }) => length > 0) ?? [];
}

function definitionsOf(analysis: Analysis): Definition[] {
  return analysis
    .occurrencesWhere(
      (each) =>
        isDeclaration(each) && (each.entity.kind !== 'variable' || each.statement.body.kind === 'common'),
    )
    .map(({ entity, range }) => ({ name: nameOf(entity), kind: kindOf(entity), location: startOf(range) }));
}

export const outline: Feature = (context) => {
  const { workspace } = context;
  return serveSymbols(
    context,
    (uri) => {
      const view = workspace.viewOf(uri);
      return view && outlineOf(view);
    },
    () => workspace.allAnalyses.flatMap(definitionsOf),
  );
};
