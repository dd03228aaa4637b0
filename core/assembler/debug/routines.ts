// Reads the directives that describe one routine's variables, and the checks in its code. A directive may name a
// variable that is described further down, so those that name one wait until the routine has ended.
import { type Check, CHECKED_OPERATORS } from '../../debug-info/checks';
import type { Routine } from '../../debug-info/debug-info';
import {
  type Dimension,
  ENCODINGS,
  type Place,
  type Quantity,
  type TypedVariable,
} from '../../debug-info/variables';
import { MEMORY_WORDS } from '../../isa/numbers';
import type { AssembledLine, CommonBlock } from '../program';
import { fail, numberIn, quotedIn, registerIn, writtenText } from './operands';

const LENGTHS = { integer: [1, 2], logical: [1, 2], real: [2, 3, 4], complex: [4], byte: [1] };
const MOST_DIMENSIONS = 15;

type OpenVariable = Omit<TypedVariable, 'dimensions' | 'moves'> & {
  dimensions: Dimension[];
  moves?: NonNullable<TypedVariable['moves']>[number][];
};

export class RoutineReader {
  readonly routine: Omit<Routine, 'variables' | 'checks'> & { variables: OpenVariable[]; checks: Check[] };
  private readonly byName = new Map<string, OpenVariable>();
  /** Bounds come first, since a check needs its array's. */
  private readonly waiting: Record<'bounds' | 'others', (() => void)[]> = { bounds: [], others: [] };

  constructor(
    heading: AssembledLine,
    private readonly commons: readonly CommonBlock[],
  ) {
    const options = quotedIn(heading, 1)?.toLowerCase().match(/\S+/g) ?? [];
    this.routine = { name: quotedIn(heading, 0) ?? '', options, variables: [], checks: [] };
  }

  read(line: AssembledLine, mnemonic: string): void {
    const { waiting } = this;
    const last = this.routine.variables.at(-1);
    if (mnemonic === 'VARIABLE' || mnemonic === 'ARGUMENT') this.addVariable(line, mnemonic === 'ARGUMENT');
    else if (mnemonic === 'BOUNDS') waiting.bounds.push(this.addDimension.bind(this, line, last));
    else if (mnemonic === 'VALUEIN') waiting.others.push(this.addMove.bind(this, line));
    else if (mnemonic === 'CHECKFIT') waiting.others.push(this.addOverflowCheck.bind(this, line));
    else waiting.others.push(this.addSubscriptCheck.bind(this, line));
  }

  finish(): void {
    for (const read of [...this.waiting.bounds, ...this.waiting.others]) read();
  }

  private addVariable(line: AssembledLine, isIndirect: boolean): void {
    const [name, type] = [quotedIn(line, 0), quotedIn(line, 1)];
    const encoding = ENCODINGS.find((each) => each === type?.toLowerCase());
    const length = numberIn(line, 2, 1, MEMORY_WORDS);
    const at = numberIn(line, 3, 0, 0xffff);
    if (type !== undefined && !encoding) fail(line, `The types are ${ENCODINGS.join(', ')}, not "${type}".`);
    if (name === undefined || !encoding || length === undefined || at === undefined) return;
    if (encoding !== 'text' && !LENGTHS[encoding].includes(length))
      fail(line, `The length of "${encoding}" is ${LENGTHS[encoding].join(' or ')}, not ${length}.`);
    const place: Place = { kind: registerIn(line, 3) ? 'register' : 'memory', at, isIndirect };
    const block = this.commons.find((each) => at >= each.address && at < each.address + each.length);
    const common = place.kind === 'memory' && !isIndirect ? block?.name : undefined;
    const variable = { name, type: { encoding, length }, place, dimensions: [], common };
    this.routine.variables.push(variable);
    this.byName.set(name.toUpperCase(), variable);
  }

  private addDimension(line: AssembledLine, array: OpenVariable | undefined): void {
    const isOpen = writtenText(line, 1) === '*';
    const [lower, upper] = [this.quantity(line, 0), isOpen ? undefined : this.quantity(line, 1)];
    if (!array) fail(line, 'BOUNDS needs a VARIABLE or an ARGUMENT above it.');
    else if (array.dimensions.length === MOST_DIMENSIONS)
      fail(line, `An array has at most ${MOST_DIMENSIONS} dimensions.`);
    else if (lower !== undefined && (isOpen || upper !== undefined)) array.dimensions.push({ lower, upper });
  }

  private addMove(line: AssembledLine): void {
    const variable = this.named(line, 0);
    const at = line.statement.arguments[1] && numberIn(line, 1, 0, 0xffff);
    if (!variable) return;
    const kind = registerIn(line, 1) ? 'register' : 'memory';
    const isHome = kind === variable.place.kind && at === variable.place.at;
    const place = at === undefined ? undefined : isHome ? variable.place : { kind, at, isIndirect: false };
    (variable.moves ??= []).push({ address: line.address, place: place as Place | undefined });
  }

  private addOverflowCheck(line: AssembledLine): void {
    const [text, words, written] = [quotedIn(line, 0), numberIn(line, 1, 1, 2), quotedIn(line, 3)];
    const operator = CHECKED_OPERATORS.find((each) => each === written);
    const [left, right] = [this.quantity(line, 2, words), this.quantity(line, 4, words)];
    if (written !== undefined && (!operator || !line.statement.arguments[4]))
      fail(line, `An operator is one of ${CHECKED_OPERATORS.join(' ')}, and has an operand after it.`);
    if (text === undefined || words === undefined || left === undefined) return;
    const length = operator ? words : 1;
    this.routine.checks.push({
      kind: 'overflow',
      address: line.address,
      text,
      left,
      operator,
      right,
      length,
    });
  }

  private addSubscriptCheck(line: AssembledLine): void {
    const array = this.named(line, 0);
    const number = array && numberIn(line, 1, 1, array.dimensions.length);
    const subscript = this.quantity(line, 3, numberIn(line, 2, 1, 2));
    if (!array || number === undefined || subscript === undefined) return;
    const { address } = line;
    this.routine.checks.push({ kind: 'subscript', address, array, dimension: number - 1, subscript });
  }

  private named(line: AssembledLine, position: number): OpenVariable | undefined {
    const name = quotedIn(line, position);
    const variable = name === undefined ? undefined : this.byName.get(name.toUpperCase());
    if (name !== undefined && !variable) fail(line, `This routine has no variable ${name}.`);
    return variable;
  }

  /** A number, an integer variable's name in quotes, or the first of `length` registers. */
  private quantity(line: AssembledLine, position: number, length = 1): Quantity | undefined {
    if (writtenText(line, position) !== undefined) {
      const variable = this.named(line, position);
      if (!variable || ['integer', 'logical', 'byte'].includes(variable.type.encoding)) return variable;
      fail(line, `${variable.name} is not an integer.`);
      return undefined;
    }
    const at = numberIn(line, position, -(2 ** 31), 2 ** 31 - 1);
    if (at === undefined || !registerIn(line, position)) return at;
    const place = { kind: 'register', at, isIndirect: false } as const;
    return { name: `R${at}`, type: { encoding: 'integer', length }, place, dimensions: [] };
  }
}
