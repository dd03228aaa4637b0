// Types an expression from its leaves up, and makes each conversion explicit.
import { Fault, laterFortran, type Range } from '../diagnostics';
import { MAX_OPERATIONS } from '../limits';
import { fitsInteger, numberOf } from '../numbers';
import type { Expression, ExpressionOf, Name } from '../syntax/tree';
import { CallChecker } from './calls';
import { converted, isWholeArray, type Typed, type TypedOf } from './checked';
import {
  isIntegerOrLogical,
  isTypeless,
  literalOf,
  LONG_ADVICE,
  ownTypeOf,
  typelessWords,
} from './constants';
import type { FortranSymbol, SymbolTable } from './symbols';
import { BYTE, type FortranType, LONG, SHORT, widerOf } from './types';

const RELATIONS = new Set(['.LT.', '.LE.', '.EQ.', '.NE.', '.GE.', '.GT.']);

/** The standard's subscripts are c*v+k and its simpler forms. */
function isStandardSubscript(subscript: Expression, mayAdd = true): boolean {
  if (subscript.kind !== 'binary')
    return subscript.kind === 'name' || (mayAdd && subscript.kind === 'integer');
  const { operator, left, right } = subscript;
  if (operator === '*') return left.kind === 'integer' && right.kind === 'name';
  return mayAdd && '+-'.includes(operator) && right.kind === 'integer' && isStandardSubscript(left, false);
}

export class ExpressionChecker {
  readonly calls: CallChecker;
  /** Of the statement so far, with its statement functions written out. */
  size = 0;
  /** The statement's constants that a plain integer cannot hold, and that have met no wider variable. */
  private readonly longConstants = new Set<TypedOf<'constant'>>();

  constructor(private readonly table: SymbolTable) {
    this.calls = new CallChecker(table, this);
  }

  endStatement(): void {
    for (const { words, range } of this.longConstants)
      this.table.reporter.warning(
        range,
        `${numberOf(words, 'long')} does not fit a 16-bit INTEGER. ${LONG_ADVICE}`,
        'longConstant',
      );
    this.longConstants.clear();
    this.size = 0;
  }

  grow(size: number, range: Range): void {
    if ((this.size += size) > 4 * MAX_OPERATIONS && size > 1)
      throw new Fault(
        range,
        `With its statement functions written out, a statement has at most ${4 * MAX_OPERATIONS} terms and operators.`,
      );
  }

  value(expression: Expression): Typed {
    const value = this.item(expression);
    if (value.kind === 'variable' && isWholeArray(value))
      throw this.table.fault(
        { text: value.symbol.name, range: value.range },
        `${value.symbol.name} is an array, so it needs subscripts here.`,
      );
    return value;
  }

  /** A value, or a whole array. */
  item(expression: Expression): Typed {
    const { plain } = this.table;
    const { range } = expression;
    this.grow(1, range);
    const literal = literalOf(expression, plain);
    if (literal?.type === LONG && plain.INTEGER !== LONG) this.longConstants.add(literal);
    if (literal) return literal;
    switch (expression.kind) {
      case 'text':
      case 'bits':
        return this.beside(expression, ownTypeOf(expression, plain));
      case 'name':
        return this.variable(expression.name, [], range);
      case 'apply':
        return this.table.named(expression.name).dimensions.length > 0
          ? this.element(expression)
          : this.calls.functionCall(expression);
      case 'unary':
        return this.unary(expression);
      case 'binary':
        return this.binary(expression);
      default:
        throw new Fault(range, 'A statement number can be an argument only of a subroutine.');
    }
  }

  /** The value as it is assigned to a variable of this type. */
  assigned(expression: Expression, type: FortranType): Typed {
    const value = this.beside(expression, type);
    if ((value.type.base === 'LOGICAL') !== (type.base === 'LOGICAL')) {
      if (!isIntegerOrLogical(value.type) || !isIntegerOrLogical(type))
        throw new Fault(value.range, `This value is ${value.type.base}, but ${type.base} is needed.`);
      this.table.reporter.extension(value.range, 'Mixing INTEGER and LOGICAL');
    }
    if ((value.type.base === 'COMPLEX') !== (type.base === 'COMPLEX'))
      this.table.reporter.extension(value.range, 'Mixed mode');
    return converted(value, type);
  }

