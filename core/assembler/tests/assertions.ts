// What each assertion demands, and how a failure is put.
import { complain, textIn } from '../line-arguments';
import type { AssembledLine } from '../program';
import { type Closure, unwrap } from '../scope';
import { TestDirective } from '../test-directives';
import { packString } from '../../isa/characters';
import { durationText, fitsWord, hex, wordText } from '../../isa/numbers';
import {
  checkExpression,
  closuresOf,
  isConstant,
  isNamed,
  placeOf,
  stringOf,
  unitOf,
  ValueError,
  valueOf,
  wordsAt,
} from './expressions';
import type { Subject, Unit } from './readings';
import { matchesPattern, patternText, quoted, visibleText } from './text-pattern';

export interface Mismatch {
  readonly message: string;
  /** For showing side by side. */
  readonly expected?: string;
  readonly actual?: string;
}

export const CONSOLE = 'console';
const WRITING_DEVICE = /^(printer|slowprinter|punch|cardpunch|line([12]?\d|3[01]))$/;
const ANY_TEXT = 'ANY()';

/** Each comparison in words, and the one that says the same with its sides swapped. */
const COMPARISONS: Readonly<Record<string, readonly [words: string, swapped: string]>> = {
  '==': ['', '=='],
  '!=': ['anything but ', '!='],
  '<': ['less than ', '>'],
  '<=': ['at most ', '>='],
  '>': ['more than ', '<'],
  '>=': ['at least ', '<='],
};

/** The device whose output a line asserts, if it does. */
export function deviceOf(line: AssembledLine): string | undefined {
  const { signature } = line.statement;
  if (signature === TestDirective.PRINTS) return CONSOLE;
  return signature === TestDirective.WRITES ? textIn(line)?.expression.text : undefined;
}

/** Reports what is wrong with an assertion as it is written. */
export function checkAssertion(line: AssembledLine): void {
  const { signature } = line.statement;
  const device = deviceOf(line);
  for (const [position, operand] of closuresOf(line).entries()) {
    const isText = stringOf(operand) !== undefined;
    if (signature === TestDirective.WRITES && position === 0) {
      if (isText && !WRITING_DEVICE.test(device ?? ''))
        complain(
          operand,
          'WRITES takes "printer", "slowprinter", "punch", "cardpunch" or "line0" to "line31".',
        );
    } else if (signature === TestDirective.FAIL || (signature === TestDirective.EXPECT && position > 0)) {
      if (!isText) complain(operand, 'The message is text in quotes. Join conditions with &&.');
    } else if (device === undefined ? !(isText && position > 0) : !isText && !isNamed(operand, ANY_TEXT)) {
      checkExpression(operand);
    }
  }
}

function valueText(value: number, unit: Unit): string {
  // Rounded to tenths of a microsecond, two times could look the same.
  if (unit === 'time') return value % 100 === 0 ? durationText(value) : `${value} ns`;
  return unit === 'word' && Number.isInteger(value) && fitsWord(value)
    ? wordText(value & 0xffff)
    : `${value}`;
}

function sourceText(closure: Closure): string {
  const { expression, line } = unwrap(closure);
  return line.statement.text.slice(expression.start, expression.end);
}

/** Explains a false condition by the part of it that is to blame. */
function explain(condition: Closure, subject: Subject): Mismatch {
  const { expression, line } = unwrap(condition);
  if (expression.kind === 'unary' && expression.operator === '()')
    return explain({ expression: expression.operand, line }, subject);
  const plain = { message: `${sourceText(condition)} is false.`, expected: 'true', actual: 'false' };
  if (expression.kind !== 'binary') return plain;
  const left = { expression: expression.left, line };
  const right = { expression: expression.right, line };
  if (expression.operator === '&&') return explain(valueOf(left, subject) ? right : left, subject);
  const comparison = COMPARISONS[expression.operator];
  if (!comparison) return plain;
  const isSwapped = isConstant(left) && !isConstant(right);
  const [found, wanted] = isSwapped ? [right, left] : [left, right];
  const [words = ''] = isSwapped ? (COMPARISONS[comparison[1]] ?? []) : comparison;
  const unit = unitOf(condition);
  const expected = words + valueText(valueOf(wanted, subject), unit);
  const actual = valueText(valueOf(found, subject), unit);
  return {
    message: `Expected ${sourceText(found)} to be ${expected}, but it is ${actual}.`,
    expected,
    actual,
  };
}

