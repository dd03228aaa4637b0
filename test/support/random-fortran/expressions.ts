// Random expressions. Each has its FORTRAN `text`, and a function `value` that works it out on the host.
import { converted, definedIf, isFloat, operate, wrapped } from './arithmetic';

/** From the narrowest to the widest. */
export const NUMERIC_TYPES = ['word', 'long', 'real', 'double'];

const BY_TYPE = {
  abs: { word: 'IABS', long: 'IABS', real: 'ABS', double: 'DABS' },
  max: { word: 'MAX0', long: 'MAX0', real: 'AMAX1', double: 'DMAX1' },
  min: { word: 'MIN0', long: 'MIN0', real: 'AMIN1', double: 'DMIN1' },
  sign: { word: 'ISIGN', long: 'ISIGN', real: 'SIGN', double: 'DSIGN' },
  dim: { word: 'IDIM', long: 'IDIM', real: 'DIM', double: 'DDIM' },
};
const CONVERSIONS = {
  word: { real: 'IFIX', double: 'IDINT' },
  real: { word: 'FLOAT', long: 'FLOAT', double: 'SNGL' },
  double: { word: 'DFLOAT', long: 'DFLOAT', real: 'DBLE' },
};
const RELATIONS = {
  LT: (a, b) => a < b,
  LE: (a, b) => a <= b,
  EQ: (a, b) => a === b,
  NE: (a, b) => a !== b,
  GE: (a, b) => a >= b,
  GT: (a, b) => a > b,
};
const WORD_CONSTANTS = [0, 1, 1, 1, 2, 2, 3, 4, 5, 7, 8, 10, 16, 100, 255, 256, 1000, 16384, 32767];

export const constant = (type, text, value) => ({ type, text, value: () => value });
const applied = (type, text, operands, work) => ({
  type,
  text,
  value: () => work(...operands.map((operand) => operand.value())),
});
const called = (type, name, operands, work) =>
  applied(type, `${name}(${operands.map(({ text }) => text)})`, operands, work);
const negative = (type, value) => (isFloat(type) ? 0 - value : wrapped(type, -value));
const absolute = (type, value) => (value < 0 ? negative(type, value) : value);
const widerOf = (one, other) => NUMERIC_TYPES.findLast((type) => type === one.type || type === other.type);

/**
 * A scope has `variables`, `counters` and `functions`. A variable's `place` is its first element: an array of
 * `cells` and an index `at`. A counter is the variable of a DO loop that is running, from `low` to `high`.
 */
export class Expressions {
  constructor(
    private readonly random,
    readonly scope,
  ) {}

  of(type, depth = this.random.below(4)) {
    const { random } = this;
    if (depth <= 0) return random() < 0.25 ? this.constant(type) : this.reference(type);
    if (type === 'logical') return this.condition(depth);
    const kind = random.oneOf([
      'binary',
      'binary',
      'binary',
      'binary',
      'intrinsic',
      'bits',
      'change',
      'call',
    ]);
    return this[kind](type, depth - 1) ?? this.binary(type, depth - 1);
  }

  constant(type) {
    const { random } = this;
    if (type === 'logical')
      return random() < 0.5 ? constant(type, '.TRUE.', true) : constant(type, '.FALSE.', false);
    const size = {
      word: () => random.oneOf(WORD_CONSTANTS),
      long: () => 40000 + random.below(2 ** (8 + random.below(23))),
      real: () => random.below(80) / 8,
      double: () => random.below(800) / 64,
    }[type]();
    const digits = isFloat(type) ? size.toFixed(6).replace(/0+$/, '') : `${size}`;
    const text = type === 'double' ? `${digits}D0` : digits;
    return random() < 0.25 ? constant(type, `(-${text})`, 0 - size) : constant(type, text, size);
  }

  /** A variable or an element, with its `place`. */
  reference(type, mayBeCounter = true) {
    const { random, scope } = this;
    const counters = type === 'word' && mayBeCounter ? scope.counters : [];
    const variable = random.oneOf([...scope.variables.filter((each) => each.type === type), ...counters]);
    const subscripts = variable.bounds.map((bound) => this.subscript(bound));
    const place = () => {
      const index = subscripts.reduceRight((sum, subscript, at) => {
        const [value, bound] = [subscript.value(), variable.bounds[at]];
        definedIf(value >= 1 && value <= bound);
        return sum * bound + value - 1;
      }, 0);
      return { cells: variable.place.cells, at: variable.place.at + index };
    };
    const value = () => {
      const { cells, at } = place();
      return cells[at];
    };
    const list = subscripts.length > 0 ? `(${subscripts.map(({ text }) => text)})` : '';
    return { type, text: variable.name + list, value, place };
  }

