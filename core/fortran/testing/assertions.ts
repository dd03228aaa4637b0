// The subroutines that a FORTRAN test calls. On the machine they only return. The host checks each call, since it
// knows the types of the arguments, and so one EXPECT serves for every type.
import type { Mismatch } from '../../assembler/tests/assertions';
import { quoted } from '../../assembler/tests/text-pattern';
import { isWholeArray, type Typed } from '../check/checked';
import { elementCount, type FortranSymbol } from '../check/symbols';
import { BYTE, type FortranType } from '../check/types';
import { constantText } from '../ir/print';
import { numberOf, WORDS } from '../numbers';

/** An argument of a call that is about to be made. */
export interface Argument {
  readonly value: Typed;
  /** As the source has it. */
  readonly written: string;
  /** Its words in memory. */
  read(offset: number, count: number): number[];
}

interface CallContext {
  /** Gives what the console has printed since it was last asked. */
  readonly takePrinted: () => string;
  /** The call is in a test's own subroutine. */
  readonly isInTest: boolean;
}

type Check = (given: readonly Argument[], context: CallContext) => Mismatch | undefined;

const misuse = (message: string): Mismatch => ({ message });

const mismatch = (subject: string, expected: string, actual: string): Mismatch => ({
  message: `Expected ${subject} to be ${expected}, but it is ${actual.replace(/\.?$/, '.')}`,
  expected,
  actual,
});

/** Gives nothing unless all the arguments are text constants. */
export function textsOf(values: readonly Typed[]): string[] | undefined {
  const texts = values.flatMap((value) => (value.kind === 'text' ? value.text : []));
  return texts.length === values.length ? texts : undefined;
}

const isValue = ({ value: { kind } }: Argument) =>
  kind !== 'text' && kind !== 'procedure' && kind !== 'label';
const isLogical = ({ value }: Argument) => value.type.base === 'LOGICAL';

const arrayOf = ({ value }: Argument): FortranSymbol | undefined =>
  value.kind === 'variable' && isWholeArray(value) ? value.symbol : undefined;

/** A scalar is the same for every index. */
function elementOf(argument: Argument, index: number): number[] {
  const { length, representation } = argument.value.type;
  return argument.read(arrayOf(argument) ? index * length : 0, WORDS[representation]);
}

function elementName({ name, dimensions }: FortranSymbol, index: number): string {
  let rest = index;
  const subscripts = dimensions.map((bound) => {
    const subscript = (rest % Number(bound)) + 1;
    rest = Math.floor(rest / Number(bound));
    return subscript;
  });
  return `${name}(${subscripts.join()})`;
}

function partsOf(
  words: readonly number[],
  { representation }: FortranType,
): [real: number, imaginary: number] {
  return [
    numberOf(words, representation),
    representation === 'complex' ? numberOf(words.slice(2), 'real') : 0,
  ];
}

const truthText = (words: readonly number[]): string => (words.some(Boolean) ? '.TRUE.' : '.FALSE.');

function expectElement(actual: Argument, expected: Argument, index: number, tolerance?: Argument) {
  const array = arrayOf(actual);
  const subject = array ? elementName(array, index) : actual.written;
  const [found, wanted] = [elementOf(actual, index), elementOf(expected, index)];
  if (isLogical(actual) && isLogical(expected))
    return truthText(found) === truthText(wanted)
      ? undefined
      : mismatch(subject, truthText(wanted), truthText(found));
  const textOf =
    ({ value }: Argument) =>
    (words: number[]) =>
      constantText(words, value.type.representation);
  const [[real, imaginary], [wantedReal, wantedImaginary]] = [
    partsOf(found, actual.value.type),
    partsOf(wanted, expected.value.type),
  ];
  const [most] = tolerance ? partsOf(elementOf(tolerance, index), tolerance.value.type) : [0];
  if (Math.hypot(real - wantedReal, imaginary - wantedImaginary) <= most) return undefined;
  const [foundText, wantedText] = [textOf(actual)(found), textOf(expected)(wanted)];
  // The REAL and the double that are nearest to 0.1 differ, but are written alike.
  const typeOf = ({ value }: Argument) => (foundText === wantedText ? ` as ${value.type.name}` : '');
  const within = tolerance ? `within ${textOf(tolerance)(elementOf(tolerance, index))} of ` : '';
  return mismatch(subject, within + wantedText + typeOf(expected), foundText + typeOf(actual));
}

