// Pairs the items of a READ or WRITE with the fields of its FORMAT, to foresee the errors that the run would end in.
import { isWholeArray, type Typed } from '../../../core/fortran/check/checked';
import { elementCount } from '../../../core/fortran/check/symbols';
import type { Reporter } from '../../../core/fortran/diagnostics';
import type { FormatItem, ListItem } from '../../../core/fortran/syntax/tree';
import type { Unit } from '../checked-sources';
import { expandedFormat, takesValue } from '../formats';

/** The values in order, for as long as their number is certain. A loop's first round is, and nothing after it. */
function* valuesOf(items: readonly ListItem<Typed>[]): Generator<Typed> {
  for (const item of items) {
    if (!('value' in item)) {
      yield* valuesOf(item.items);
      return;
    }
    const { value } = item;
    const array = value.kind === 'variable' && isWholeArray(value) ? value.symbol : undefined;
    const count = (array ? elementCount(array) : 1) * (value.type.base === 'COMPLEX' ? 2 : 1);
    for (let done = 0; done < count; done++) yield value;
    if (array?.isDummy) return;
  }
}

function warnOfList(
  items: readonly ListItem<Typed>[],
  format: readonly FormatItem[],
  number: number,
  reporter: Reporter,
): void {
  const fields = expandedFormat(format).items.filter(takesValue).values();
  for (const { kind, type, range } of valuesOf(items)) {
    const letter = fields.next().value?.letter;
    if (letter === undefined) return;
    const isInteger = type.base === 'INTEGER' || type.base === 'LOGICAL';
    if (kind === 'text' || !(isInteger ? 'FED' : 'IL').includes(letter)) continue;
    reporter.warning(
      range,
      `This is ${type.base}, but it meets ${letter === 'D' ? 'a' : 'an'} ${letter} field in FORMAT ${number}. The program will stop there with an error.`,
      'likelySlip',
    );
    return;
  }
}

export function warnOfFormatLists({ syntax, checked }: Unit, reporter: Reporter): void {
  const formats = new Map(
    syntax.statements
      .filter(({ body }) => body.kind === 'format')
      .map(({ label, body }) => [label?.value, body]),
  );
  for (const { body } of checked.statements) {
    const action = body.kind === 'logical if' ? body.action : body;
    if (action.kind !== 'transfer' || typeof action.format !== 'object' || !('label' in action.format))
      continue;
    const { value } = action.format.label;
    const format = formats.get(value);
    if (format?.kind === 'format') warnOfList(action.items, format.items, value, reporter);
  }
}
