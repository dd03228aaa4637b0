// Works out a typed expression as the program would: integers keep their low bits, and floats go through the machine's
// own floating-point operations. Powers, complex products and the library's functions are worked out on the host, and
// rounded to the machine's precision.
import { isWholeArray, type Typed, type TypedOf } from '../../../core/fortran/check/checked';
import { constant, operation } from '../../../core/fortran/ir/values';
import {
  integerWords,
  isInteger,
  numberOf,
  numberWords,
  type Representation,
  WORDS,
} from '../../../core/fortran/numbers';
import type { Relation } from '../../../core/fortran/syntax/tree';
import { UserError } from '../../../host/user-error';
import type { Debuggee } from '../../debuggee';
import { routineIn, VariableAccess, variableNamed } from '../variable-access';
import { type Complex, COMPLEX_FUNCTIONS, COMPLEX_OPERATORS, FUNCTIONS } from './functions';

type Words = readonly number[];

const OPERATIONS = { '+': 'add', '-': 'subtract', '*': 'multiply', '/': 'divide' } as const;

const RELATIONS: Readonly<Record<Relation, (order: number) => boolean>> = {
  '.LT.': (order) => order < 0,
  '.LE.': (order) => order <= 0,
  '.EQ.': (order) => order === 0,
  '.NE.': (order) => order !== 0,
  '.GE.': (order) => order >= 0,
  '.GT.': (order) => order > 0,
};

const complexOf = (words: Words, type: Representation): Complex => [
  numberOf(words, type),
  type === 'complex' ? numberOf(words.slice(2), 'real') : 0,
];

/** A float that is too small becomes zero, as it does in a program. */
function rounded(value: number | Complex, type: Representation): Words {
  const [real, imaginary] = typeof value === 'number' ? [value, 0] : value;
  if (type === 'complex') return [...rounded(real, 'real'), ...rounded(imaginary, 'real')];
  if (Number.isNaN(real)) throw new UserError('This has no value: an argument is out of range.');
  const words =
    Number.isFinite(real) && (numberWords(real, type) ?? (Math.abs(real) < 1 && numberWords(0, type)));
  if (!words)
    throw new UserError(`${real} is too large for ${isInteger(type) ? 'this integer' : 'a float'}.`);
  return words;
}

const truthWords = (holds: boolean, type: Representation): Words => integerWords(holds ? -1 : 0, type);

function integerPower(base: number, exponent: number): number {
  if (exponent < 0) return Math.abs(base) === 1 ? base ** (exponent % 2) : 0;
  const half = exponent === 0 ? 1 : integerPower(Math.imul(base, base), exponent >> 1);
  return exponent % 2 === 0 ? half : Math.imul(half, base);
}

export class Evaluator {
  constructor(private readonly debuggee: Debuggee) {}

  words(expression: Typed): Words {
    const type = expression.type.representation;
    switch (expression.kind) {
      case 'constant':
        return expression.words;
      case 'variable': {
        const { access, index } = this.element(expression);
        return access.value(index).slice(0, WORDS[type]);
      }
      case 'copy':
        return this.words(expression.operand);
      case 'convert': {
        const value = this.complex(expression.operand);
        const keepsLowBits = isInteger(type) && isInteger(expression.operand.type.representation);
        return keepsLowBits ? integerWords(value[0], type) : rounded(value, type);
      }
      case 'negate': {
        const [real, imaginary] = this.complex(expression.operand);
        return isInteger(type) ? integerWords(-real, type) : rounded([0 - real, 0 - imaginary], type);
      }
      case 'not':
        return expression.type.base === 'LOGICAL'
          ? truthWords(!this.isTrue(expression.operand), type)
          : integerWords(~this.number(expression.operand), type);
      case 'binary':
        return expression.type.base === 'LOGICAL'
          ? truthWords(this.holds(expression), type)
          : this.arithmetic(expression);
      case 'intrinsic':
        return this.intrinsic(expression);
      default:
        throw new UserError(
          `${expression.kind === 'call' ? expression.symbol.name : 'This'} is no array here, and the debugger calls only intrinsic functions.`,
        );
    }
  }