/** The characters from the actual argument on: as many as the text has, and at least those of one element. */
function expectText(actual: Argument, text: string): Mismatch | undefined {
  const { type } = actual.value;
  const codes =
    type === BYTE
      ? actual.read(0, text.length).map((word) => word & 0xff)
      : actual
          .read(0, Math.max(Math.ceil(text.length / 2), WORDS[type.representation]))
          .flatMap((word) => [word >> 8, word & 0xff]);
  const found = String.fromCharCode(...codes);
  return found === text.padEnd(found.length)
    ? undefined
    : mismatch(actual.written, quoted(text), quoted(found));
}

const expect: Check = ([actual, expected, tolerance, ...others]) => {
  if (
    !actual ||
    !isValue(actual) ||
    others.length > 0 ||
    (!expected && (!isLogical(actual) || arrayOf(actual)))
  )
    return misuse('EXPECT takes a condition, or else a value, the expected value and perhaps a tolerance.');
  if (!expected)
    return elementOf(actual, 0).some(Boolean) ? undefined : mismatch(actual.written, '.TRUE.', '.FALSE.');
  if (expected.value.kind === 'text' && !tolerance) return expectText(actual, expected.value.text);
  const compared = tolerance ? [actual, expected, tolerance] : [actual, expected];
  if (!compared.every(isValue))
    return misuse('EXPECT compares numbers, logical values, or a variable with text.');
  const arrays = compared.flatMap((each) => arrayOf(each) ?? []);
  const adjustable = arrays.find(({ dimensions }) => dimensions.some((bound) => typeof bound !== 'number'));
  if (adjustable)
    return misuse(`${adjustable.name} is an adjustable array, so compare its elements in a loop.`);
  const array = arrayOf(actual);
  const count = array ? elementCount(array) : 1;
  const other = arrays.find((each) => elementCount(each) !== count);
  if (other)
    return misuse(`${other.name} has ${elementCount(other)} elements, but ${actual.written} has ${count}.`);
  for (let index = 0; index < count; index++) {
    const failure = expectElement(actual, expected, index, tolerance);
    if (failure) return failure;
  }
  return undefined;
};

/** A record's line is ended only by the next record, so line ends cannot be compared exactly. */
const linesOf = (text: string): string[] =>
  text
    .split(/[\r\n\f]/)
    .map((line) => line.trimEnd())
    .filter(Boolean);

const prints: Check = (given, { takePrinted }) => {
  const texts = textsOf(given.map(({ value }) => value));
  if (!texts) return misuse('PRINTS takes a text constant for each line.');
  const [expected, actual] = [linesOf(texts.join('\n')).join('\n'), linesOf(takePrinted()).join('\n')];
  if (expected === actual) return undefined;
  return {
    message: `Expected ${quoted(expected)} from the console, but got ${quoted(actual)}.`,
    expected,
    actual,
  };
};

const fail: Check = (given) => {
  const texts = textsOf(given.map(({ value }) => value));
  return { message: texts?.length ? texts.join(' ') : 'The test has reached this call of FAIL.' };
};

/** The harness has queued the keys before the test starts. */
const keys: Check = (given, { isInTest }) =>
  isInTest && textsOf(given.map(({ value }) => value))
    ? undefined
    : misuse("KEYS belongs in the test's own subroutine, and takes a text constant for each line.");

export const ASSERTIONS: ReadonlyMap<string, Check> = new Map([
  ['EXPECT', expect],
  ['PRINTS', prints],
  ['FAIL', fail],
  ['KEYS', keys],
]);