  private subscript(bound) {
    const { random, scope } = this;
    const counter = random.oneOf(scope.counters.filter(({ low, high }) => high - low < bound));
    if (counter && random() < 0.8) {
      const { name, low, high } = counter;
      const mayDouble = 2 * (high - low) < bound && 2 * high <= 32767;
      const scale = random.oneOf([1, 1, -1, mayDouble ? 2 : 1]);
      const least = Math.min(scale * low, scale * high);
      const offset = 1 - least + random.below(bound - Math.abs(scale) * (high - low));
      const text =
        { 1: name, 2: `2*${name}`, '-1': `-${name}` }[scale] + (offset < 0 ? offset : `+${offset}`);
      return { text, value: () => scale * counter.place.cells[0] + offset };
    }
    const fixed = 1 + random.below(bound);
    if (random() < 0.6) return constant('word', `${fixed}`, fixed);
    const inner = this.of('word', random.below(2));
    return applied('word', `IAND(${inner.text},3)+1`, [inner], (value) => (value & 3) + 1);
  }

  private binary(type, depth) {
    const { random } = this;
    const operator = random.oneOf([...'+++--**/']);
    const narrower = random() < 0.2 ? NUMERIC_TYPES[random.below(NUMERIC_TYPES.indexOf(type) + 1)] : type;
    const operands = [this.of(type, depth), this.of(narrower, random.below(depth + 1))];
    if (operator !== '/' && random() < 0.5) operands.reverse();
    const [left, right] = operands;
    return applied(type, `(${left.text}${operator}${right.text})`, operands, (a, b) =>
      operate(type, operator, converted(a, left.type, type), converted(b, right.type, type)),
    );
  }

  private intrinsic(type, depth) {
    const name = this.random.oneOf(Object.keys(BY_TYPE));
    const count = name === 'abs' ? 1 : name.startsWith('m') ? 2 + this.random.below(2) : 2;
    const operands = Array.from({ length: count }, () => this.of(type, depth));
    const work = {
      abs: (a) => absolute(type, a),
      max: Math.max,
      min: Math.min,
      sign: (a, b) => (b < 0 ? negative(type, absolute(type, a)) : absolute(type, a)),
      dim: (a, b) => (a > b ? operate(type, '-', a, b) : 0),
    }[name];
    return called(type, BY_TYPE[name][type], operands, work);
  }

  private bits(type, depth) {
    const { random } = this;
    const [left, right] = [this.of(type, depth), this.of(type, random.below(depth + 1))];
    if (isFloat(type)) return applied(type, `${left.text}**2`, [left], (a) => operate(type, '*', a, a));
    const places = random.below(33) - 16;
    const unsigned = (a) => (type === 'word' ? a & 0xffff : a >>> 0);
    const remainder = (a, b) => {
      definedIf(b !== 0);
      return (a % b) + 0;
    };
    const [name, operands, work] = random.oneOf([
      ['MOD', [left, right], remainder],
      ['IAND', [left, right], (a, b) => a & b],
      ['IOR', [left, right], (a, b) => a | b],
      ['IEOR', [left, right], (a, b) => a ^ b],
      ['NOT', [left], (a) => ~a],
      [
        'ISHFT',
        [left, constant('word', `${places}`, places)],
        (a) => wrapped(type, places < 0 ? unsigned(a) >>> -places : a << places),
      ],
    ]);
    return called(type, name, operands, work);
  }

  /** Of sign or of type. */
  private change(type, depth) {
    const from = this.random.oneOf(NUMERIC_TYPES);
    const name = CONVERSIONS[type]?.[from];
    const operand = this.of(name ? from : type, depth);
    return name
      ? called(type, name, [operand], (a) => converted(a, from, type))
      : applied(type, `(-${operand.text})`, [operand], (a) => negative(type, a));
  }

  private call(type, depth) {
    const callee = this.random.oneOf(this.scope.functions.filter((each) => each.type === type));
    const operands = callee?.parameters.map((parameter) => this.of(parameter, depth));
    return callee && called(type, callee.name, operands, callee.apply);
  }

  private condition(depth) {
    const { random } = this;
    if (random() < 0.7) {
      const type = random.oneOf(['word', ...NUMERIC_TYPES]);
      const left = this.of(type, depth - 1);
      const right = this.of(random() < 0.8 ? type : 'word', random.below(depth));
      const [relation, wider] = [random.oneOf(Object.keys(RELATIONS)), widerOf(left, right)];
      return applied('logical', `(${left.text} .${relation}. ${right.text})`, [left, right], (a, b) =>
        RELATIONS[relation](converted(a, left.type, wider), converted(b, right.type, wider)),
      );
    }
    const [left, right] = [this.of('logical', depth - 1), this.of('logical', depth - 1)];
    const [text, work] = random.oneOf([
      [`(${left.text} .AND. ${right.text})`, (a, b) => a && b],
      [`(${left.text} .OR. ${right.text})`, (a, b) => a || b],
      [`(${left.text} .XOR. ${right.text})`, (a, b) => a !== b],
      [`(.NOT. ${left.text})`, (a) => !a],
    ]);
    return applied('logical', text, [left, right], work);
  }
}
