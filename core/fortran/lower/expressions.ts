// Typed expressions to values. A call or a test inside one becomes instructions that run before it.
import type { Typed, TypedOf } from '../check/checked';
import type { FortranSymbol } from '../check/symbols';
import { LONG, SHORT } from '../check/types';
import type { Block, Value, ValueOf } from '../ir/ir';
import { address, constant, integer, load, operation, zero } from '../ir/values';
import type { FortranOptions } from '../options';
import type { Relation } from '../syntax/tree';
import { and, arithmetic, convert, imaginaryPart, negate, realPart } from './arithmetic';
import { type Builder, isRelation } from './builder';
import { lowerCall } from './calls';
import { checkOverflow, checkSubscript } from './checks';
import { intrinsicValue, random } from './intrinsics';

/** What an adjustable array's bounds came to on entry. Its dummy arguments may change afterwards. */
interface Shape {
  readonly bounds: readonly Value[];
  /** In words. */
  readonly strides: readonly Value[];
}

export class ExpressionLowerer {
  /** The values of the arguments of the statement functions that are being written out. */
  private readonly parameters = new Map<FortranSymbol, Value>();
  private readonly shapes = new Map<FortranSymbol, Shape>();

  constructor(
    readonly builder: Builder,
    private readonly options: FortranOptions,
  ) {}

  value(expression: Typed): Value {
    const { builder } = this;
    const type = expression.type.representation;
    switch (expression.kind) {
      case 'constant':
        return constant(type, expression.words);
      case 'variable':
        return this.parameters.get(expression.symbol) ?? this.variable(expression);
      case 'convert':
        return this.converted(expression);
      case 'copy':
        return this.value(expression.operand);
      case 'negate':
        return this.negated(expression);
      case 'not':
        return expression.type.base === 'LOGICAL'
          ? this.truth(expression)
          : operation('complement', this.value(expression.operand));
      case 'binary':
        return expression.type.base === 'LOGICAL' ? this.truth(expression) : this.binary(expression);
      case 'intrinsic':
        return this.intrinsic(expression);
      case 'formula':
        return this.formula(expression);
      case 'call': {
        const result = builder.routine.temporary(type);
        lowerCall(expression, result, this);
        return result;
      }
      default:
        throw new Error(`A ${expression.kind} has no value.`);
    }
  }

  /** Whether it has words of its own, whose address can be passed. */
  isVariable(expression: Typed): expression is TypedOf<'variable'> {
    return expression.kind === 'variable' && !this.parameters.has(expression.symbol);
  }

  target(expression: Typed): ValueOf<'load'> {
    if (expression.kind !== 'variable') throw new Error(`A ${expression.kind} cannot be assigned to.`);
    return this.variable(expression);
  }

  /** Of a whole array, the first element. */
  variable({ symbol, subscripts }: Pick<TypedOf<'variable'>, 'symbol' | 'subscripts'>): ValueOf<'load'> {
    const { storage } = this.builder;
    const { strides } = this.shapeOf(symbol);
    const terms = subscripts.map((subscript, at) => {
      const given = this.value(subscript);
      const value = this.options.optimize ? given : checkSubscript(given, symbol, at, this.builder);
      const offset = operation(
        'add',
        convert(this.options.checks ? this.checked(value, symbol, at) : value, 'word'),
        integer(-1),
      );
      return operation('multiply', offset, strides[at] ?? integer(1));
    });
    // The last subscript most often stays the same in a loop, so its term joins the address first.
    const index = terms.reduceRight(
      (sum, term) => operation('add', sum, term),
      symbol.isDummy ? storage.pointerTo(symbol) : integer(0),
    );
    return load(symbol.type.representation, storage.placeOf(symbol), index);
  }

  /** Branches on a logical value. Any but zero is true. */
  branch(condition: Typed, whenTrue: Block, whenFalse: Block): void {
    const { builder } = this;
    const isLogical = condition.type.base === 'LOGICAL';
    if (condition.kind === 'copy') this.branch(condition.operand, whenTrue, whenFalse);
    else if (condition.kind === 'not' && isLogical) this.branch(condition.operand, whenFalse, whenTrue);
    else if (condition.kind === 'binary' && isLogical) this.branchOnBinary(condition, whenTrue, whenFalse);
    else
      builder.branch(this.value(condition), '.NE.', zero(condition.type.representation), whenTrue, whenFalse);
  }

  shapeOf(array: FortranSymbol): Shape {
    const known = this.shapes.get(array);
    if (known) return known;
    const { storage } = this.builder;
    const bounds = array.dimensions.map((bound) =>
      typeof bound === 'number' ? integer(bound) : storage.scalar('BOUND', 'word'),
    );
    let stride = integer(array.type.length);
    const strides = bounds.map((bound) => {
      const own = stride.op === 'constant' ? stride : storage.scalar('STRIDE', 'word');
      stride = operation('multiply', own, bound);
      return own;
    });
    this.shapes.set(array, { bounds, strides });
    storage.bounds.set(array, bounds);
    return { bounds, strides };
  }

  /** At an entry that has the array among its dummy arguments. */
  setShape(array: FortranSymbol): void {
    const { bounds, strides } = this.shapeOf(array);
    for (const [at, symbol] of array.dimensions.entries()) {
      const [bound, stride, next] = [bounds[at], strides[at], strides[at + 1]];
      if (typeof symbol !== 'number' && bound?.op === 'load')
        this.builder.assign(bound, convert(this.variable({ symbol, subscripts: [] }), 'word'));
      if (bound && stride && next?.op === 'load')
        this.builder.assign(next, operation('multiply', stride, bound));
    }
  }

