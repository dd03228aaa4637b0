// Renumber Statements: in each program unit, the numbers become 10, 20, 30 and so on, in the order of the source.
import type { TextEdit } from 'vscode-languageserver';
import { lineText } from '../../edits';
import { extentOf, firstErrorIn, homeOf, type Unit } from '../checked-sources';
import { occurrencesIn } from '../occurrences';
import type { View } from '../workspace';
import { editsFor, type Replacement } from './edits';

const LARGEST_NUMBER = 99999;

/** A number that an included file has stays as it is, since other units may include that too. */
function replacementsIn(unit: Unit): Replacement[] {
  const labels = occurrencesIn(unit).filter(({ entity }) => entity.kind === 'label');
  const kept = new Set(
    labels.filter(({ range }) => range.file !== homeOf(unit)).map(({ entity }) => entity.name),
  );
  const defined = labels.filter(({ access }) => access === 'define');
  const step = defined.length * 10 > LARGEST_NUMBER ? 1 : 10;
  const numbers = new Map<string, string>();
  let next = 0;
  for (const { entity } of defined.filter((each) => !kept.has(each.entity.name))) {
    do next += step;
    while (kept.has(`${next}`));
    numbers.set(entity.name, `${next}`);
  }
  return labels.flatMap(({ entity: { name }, range }) => {
    const text = numbers.get(name) ?? name;
    return text === name ? [] : { range, text };
  });
}

/** For the units that have one of these lines. Gives the reason if it cannot be done. */
export function renumberingOf(
  { analysis, path, file }: View,
  first: number,
  last: number,
): TextEdit[] | string {
  const source = analysis.sourceWith(path);
  const units = (source?.units ?? []).filter((unit) => {
    const extent = extentOf(unit);
    return homeOf(unit) === path && extent.last >= first && extent.first <= last;
  });
  for (const unit of units) {
    const error = source && firstErrorIn(unit, source);
    if (error) return `Mend the error on ${lineText(error)} first, since it may hide a statement number.`;
  }
  const replacements = units.flatMap(replacementsIn);
  return replacements.length > 0 ? editsFor(file, replacements) : 'There is nothing to renumber.';
}