function expectCondition([condition, note]: Closure[], subject: Subject): Mismatch | undefined {
  if (!condition || valueOf(condition, subject)) return undefined;
  const mismatch = explain(condition, subject);
  return note ? { ...mismatch, message: `${stringOf(note) ?? ''}: ${mismatch.message}` } : mismatch;
}

function limited(operand: Closure, subject: Subject, fits: (value: number) => boolean, what: string): number {
  const value = valueOf(operand, subject);
  if (Number.isInteger(value) && fits(value)) return value & 0xffff;
  throw new ValueError(operand, `${value} is not ${what}.`);
}

function expectWords([place, ...values]: Closure[], subject: Subject): Mismatch | undefined {
  if (!place) return undefined;
  const wanted = values.flatMap((value) => {
    const text = stringOf(value);
    return text === undefined ? limited(value, subject, fitsWord, 'a word') : packString(text);
  });
  const found = wordsAt(place, wanted.length, subject);
  const wrong = wanted.findIndex((word, at) => word !== found[at]);
  if (wrong < 0) return undefined;
  const { isRegister, first } = placeOf(place, subject);
  const nameOf = (at: number) => (isRegister ? `R${first + at}` : hex(first + at));
  const table = (words: number[]) => words.map((word, at) => `${nameOf(at)}: ${wordText(word)}`).join('\n');
  const where = isRegister
    ? nameOf(wrong)
    : `${sourceText(place)}${wrong > 0 ? `+${wrong}` : ''} (${nameOf(wrong)})`;
  return {
    message: `Expected ${where} to hold ${wordText(wanted[wrong] ?? 0)}, but it holds ${wordText(found[wrong] ?? 0)}.`,
    expected: table(wanted),
    actual: table(found),
  };
}

function expectText(
  operands: Closure[],
  device: string,
  output: string,
  subject: Subject,
): Mismatch | undefined {
  const pattern = [''];
  for (const operand of operands) {
    if (isNamed(operand, ANY_TEXT)) {
      pattern.push('');
      continue;
    }
    const code = () => limited(operand, subject, (value) => value >= 0 && value <= 0xff, 'a character code');
    const text = stringOf(operand) ?? String.fromCharCode(device === CONSOLE ? code() & 0x7f : code());
    pattern.push((pattern.pop() ?? '') + text);
  }
  if (matchesPattern(output, pattern)) return undefined;
  const wanted =
    pattern.length > 1
      ? pattern
          .flatMap((text, at) => [...(at > 0 ? ['any()'] : []), ...(text ? [quoted(text)] : [])])
          .join(',')
      : quoted(pattern[0] ?? '');
  return {
    message: `Expected ${wanted} from the ${device}, but got ${quoted(output)}.`,
    expected: patternText(pattern, output),
    actual: visibleText(output),
  };
}

/** `takeOutput` gives what a device has put out since it was last asked. */
export function mismatchAt(
  line: AssembledLine,
  subject: Subject,
  takeOutput: (device: string) => string,
): Mismatch | undefined {
  const operands = closuresOf(line);
  const device = deviceOf(line);
  try {
    if (device !== undefined)
      return expectText(operands.slice(device === CONSOLE ? 0 : 1), device, takeOutput(device), subject);
    if (line.statement.signature === TestDirective.FAIL)
      return { message: textIn(line)?.expression.text ?? '' };
    return (line.statement.signature === TestDirective.HOLDS ? expectWords : expectCondition)(
      operands,
      subject,
    );
  } catch (error) {
    if (error instanceof ValueError) return { message: error.message };
    throw error;
  }
}
