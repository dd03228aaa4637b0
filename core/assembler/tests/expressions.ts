// The expressions of test directives: checked when assembled, and worked out on a running machine.
import { Cost } from '../budget';
import { evaluate, type OpenTerm } from '../evaluate';
import { complain } from '../line-arguments';
import { type Closure, unwrap } from '../scope';
import { namesRegister } from '../symbol-table';
import { asksOfForm, type Expression, ProblemError, type Span, touches } from '../syntax';
import { fitsWord } from '../../isa/numbers';
import { type Reading, READINGS, readingWithKey, type Subject, type Unit } from './readings';

/** Times in nanoseconds and floats go far beyond the assembler's 32 bits. */
const LARGEST = 2 ** 1000;

/** The key of the reading that a term asks for, whether or not there is one. */
function readingKey(term: Expression): string | undefined {
  if (term.kind === 'call' && !asksOfForm(term.name))
    return `${term.name.key}(N)${term.member ? `.${term.member.key}` : ''}`;
  return term.kind === 'symbol' && term.key.endsWith('()') ? term.key : undefined;
}

export const readingOf = (term: Expression): Reading | undefined => readingWithKey(readingKey(term) ?? '');

function isProgramRegister({ expression, line }: Closure): boolean {
  return expression.kind === 'symbol' && expression.key === 'PR' && !line.scope.entry('PR');
}

/** The innermost reading whose name is at a column, with where that name is. */
export function readingAt(
  expression: Expression,
  column: number,
): { reading: Reading; span: Span } | undefined {
  const names = expression.kind === 'call' ? [expression.name, expression.member] : [expression];
  const span = names.find((name) => touches(name, column));
  const reading = span && readingOf(expression);
  return reading
    ? { reading, span }
    : operandsOf(expression)
        .map((each) => readingAt(each, column))
        .find(Boolean);
}

function operandsOf(expression: Expression): Expression[] {
  if (expression.kind === 'call' && asksOfForm(expression.name)) return [];
  if (expression.kind === 'binary') return [expression.left, expression.right];
  if (expression.kind === 'choice') return [expression.test, expression.yes, expression.no];
  return 'operand' in expression ? [expression.operand] : [];
}

/** Every part of an expression, outermost first, with macros' arguments in place of their parameters. */
function partsOf(closure: Closure, parts: Closure[] = [], seen = new Set<Closure>()): Closure[] {
  const part = unwrap(closure);
  // An argument that is passed on twice in each of many nested macros must not be walked each time.
  if (seen.has(part)) return parts;
  part.line.scope.table.reporter.spend(part.line, Cost.testTerm);
  seen.add(part);
  parts.push(part);
  for (const expression of operandsOf(part.expression)) partsOf({ expression, line: part.line }, parts, seen);
  return parts;
}

function readsMachine(part: Closure): boolean {
  const { expression } = part;
  return (
    expression.kind === 'memory' ||
    readingKey(expression) !== undefined ||
    namesRegister(part) ||
    isProgramRegister(part)
  );
}

export const isConstant = (closure: Closure): boolean => !partsOf(closure).some(readsMachine);

/** The value of an expression that needs no machine, or undefined after reporting why not. */
export function constantOf(closure: Closure): number | undefined {
  if (!checkExpression(closure)) return undefined;
  try {
    return valueOf(closure);
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    complain(error.place, error.message);
    return undefined;
  }
}

function isSoundPart(part: Closure): boolean {
  const { expression, line } = part;
  if (readingKey(expression) === undefined) {
    const isLeaf =
      operandsOf(expression).length === 0 && !isProgramRegister(part) && expression.kind !== 'float';
    return !isLeaf || line.scope.table.valueOf(expression, line) !== undefined;
  }
  if (readingOf(expression)) return true;
  complain(part, `This is not a reading. They are ${READINGS.map(({ syntax }) => syntax).join(', ')}.`);
  return false;
}

/** Reports unknown names and readings. */
export function checkExpression(closure: Closure): boolean {
  return partsOf(closure).filter((part) => !isSoundPart(part)).length === 0;
}

/** What an equate was given, if the part names one. */
function definitionOf({ expression, line }: Closure): Closure | undefined {
  const entry = expression.kind === 'symbol' ? line.scope.entry(expression.key) : undefined;
  return entry?.line && entry.symbol.kind === 'constant' ? closuresOf(entry.line)[0] : undefined;
}

