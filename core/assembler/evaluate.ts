// The value of an expression, for the assembler and the debugger alike.
import { fitsWord } from '../isa/numbers';
import { type Expression, type ExpressionOf, ProblemError } from './syntax';

export type OpenTerm = ExpressionOf<'symbol' | 'here' | 'memory' | 'call'>;

/** Gives a value to the terms that have none of their own. */
export type Environment = (term: OpenTerm) => number;

const LARGEST = 0xffffffff;

function characterValue(string: ExpressionOf<'string'>): number {
  const { text } = string;
  if (text.length > 2) {
    throw new ProblemError(
      string,
      `A word holds two characters, not ${text.length}. Put longer text in a DFC.`,
    );
  }
  return text.length === 1 ? text.charCodeAt(0) : (text.charCodeAt(0) << 8) | text.charCodeAt(1);
}

function unary(operator: string, value: number): number {
  switch (operator) {
    case '-':
      return 0 - value;
    case '!':
      return Number(value === 0);
    case '~':
      // C would make ~#FF00 too negative for a word; the complement of a word stays a word.
      return value >= 0x8000 && value <= 0xffff ? 0xffff - value : -value - 1;
    default:
      return value;
  }
}

/** Two readings of one word, such as -1 and #FFFF, are equal. */
function equal(left: number, right: number): boolean {
  return left === right || (fitsWord(left) && fitsWord(right) && Math.abs(left - right) === 0x10000);
}

const whole = (value: number): bigint => BigInt(Math.trunc(value));

const BINARY: Readonly<Record<string, (left: number, right: number) => number | boolean | bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
  '<<': (a, b) => a * 2 ** b,
  '>>': (a, b) => Math.floor(a / 2 ** b),
  '&': (a, b) => whole(a) & whole(b),
  '|': (a, b) => whole(a) | whole(b),
  '^': (a, b) => whole(a) ^ whole(b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': equal,
  '!=': (a, b) => !equal(a, b),
  '&&': (_, b) => b !== 0,
  '||': (_, b) => b !== 0,
};

function binary(expression: ExpressionOf<'binary'>, environment: Environment, largest: number): number {
  const { operator } = expression;
  const left = evaluate(expression.left, environment, largest);
  if (operator === '&&' && left === 0) return 0;
  if (operator === '||' && left !== 0) return 1;
  const right = evaluate(expression.right, environment, largest);
  if ((operator === '/' || operator === '%') && right === 0) {
    throw new ProblemError(expression.right, 'This divides by zero.');
  }
  if ((operator === '<<' || operator === '>>') && (right < 0 || right > 31)) {
    throw new ProblemError(expression.right, `A shift is by 0 to 31 places, not ${right}.`);
  }
  // Adding zero turns -0 into 0.
  const result = Number(BINARY[operator]?.(left, right)) + 0;
  if (Math.abs(result) > largest)
    throw new ProblemError(expression, `This result has more than ${Math.round(Math.log2(largest))} bits.`);
  return result;
}

/** Where more than 32 bits are allowed, so are fractions. Throws a ProblemError, or whatever the environment throws. */
export function evaluate(expression: Expression, environment: Environment, largest = LARGEST): number {
  switch (expression.kind) {
    case 'number':
      return expression.value;
    case 'string':
      return characterValue(expression);
    case 'float':
      if (largest > LARGEST) return Number(expression.text);
      throw new ProblemError(
        expression,
        `${expression.text} is not a whole number of at most 32 bits. DFF and DFD assemble floats.`,
      );
    case 'unary':
      return unary(expression.operator, evaluate(expression.operand, environment, largest));
    case 'binary':
      return binary(expression, environment, largest);
    case 'choice':
      return evaluate(
        evaluate(expression.test, environment, largest) ? expression.yes : expression.no,
        environment,
        largest,
      );
    default:
      return environment(expression);
  }
}
