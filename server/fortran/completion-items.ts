// The things that completion can offer, each kind as a list of items.
import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver';
import { LAST_COLUMN } from '../../core/fortran/diagnostics';
import { INTRINSICS } from '../../core/fortran/library/intrinsics';
import { declarationOf, declaratorOf, usageOf } from './descriptions';
import { FIELD_MEANINGS } from './formats';
import { statementOn } from './layout';
import { ASSERTION_USAGES, LIBRARY_SUBROUTINE_NAMED, usageText } from './library';
import { type Entity, occurrencesIn } from './occurrences';
import { OPERATORS, STATEMENT_FORMS } from './statement-forms';
import type { Cursor } from './workspace';

export interface Item extends CompletionItem {
  /** What to insert for a client that takes snippets. */
  readonly snippet?: string;
}

/** The user's own names come before the language's. */
const ranked = (rank: number, item: Item): Item => ({
  ...item,
  sortText: `${rank}${item.label.padStart(item.kind === CompletionItemKind.Reference ? 5 : 0, '0')}`,
});

export const statementItems = (isInIf: boolean): Item[] =>
  STATEMENT_FORMS.filter(({ isAction }) => isAction || !isInIf).map(({ keyword, syntax, summary, snippet }) =>
    ranked(1, {
      label: keyword,
      kind: CompletionItemKind.Keyword,
      detail: syntax.split('\n')[0],
      documentation: summary,
      snippet,
    }),
  );

export const operatorItems = (): Item[] =>
  Object.entries(OPERATORS).map(([label, detail]) => ({ label, detail, kind: CompletionItemKind.Keyword }));

export const fieldItems = (): Item[] =>
  Object.entries(FIELD_MEANINGS).map(([label, [detail, documentation]]) => ({
    label,
    detail,
    documentation,
    kind: CompletionItemKind.Keyword,
  }));

/** The word that is being typed is no reason to offer itself. */
export function variableItems({ unit, occurrence }: Cursor): Item[] {
  const written = new Set(
    unit && occurrencesIn(unit).flatMap((each) => (each === occurrence ? [] : each.entity)),
  );
  return [...written]
    .filter(
      ({ kind, symbol, isParameter }) =>
        !isParameter &&
        (kind === 'variable' || kind === 'formula' || symbol?.role === 'variable' || symbol?.isExternal),
    )
    .map(({ name, kind, symbol }) =>
      ranked(0, {
        label: name,
        kind: kind === 'formula' ? CompletionItemKind.Function : CompletionItemKind.Variable,
        detail: symbol && declarationOf(symbol),
      }),
    );
}

export function routineItems(wanted: 'function' | 'subroutine', { analysis, unit }: Cursor): Item[] {
  const { routines } = analysis.program;
  // A routine in assembly can be either.
  const own = [...routines].filter((name) => {
    const owner = analysis.routines.get(name)?.unit;
    return (owner?.checked.kind ?? wanted) === wanted && (!owner || owner !== unit);
  });
  const subroutines = [
    ...LIBRARY_SUBROUTINE_NAMED.keys(),
    ...(unit?.isInTests ? ASSERTION_USAGES.keys() : []),
  ];
  const library = (wanted === 'function' ? [...INTRINSICS.keys()] : subroutines).filter(
    (name) => !routines.has(name),
  );
  const itemFor = (kind: Entity['kind']) => (name: string) => {
    const usage = usageOf({ kind, name }, analysis);
    return ranked(kind === 'routine' ? 1 : 2, {
      label: name,
      kind: CompletionItemKind.Function,
      detail: usage && usageText(usage),
      documentation: usage?.summary,
      snippet: usage?.parameters.length ? `${name.replaceAll('$', '\\$')}($0)` : undefined,
    });
  };
  return [...own.map(itemFor('routine')), ...library.map(itemFor('library'))];
}

export function labelItems(wanted: 'format' | 'jump', { unit, analysis }: Cursor): Item[] {
  return (unit?.syntax.statements ?? []).flatMap(({ label, body, range }) => {
    if (!label || (body.kind === 'format') !== (wanted === 'format')) return [];
    const file = analysis.fileAt(range.file);
    const detail = file && statementOn(file, range.line)?.cards[0]?.text.trim();
    return ranked(0, { label: `${label.value}`, kind: CompletionItemKind.Reference, detail });
  });
}

/** A block that another unit has declared comes with that unit's list of variables. */
export function blockItems({ analysis, unit, file, position }: Cursor): Item[] {
  const isAtEnd = !file.lines[position.line]?.slice(position.character).trim();
  return analysis.units
    .filter((each) => each !== unit)
    .flatMap(({ checked }) => checked.areas)
    .flatMap(({ common, members }) => {
      if (!common) return [];
      const detail = members
        .filter(({ isInCommon }) => isInCommon)
        .map(declaratorOf)
        .join(',');
      const whole = `${common}/ ${detail}`;
      const fits = isAtEnd && position.character + whole.length <= LAST_COLUMN;
      return { label: common, kind: CompletionItemKind.Module, detail, insertText: fits ? whole : undefined };
    });
}