  isTrue(expression: Typed): boolean {
    return this.words(expression).some(Boolean);
  }

  /** Of a whole array, the first element. */
  element(expression: TypedOf<'variable'>): { access: VariableAccess; index: number } {
    const { debuggee } = this;
    const { name } = expression.symbol;
    const variable = variableNamed(name, debuggee);
    if (!variable)
      throw new UserError(`${routineIn(debuggee)?.name ?? 'This code'} has no variable ${name}.`);
    const access = VariableAccess.needed(variable, debuggee);
    const subscripts = expression.subscripts.map((each) => this.number(each));
    return { access, index: isWholeArray(expression) ? 0 : access.indexOf(subscripts) };
  }

  private number(expression: Typed): number {
    return numberOf(this.words(expression), expression.type.representation);
  }

  private complex(expression: Typed): Complex {
    return complexOf(this.words(expression), expression.type.representation);
  }

  private holds({ operator, left, right }: TypedOf<'binary'>): boolean {
    if (operator === '.AND.') return this.isTrue(left) && this.isTrue(right);
    if (operator === '.OR.') return this.isTrue(left) || this.isTrue(right);
    if (operator === '.XOR.') return this.isTrue(left) !== this.isTrue(right);
    // Compiled code orders any two values by their words, of which only the first has a sign.
    const [one, other] = [this.words(left), this.words(right)];
    const at = one.findIndex((word, place) => word !== other[place]);
    const rankOf = (words: Words) => (words[at] ?? 0) ^ (at === 0 ? 0x8000 : 0);
    return RELATIONS[operator as Relation](rankOf(one) - rankOf(other));
  }

  private arithmetic({ operator, left, right, type: { representation: type } }: TypedOf<'binary'>): Words {
    const [one, other] = [this.words(left), this.words(right)];
    const [first, second] = [complexOf(one, type), complexOf(other, right.type.representation)];
    const [a, b] = [first[0], second[0]];
    const dividesByZero =
      operator === '/' ? !other.some(Boolean) : operator === '**' && !one.some(Boolean) && b < 0;
    if (dividesByZero) throw new UserError('This divides by zero.');
    if (operator === '.AND.' || operator === '.OR.' || operator === '.XOR.')
      return integerWords({ '.AND.': a & b, '.OR.': a | b, '.XOR.': a ^ b }[operator], type);
    if (operator === '**' && isInteger(type)) return integerWords(integerPower(a, b), type);
    if (operator === '**' && type !== 'complex') return rounded(a ** b, type);
    const onHost = COMPLEX_OPERATORS[operator as keyof typeof COMPLEX_OPERATORS](first, second);
    if (type === 'complex') return rounded(onHost, type);
    const result = operation(
      OPERATIONS[operator as keyof typeof OPERATIONS],
      constant(type, one),
      constant(type, other),
    );
    // The machine would trap, for a result that is too large or too small.
    return result.op === 'constant' ? result.words : rounded(onHost, type);
  }

  private intrinsic({
    intrinsic,
    arguments: given,
    type: { representation: type },
  }: TypedOf<'intrinsic'>): Words {
    const values = given.map((each) => this.complex(each));
    const [first = [0, 0]] = values;
    const reals = values.map(([real]) => real);
    const { name, operation: kind, takes, gives } = intrinsic;
    if (kind === 'mod' && reals[1] === 0) throw new UserError('This divides by zero.');
    const bits = 16 * WORDS[type];
    const result =
      takes === 'COMPLEX' || gives === 'COMPLEX'
        ? COMPLEX_FUNCTIONS[kind]?.(first, reals[1] ?? 0)
        : FUNCTIONS[kind]?.(reals[0] ?? 0, reals.slice(1), bits);
    if (result === undefined)
      throw new UserError(`The debugger does not call ${name}, which would change the program.`);
    return takes === 'INTEGER' && isInteger(type) && typeof result === 'number'
      ? integerWords(result, type)
      : rounded(result, type);
  }
}
