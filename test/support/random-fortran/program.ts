// A seeded random FORTRAN program, with the values that it must print. Each statement of the main program is run on
// the host as it is made, and is left out if its meaning is undefined.
import { seeded } from '../../software/random';
import { cards } from '../fortran';
import { converted, isFloat, Undefined } from './arithmetic';
import { Expressions, NUMERIC_TYPES } from './expressions';
import { scalar, sequence, Statements } from './statements';

const TYPES = {
  word: { keyword: 'INTEGER*2', field: 'I7' },
  long: { keyword: 'INTEGER*4', field: 'I12' },
  real: { keyword: 'REAL', field: 'E16.8' },
  double: { keyword: 'DOUBLE PRECISION', field: 'E21.13' },
  logical: { keyword: 'LOGICAL', field: 'L2' },
};
const EVERY_TYPE = Object.keys(TYPES).map((type) => [type, []]);
const ARRAYS = [
  ['word', [8]],
  ['word', [4, 4]],
  ['long', [8]],
  ['real', [8]],
  ['real', [4, 4]],
  ['double', [8]],
];

const declaration = ({ name, type, bounds }, given = bounds) =>
  `${TYPES[type].keyword} ${name}${given.length > 0 ? `(${given})` : ''}`;
const namesOf = (variables) => variables.map(({ name }) => name).join();

class Generator {
  private readonly random;
  /** The cells of every variable, so that a statement can be undone. */
  private readonly storage = [];
  private readonly common;
  private readonly functions = [];
  private readonly subroutines = [];
  private readonly subprograms = [];
  private count = 0;

  constructor(seed) {
    this.random = seeded(seed);
    this.common = this.variables([...EVERY_TYPE, ...ARRAYS]);
    this.subprograms.push('BLOCK DATA', ...this.commonLines, ...this.common.map(({ data }) => data), 'END');
    for (const type of ['word', 'real', this.random.oneOf(NUMERIC_TYPES)]) this.addFunction(type);
    for (let count = 0; count < 3; count++) this.addSubroutine();
  }

  private get commonLines() {
    return [...this.common.map((each) => declaration(each)), `COMMON /SHARED/ ${namesOf(this.common)}`];
  }

  private variables(shapes) {
    const expressions = new Expressions(this.random, undefined);
    return shapes.map(([type, bounds]) => {
      const name = `${type[0].toUpperCase()}V${++this.count}`;
      const length = bounds.reduce((product, bound) => product * bound, 1);
      const constants = Array.from({ length }, () => expressions.constant(type));
      const cells = constants.map(({ value }) => value());
      this.storage.push(cells);
      const data = `DATA ${name}/${constants.map(({ text }) => text.replace(/[()]/g, ''))}/`;
      return { name, type, bounds, place: { cells, at: 0 }, data };
    });
  }

  private scopeOf(variables) {
    const { functions, subroutines } = this;
    return { variables, counters: [], functions: [...functions], subroutines: [...subroutines] };
  }

  /** A function's result from its arguments, and from the variables that it sees. */
  private formula(type, variables) {
    const parameters = [type, this.random.oneOf(NUMERIC_TYPES)];
    const dummies = parameters.map((each) => scalar(`P${++this.count}`, each));
    const scope = this.scopeOf([...variables, ...dummies, ...dummies]);
    const { text, value } = new Expressions(this.random, scope).of(type, 2);
    const apply = (...values) => {
      for (const [at, each] of values.entries()) dummies[at].place.cells[0] = each;
      return value();
    };
    return { name: `F${++this.count}`, type, bounds: [], parameters, dummies, text, apply };
  }

  private addFunction(type) {
    const formula = this.formula(type, this.common);
    const { name, dummies, text } = formula;
    this.subprograms.push(
      `${TYPES[type].keyword} FUNCTION ${name}(${namesOf(dummies)})`,
      ...[...dummies, ...this.functions].map((each) => declaration(each)),
      ...this.commonLines,
      `${name} = ${text}`,
      'END',
    );
    this.functions.push(formula);
  }

  /** The declarations and the scope of a unit with variables of its own, an EQUIVALENCE and a statement function. */
  private unit(dummies) {
    const { random, common } = this;
    const own = this.variables([ARRAYS[0], ['word', []], ['word', []], random.oneOf(ARRAYS), ...EVERY_TYPE]);
    const [array] = own;
    const overlay = { ...scalar(`WV${++this.count}`, 'word'), place: { ...array.place, at: 2 } };
    const variables = [...own, ...own, overlay, ...dummies, ...dummies, ...common];
    const formula = this.formula(random.oneOf(NUMERIC_TYPES), variables);
    const scope = this.scopeOf(variables);
    scope.functions.push(formula);
    const lines = [
      ...[...own, overlay, ...this.functions, formula, ...formula.dummies].map((each) => declaration(each)),
      ...dummies.map((each) => declaration(each, each.bounds.length === 2 ? ['N', 'N'] : each.bounds)),
      ...this.commonLines,
      `EQUIVALENCE (${overlay.name},${array.name}(3))`,
      ...own.map(({ data }) => data),
      `${formula.name}(${namesOf(formula.dummies)}) = ${formula.text}`,
    ];
    return { own, lines, statements: new Statements(random, scope) };
  }

  private addSubroutine() {
    const { random } = this;
    const name = `S${++this.count}`;
    const dummies = this.variables([['word', []], random.oneOf(EVERY_TYPE), random.oneOf(ARRAYS)]);
    const { lines, statements } = this.unit(dummies);
    // A body that is undefined even now would seldom be called.
    const body = this.defined(() => sequence([statements.block(2), statements.block(1)]), false);
    this.subprograms.push(`SUBROUTINE ${name}(${namesOf(dummies)},N)`, ...lines, ...body.lines, 'END');
    this.subroutines.push({ name, dummies, body });
  }

  /** The first statement from `make` that has a meaning. */
  private defined(make, keepsEffects = true) {
    for (;;) {
      const [statement, saved] = [make(), this.storage.map((cells) => [...cells])];
      const undo = () => this.storage.forEach((cells, at) => Object.assign(cells, saved[at]));
      try {
        statement.run();
        if (!keepsEffects) undo();
        return statement;
      } catch (error) {
        if (!(error instanceof Undefined)) throw error;
        undo();
      }
    }
  }

  main() {
    const { own, lines, statements } = this.unit([]);
    const body = Array.from({ length: 20 }, () => this.defined(() => statements.any(3)));
    const printed = [...own, ...this.common];
    const source = [
      ...lines,
      ...body.flatMap((each) => each.lines),
      ...printed.map(({ name, type }) => `WRITE (6,'(1X,${TYPES[type].field})') ${name}`),
      'END',
      ...this.subprograms,
    ];
    const expected = printed.flatMap(({ name, type, place }) =>
      place.cells.map((value, at) => ({ name: `${name}(${at + 1})`, type, value })),
    );
    return { source: cards(source.join('\n')), expected };
  }
}

/** `expected` has each value that the program prints, one to a line. */
export const randomProgram = (seed) => new Generator(seed).main();

/** A printed value. A float has enough digits to tell it from its neighbours. */
export function readValue(line, type) {
  if (type === 'logical') return line.trim() === 'T';
  return isFloat(type) ? converted(Number(line), type, type) : Number(line);
}