/** A time is written with its unit somewhere in it, or in an equate that it uses. */
function hasTime(closure: Closure): boolean {
  const parts = partsOf(closure);
  const equates = new Set<Closure['line']>();
  for (const part of parts) {
    const { expression } = part;
    if ((expression.kind === 'number' && expression.isTime) || readingOf(expression)?.unit === 'time')
      return true;
    const definition = definitionOf(part);
    if (!definition || equates.has(definition.line)) continue;
    equates.add(definition.line);
    partsOf(definition, parts);
  }
  return false;
}

/** The unit of the first thing that it reads of the machine, unless it is about time. */
export function unitOf(closure: Closure): Unit {
  if (hasTime(closure)) return 'time';
  const first = partsOf(closure).find(readsMachine);
  return (first && readingOf(first.expression)?.unit) ?? 'word';
}

/** An expression has no value, as when it divides by zero. */
export class ValueError extends Error {
  constructor(
    readonly place: Closure,
    message: string,
  ) {
    super(message);
  }
}

/** The arguments that one evaluation has worked out. Nested macros may pass each on twice. */
type Known = Map<Closure, number>;

function addressOf(closure: Closure, subject: Subject, known?: Known): number {
  const value = valueOf(closure, subject, known);
  if (fitsWord(value)) return value & 0xffff;
  throw new ValueError(closure, `${value} is not an address from 0 to #FFFF.`);
}

const symbolValue = ({ expression, line }: Closure): number =>
  line.scope.table.valueOf(expression, line) ?? 0;

/** Where words lie: from a register on if the expression names one, and else from an address. */
export function placeOf(closure: Closure, subject: Subject): { isRegister: boolean; first: number } {
  const isRegister = namesRegister(closure);
  return { isRegister, first: isRegister ? symbolValue(closure) : addressOf(closure, subject) };
}

export function wordsAt(closure: Closure, count: number, subject: Subject): number[] {
  const { isRegister, first } = placeOf(closure, subject);
  const { processor, memory } = subject.computer;
  const words = isRegister ? processor.registers.words : memory.words;
  if (first + count > words.length)
    throw new ValueError(closure, `${count} words from here would pass ${isRegister ? 'R15' : '#FFFF'}.`);
  return [...words.subarray(first, first + count)];
}

function readingValue(
  reading: Reading,
  { expression, line }: Closure,
  subject: Subject,
  known: Known,
): number {
  const [given] = operandsOf(expression);
  const operand = { expression: given ?? expression, line };
  const value = given ? valueOf(operand, subject, known) : 0;
  if (reading.range !== undefined && !(Number.isInteger(value) && value >= 0 && value < reading.range))
    throw new ValueError(operand, `${reading.syntax} takes 0 to ${reading.range - 1}, not ${value}.`);
  return Number(reading.read(subject, { value, words: (count) => wordsAt(operand, count, subject) }));
}

function termValue(
  term: Closure & { expression: OpenTerm },
  subject: Subject | undefined,
  known: Known,
): number {
  const { expression, line } = term;
  const given = unwrap(term);
  if (given !== term) {
    const value = known.get(given) ?? valueOf(given, subject, known);
    known.set(given, value);
    return value;
  }
  if (!readsMachine(term)) return symbolValue(term);
  if (!subject)
    throw new ValueError(term, 'This is needed before the machine runs, so it cannot read the machine.');
  const { processor, memory } = subject.computer;
  const reading = readingOf(expression);
  if (reading) return readingValue(reading, term, subject, known);
  if (expression.kind === 'memory')
    return memory.words[addressOf({ expression: expression.operand, line }, subject, known)] ?? 0;
  return isProgramRegister(term) ? processor.pr : processor.registers.get(symbolValue(term));
}

/** Takes an expression that has passed checkExpression. Throws a ValueError. */
export function valueOf(closure: Closure, subject?: Subject, known: Known = new Map()): number {
  const { expression, line } = closure;
  try {
    return evaluate(expression, (term) => termValue({ expression: term, line }, subject, known), LARGEST);
  } catch (error) {
    throw error instanceof ProblemError ? new ValueError(closure, error.message) : error;
  }
}

export function stringOf(closure: Closure): string | undefined {
  const { expression } = unwrap(closure);
  return expression.kind === 'string' ? expression.text : undefined;
}

export function isNamed(closure: Closure, key: string): boolean {
  const { expression } = unwrap(closure);
  return expression.kind === 'symbol' && expression.key === key;
}

/** A line's operands. One that could not be read has been reported, and is left out. */
export function closuresOf(line: Closure['line']): Closure[] {
  return line.statement.arguments.flatMap(({ expression }) => (expression ? { expression, line } : []));
}