  integer(expression: Expression, what: string): Typed {
    const value = this.value(expression);
    if (value.type.base === 'INTEGER' || value.type === BYTE) return value;
    const advice = value.type.base === 'REAL' ? ' Use IFIX, or a name that starts with I to N.' : '';
    const message = `${what} must be an integer, but this is ${value.type.base}.${advice}`;
    throw expression.kind === 'name'
      ? this.table.fault(expression.name, message)
      : new Fault(value.range, message);
  }

  short(expression: Expression, what: string): Typed {
    return converted(this.integer(expression, what), SHORT);
  }

  condition(expression: Expression): Typed {
    const value = this.value(expression);
    if (!isIntegerOrLogical(value.type)) {
      const message = `A condition must be LOGICAL, but this is ${value.type.base}.`;
      throw expression.kind === 'name'
        ? this.table.fault(expression.name, message)
        : new Fault(value.range, message);
    }
    if (value.type.base !== 'LOGICAL')
      this.table.reporter.extension(value.range, 'An integer as a condition');
    return value;
  }

  numeric(operand: Typed): Typed {
    if (operand.type.base !== 'LOGICAL' || operand.type === BYTE) return operand;
    throw new Fault(operand.range, 'This is LOGICAL, and arithmetic needs a number.');
  }

  /** A variable, an element or a whole array. */
  target(expression: Expression): TypedOf<'variable'> {
    if (expression.kind === 'name') return this.variable(expression.name, [], expression.range);
    if (expression.kind !== 'apply')
      throw new Fault(expression.range, 'Only a variable or an array can take a value.');
    const { name } = expression;
    if (this.table.named(name).dimensions.length > 0) return this.element(expression);
    throw this.table.fault(
      name,
      `${name.text} is not an array. Give it a DIMENSION, or put its statement function before the first executable statement.`,
    );
  }

  private variable(name: Name, subscripts: readonly Typed[], range: Range): TypedOf<'variable'> {
    const symbol = this.table.inRole(name, 'variable');
    return { kind: 'variable', symbol, subscripts, type: symbol.type, range };
  }

  private element({ name, arguments: given, range }: ExpressionOf<'apply'>): TypedOf<'variable'> {
    const symbol = this.table.named(name);
    const { length } = symbol.dimensions;
    if (given.length !== length)
      throw this.table.fault(
        { text: name.text, range },
        `${name.text} has ${length} subscript${length > 1 ? 's' : ''}, not ${given.length}.`,
      );
    return this.variable(
      name,
      given.map((each, at) => this.subscript(each, symbol, at)),
      range,
    );
  }

  private subscript(expression: Expression, { name, dimensions, isDummy }: FortranSymbol, at: number): Typed {
    const { reporter } = this.table;
    const subscript = this.integer(expression, 'A subscript');
    if (!isStandardSubscript(expression)) reporter.extension(expression.range, 'A subscript of this form');
    if (subscript.kind !== 'constant') return subscript;
    this.longConstants.delete(subscript);
    const [value, bound] = [numberOf(subscript.words, subscript.type.representation), dimensions[at]];
    if (typeof bound === 'number' && (value < 1 || value > bound) && !(isDummy && bound === 1))
      reporter.warning(
        expression.range,
        `This subscript of ${name} is ${value}, but its bounds are 1 to ${bound}.`,
        'doubtfulFortran',
      );
    return subscript;
  }

