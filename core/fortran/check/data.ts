// DATA statements: pairs each element of a list with a constant, and puts the constant's words in the element's area.
import { Fault, type Range } from '../diagnostics';
import { MAX_DATA_VALUES } from '../limits';
import { fitsInteger, integerWords, isInteger, numberOf, numberWords } from '../numbers';
import type { DataGroup, Expression, ListItem } from '../syntax/tree';
import { integerValue, isTypeless, literalOf, LONG_ADVICE, typelessWords } from './constants';
import { elementIndex } from './storage';
import { elementCount, type FortranSymbol, type SymbolTable } from './symbols';
import { BYTE, type FortranType } from './types';

interface Element {
  readonly symbol: FortranSymbol;
  readonly index: number;
  readonly range: Range;
}

/** How many more values the DATA statements of a source may assign. */
export interface DataBudget {
  room: number;
}

export class DataInitialiser {
  constructor(
    private readonly table: SymbolTable,
    private readonly budget: DataBudget,
  ) {}

  initialise({ items, values }: DataGroup): void {
    const elements: Element[] = [];
    this.gather(items, new Map(), elements);
    const given = values.reduce((sum, { count }) => sum + count, 0);
    // Long text goes on into the next elements of its array, unless each of them has a value of its own.
    const spreadsText = given < elements.length;
    let next = 0;
    for (const { count, value } of values) {
      const known = new Map<FortranType, readonly number[]>();
      for (let round = 0; round < count; round++) {
        const element = elements[next++];
        if (!element)
          throw new Fault(
            value.range,
            `The list has ${elements.length} elements, but there are ${given} values.`,
          );
        if (spreadsText && value.kind === 'text') {
          next += this.spread(value.text, value.range, elements, next - 1) - 1;
          continue;
        }
        const { type } = element.symbol;
        const words = known.get(type) ?? this.wordsOf(value, element.symbol);
        known.set(type, words);
        this.store(element, words, value.kind === 'text');
      }
    }
    const unset = elements[next];
    if (unset)
      this.table.reporter.warning(
        unset.range,
        `The list has ${elements.length} elements, but only ${next} get a value.`,
        'doubtfulFortran',
      );
  }

  /** Gives the count of elements that the text has taken. */
  private spread(text: string, range: Range, elements: readonly Element[], first: number): number {
    let [rest, at] = [text, first];
    for (let element = elements[at]; element && rest !== ''; element = elements[++at]) {
      const { type } = element.symbol;
      const room =
        elements[at + 1]?.symbol === element.symbol ? (type === BYTE ? 1 : 2 * type.length) : rest.length;
      this.store(
        element,
        this.wordsOf({ kind: 'text', text: rest.slice(0, room), range }, element.symbol),
        true,
      );
      rest = rest.slice(room);
    }
    return at - first;
  }

  private spend(count: number, range: Range): void {
    const hadRoom = this.budget.room >= 0;
    if ((this.budget.room -= count) < 0)
      throw new Fault(
        range,
        hadRoom ? `The DATA statements of a source assign at most ${MAX_DATA_VALUES} values.` : '',
      );
  }

  private gather(
    items: readonly ListItem<Expression>[],
    variables: Map<string, number>,
    elements: Element[],
  ): void {
    for (const item of items) {
      if ('value' in item) {
        this.gatherReference(item.value, variables, elements);
        continue;
      }
      const { variable, start, limit, step } = item.control;
      const [first = 1, last = 1, stride = 1] = [start, limit, step].map(
        (each) => each && integerValue(each, variables),
      );
      if (stride === 0) throw new Fault(step?.range ?? variable.range, 'The step of a loop cannot be 0.');
      this.table.reporter.extension(variable.range, 'An implied DO in DATA');
      const inner = new Map(variables);
      for (let value = first; value === first || (last - value) * stride >= 0; value += stride) {
        if (variable.kind === 'name') inner.set(variable.name.text, value);
        this.gather(item.items, inner, elements);
      }
    }
  }

  private gatherReference(
    reference: Expression,
    variables: ReadonlyMap<string, number>,
    elements: Element[],
  ): void {
    if (reference.kind !== 'name' && reference.kind !== 'apply') return;
    const { table } = this;
    const { name, range } = reference;
    const symbol = table.inRole(name, 'variable');
    if (symbol.isDummy)
      throw table.fault(name, `${name.text} is a dummy argument, so DATA cannot give it a value.`);
    if (table.doubtful.has(name.text)) throw new Fault(range);
    const [size, first] = [elementCount(symbol), elementIndex(symbol, reference, variables)];
    if (first < 0 || first >= size)
      throw new Fault(range, `This lies outside the ${size} elements of ${name.text}.`);
    const count = reference.kind === 'name' ? size : 1;
    if (reference.kind === 'name' && symbol.dimensions.length > 0)
      table.reporter.extension(range, 'A whole array in DATA');
    this.spend(count, range);
    for (let index = first; index < first + count; index++) elements.push({ symbol, index, range });
  }

  private wordsOf(value: Expression, { name, type }: FortranSymbol): readonly number[] {
    const { reporter, plain } = this.table;
    if (isTypeless(value)) return typelessWords(value, type, reporter, type.length);
    if (value.kind === 'unary' && value.operand.kind === 'bits' && isInteger(type.representation))
      return integerWords(integerValue(value), type.representation);
    const literal = literalOf(value, plain);
    if (!literal) throw new Fault(value.range, 'Only a number can have a sign.');
    const [from, to] = [literal.type.representation, type.representation];
    if (literal.type.base !== type.base)
      reporter.extension(value.range, 'A value of another type than its variable');
    if (literal.type.base === 'LOGICAL' ? !isInteger(to) : type.base === 'LOGICAL' && !isInteger(from))
      throw new Fault(
        value.range,
        `${name} is ${type.name}, and cannot take a value that is ${literal.type.base}.`,
      );
    if (from === to) return literal.words;
    const number = numberOf(literal.words, from);
    if (isInteger(from) && isInteger(to)) {
      if (!fitsInteger(number, to))
        reporter.warning(
          value.range,
          `${number} does not fit the 16 bits of ${name}. ${LONG_ADVICE}`,
          'longConstant',
        );
      return integerWords(number, to);
    }
    const words = numberWords(number, to);
    if (!words) throw new Fault(value.range, `This value is too large for ${name}, which is ${type.name}.`);
    return words;
  }

  private store(
    { symbol: { area, offset, type }, index }: Element,
    words: readonly number[],
    isText: boolean,
  ): void {
    words.forEach((word, at) =>
      area?.initial.set(offset + index * type.length + at, { word, isText: isText && type !== BYTE }),
    );
  }
}
