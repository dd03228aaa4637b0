// The directives by which the debugger checks arithmetic and subscripts.
import type { Item, Step } from '../codegen/machine-code';
import type { Range } from '../diagnostics';
import { quoted, type Writer } from './writer';

const LONGEST_TEXT = 60;

export const isCheck = (item: Item | undefined): boolean =>
  item !== undefined && 'check' in item && item.check !== undefined;

/** A check stands on the next instruction, so one is dropped if other code could come there without passing it. */
export function withoutStrandedChecks(items: readonly Item[]): Item[] {
  let next: Item | undefined;
  const isKept = (item: Item) => {
    if (!isCheck(item)) next = item;
    return (
      item === next ||
      (next && 'origin' in next && 'origin' in item && next.origin.range === item.origin.range)
    );
  };
  return items.toReversed().filter(isKept).reverse();
}

export function writeCheck(
  { check, fields = [] }: Step,
  textOf: (range: Range) => string,
  writer: Writer,
): void {
  const [first, second] = fields.map((field) => (typeof field === 'number' ? `R${field}` : field));
  if (check?.kind === 'subscript')
    writer.directive('CHECKSUB', [quoted(check.array), check.dimension + 1, check.words, first].join());
  if (check?.kind !== 'overflow') return;
  // The assembler warns of a backslash.
  const text = textOf(check.range).replace(/[^ -[\]-~]/g, ' ');
  const shown = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}...` : text;
  const operation = check.operator ? [quoted(check.operator), second] : [];
  writer.directive('CHECKFIT', [quoted(shown), check.words, first, ...operation].join());
}