  /** A value that meets one of the given type, which a typeless constant then takes. */
  private beside(expression: Expression, type: FortranType): Typed {
    const { reporter } = this.table;
    const { range } = expression;
    if (expression.kind === 'text') reporter.extension(range, 'Text in an expression');
    if (isTypeless(expression))
      return { kind: 'constant', words: typelessWords(expression, type, reporter), type, range };
    const value = this.value(expression);
    if (value.kind !== 'constant' || value.type !== LONG) return value;
    if (type.representation !== 'word') this.longConstants.delete(value);
    else if (!fitsInteger(numberOf(value.words, 'long'), 'word')) this.longConstants.add(value);
    return value;
  }

  private unary({ operator, operand: given, range }: ExpressionOf<'unary'>): Typed {
    const operand = operator === '.NOT.' ? this.condition(given) : this.value(given);
    if (operator === '.NOT.') return { kind: 'not', operand, type: operand.type, range };
    if (operator !== '-') return { kind: 'copy', operand, type: operand.type, range };
    const type = widerOf(this.numeric(operand).type, SHORT);
    return { kind: 'negate', operand: converted(operand, type), type, range };
  }

  private operands({ left, right, operator }: ExpressionOf<'binary'>): [Typed, Typed] {
    const meeting = (expression: Expression, { type }: Typed) => {
      const isNumber =
        expression.kind === 'bits' &&
        (!isIntegerOrLogical(type) || ownTypeOf(expression, this.table.plain) === LONG);
      return isNumber || operator === '**' ? this.value(expression) : this.beside(expression, type);
    };
    const swaps = isTypeless(left) || literalOf(left, this.table.plain) !== undefined;
    const first = this.value(swaps && !isTypeless(right) ? right : left);
    return swaps && !isTypeless(right) ? [meeting(left, first), first] : [first, meeting(right, first)];
  }

  private binary(expression: ExpressionOf<'binary'>): Typed {
    const { reporter, plain } = this.table;
    const { operator, range } = expression;
    const [left, right] = this.operands(expression);
    const wider = widerOf(left.type, right.type);
    const result = (
      type: FortranType,
      first = converted(left, wider),
      second = converted(right, wider),
    ): Typed => ({
      kind: 'binary',
      operator,
      left: first,
      right: second,
      type,
      range,
    });
    const bases = [left.type.base, right.type.base];
    if (operator.startsWith('.') && !RELATIONS.has(operator)) {
      const bad = [left, right].find(({ type }) => !isIntegerOrLogical(type));
      if (bad)
        throw new Fault(
          bad.range,
          `${operator} needs LOGICAL or INTEGER operands, but this is ${bad.type.base}.`,
        );
      if (!bases.includes('INTEGER')) return result(plain.LOGICAL, left, right);
      reporter.extension(range, 'A logical operator on integers');
      return result(wider);
    }
    const isMixed = bases.includes('INTEGER')
      ? bases[0] !== bases[1]
      : bases.includes('COMPLEX') && bases.includes('DOUBLE PRECISION');
    const hasIntegerExponent = operator === '**' && isIntegerOrLogical(right.type);
    if (isMixed && !hasIntegerExponent) reporter.extension(range, 'Mixed mode');
    if (RELATIONS.has(operator)) {
      const isEquality = operator === '.EQ.' || operator === '.NE.';
      if (wider.base === 'COMPLEX' && !isEquality)
        throw new Fault(range, 'COMPLEX values have no order. Compare their parts, or their CABS.');
      if (bases.includes('LOGICAL') || bases.includes('COMPLEX'))
        reporter.extension(range, 'Comparing these types');
      if (!isEquality || !isIntegerOrLogical(wider)) for (const each of [left, right]) this.numeric(each);
      return result(plain.LOGICAL);
    }
    for (const each of [left, right]) this.numeric(each);
    if (operator === '**' && wider.base === 'COMPLEX' && !hasIntegerExponent)
      throw new Fault(
        range,
        laterFortran('A complex power with an exponent that is no integer', 'Use CEXP and CLOG.'),
      );
    return hasIntegerExponent ? result(wider, undefined, converted(right, LONG)) : result(wider);
  }
}