  private checked(given: Value, array: FortranSymbol, at: number): Value {
    const { builder } = this;
    const [declared, bound] = [array.dimensions[at], this.shapeOf(array).bounds[at] ?? integer(1)];
    // A(1) is the old way to say that the caller knows the size.
    if (array.isDummy && declared === 1) return given;
    const subscript = builder.reusable(given);
    const { type } = subscript;
    const largest =
      typeof declared === 'number'
        ? integer(type === 'word' ? Math.min(declared, 0x7fff) : declared, type)
        : convert(bound, type);
    const [positive, outside, within] = [builder.block(), builder.block(), builder.block()];
    builder.branch(subscript, '.GT.', zero(type), positive, outside);
    builder.start(positive);
    builder.branch(subscript, '.GT.', largest, outside, within);
    builder.start(outside);
    builder.fail('F$BOUNDS', {
      2: address(builder.storage.once('TEXT', { kind: 'text', text: array.name })),
      4: convert(subscript, 'long'),
      6: bound,
    });
    builder.start(within);
    return subscript;
  }

  private truth(condition: Typed): Value {
    const { builder } = this;
    const type = condition.type.representation;
    const result = builder.routine.temporary(type);
    const [whenTrue, whenFalse, after] = [builder.block(), builder.block(), builder.block()];
    this.branch(condition, whenTrue, whenFalse);
    builder.start(whenFalse);
    builder.assign(result, zero(type));
    builder.jump(after);
    builder.start(whenTrue);
    builder.assign(result, integer(-1, type));
    builder.start(after);
    return result;
  }

  private branchOnBinary(
    { operator, left, right }: TypedOf<'binary'>,
    whenTrue: Block,
    whenFalse: Block,
  ): void {
    const { builder } = this;
    if (isRelation(operator)) {
      this.compare(this.value(left), operator, this.value(right), whenTrue, whenFalse);
    } else if (operator === '.XOR.') {
      builder.branch(
        convert(this.truth(left), 'word'),
        '.NE.',
        convert(this.truth(right), 'word'),
        whenTrue,
        whenFalse,
      );
    } else {
      const second = builder.block();
      this.branch(left, operator === '.AND.' ? second : whenTrue, operator === '.AND.' ? whenFalse : second);
      builder.start(second);
      this.branch(right, whenTrue, whenFalse);
    }
  }

  private compare(left: Value, relation: Relation, right: Value, whenTrue: Block, whenFalse: Block): void {
    const { builder } = this;
    if (left.type !== 'complex') {
      builder.branch(left, relation, right, whenTrue, whenFalse);
      return;
    }
    const [one, other, second] = [builder.reusable(left), builder.reusable(right), builder.block()];
    builder.branch(
      realPart(one),
      '.EQ.',
      realPart(other),
      second,
      relation === '.EQ.' ? whenFalse : whenTrue,
    );
    builder.start(second);
    builder.branch(imaginaryPart(one), relation, imaginaryPart(other), whenTrue, whenFalse);
  }

  private operandsOf(
    expression: Typed,
    operator: string | undefined,
    operands: readonly Value[],
  ): readonly Value[] {
    return this.options.optimize ? operands : checkOverflow(expression, operator, operands, this.builder);
  }

  private converted(expression: Typed & { readonly operand: Typed }): Value {
    const { operand, type } = expression;
    const given = this.value(operand);
    const narrows = operand.type === LONG && type === SHORT;
    const [value = given] = narrows ? this.operandsOf(expression, undefined, [given]) : [];
    return convert(value, type.representation);
  }

  private negated(expression: Typed & { readonly operand: Typed }): Value {
    const given = this.value(expression.operand);
    const [, value = given] = this.operandsOf(expression, '-', [zero(given.type), given]);
    return negate(value, this.builder);
  }

  private binary(expression: TypedOf<'binary'>): Value {
    const { operator, left, right } = expression;
    const given = [this.value(left), this.value(right)] as const;
    const [first = given[0], second = given[1]] = this.operandsOf(expression, operator, given);
    if (operator === '.AND.') return and(first, second);
    if (operator === '.OR.' || operator === '.XOR.')
      return operation(operator === '.OR.' ? 'or' : 'xor', first, second);
    if (isRelation(operator)) throw new Error('A relation is logical.');
    return arithmetic(operator, first, second, this.builder);
  }

  private intrinsic({ intrinsic, arguments: given, type }: TypedOf<'intrinsic'>): Value {
    if (intrinsic.operation !== 'random')
      return intrinsicValue(
        intrinsic,
        given.map((each) => this.value(each)),
        type.representation,
        this.builder,
      );
    const seeds = given
      .filter((each) => this.isVariable(each))
      .filter((each) => each.type.base === 'INTEGER');
    return random(
      seeds.length === given.length ? seeds.map((each) => this.variable(each)) : [],
      this.builder,
    );
  }

  private formula({ formula, arguments: given }: TypedOf<'formula'>): Value {
    const values = given.map((each) => this.builder.reusable(this.value(each)));
    for (const [at, parameter] of formula.parameters.entries())
      this.parameters.set(parameter, values[at] ?? integer(0));
    return this.value(formula.value);
  }
}
