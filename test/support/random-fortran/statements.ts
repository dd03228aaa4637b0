// Random statements. Each has its `lines`, and a function `run` that executes it on the host. That gives the number
// of the statement that it jumps to, if it jumps.
import { converted } from './arithmetic';
import { Expressions, NUMERIC_TYPES } from './expressions';

/** The variables of DO loops, and the counts of loops made with GO TO, by depth. */
export const COUNTERS = ['I1', 'I2', 'I3'];

export const scalar = (name, type, value?) => ({ name, type, bounds: [], place: { cells: [value], at: 0 } });

export function sequence(statements) {
  const run = () => {
    for (let at = 0; at < statements.length; at++) {
      const target = statements[at].run();
      if (target === undefined) continue;
      at = statements.findIndex(({ label }) => label === target);
      if (at < 0) return target;
    }
    return undefined;
  };
  return { lines: statements.flatMap(({ lines }) => lines), run };
}

const numbered = (label) => ({ label, lines: [`${label} CONTINUE`], run: () => undefined });

/** The statements of one program unit. `scope.subroutines` are those that it may call. */
export class Statements {
  readonly expressions: Expressions;
  private lastLabel = 0;

  constructor(
    private readonly random,
    private readonly scope,
  ) {
    this.expressions = new Expressions(random, scope);
  }

  /** `exits` are the statements further on to which it may jump. */
  any(depth, exits = []) {
    const compound = this.scope.counters.length < COUNTERS.length ? ['doLoop', 'doLoop', 'goToLoop'] : [];
    const kinds = ['simple', 'simple', 'logicalIf', ...(depth > 0 ? ['choice', ...compound] : [])];
    return this[this.random.oneOf(kinds)](depth - 1, exits);
  }

  block(depth, exits = []) {
    return sequence(Array.from({ length: 1 + this.random.below(3) }, () => this.any(depth, exits)));
  }

  private simple() {
    const callee = this.random() < 0.15 && this.random.oneOf(this.scope.subroutines);
    return callee ? this.call(callee) : this.assignment();
  }

  private assignment() {
    const { random, expressions } = this;
    const type = random.oneOf(['word', 'word', 'word', 'real', 'logical', ...NUMERIC_TYPES]);
    const target = expressions.reference(type, false);
    const from = type !== 'logical' && random() < 0.15 ? random.oneOf(NUMERIC_TYPES) : type;
    const value = expressions.of(from);
    const adds = type === 'word' && from === type && random() < 0.3;
    const run = () => {
      const [{ cells, at }, result] = [target.place(), value.value()];
      cells[at] = type === 'logical' ? result : converted(result + (adds ? cells[at] : 0), from, type);
    };
    return { lines: [`${target.text} = ${adds ? `${target.text} + ` : ''}${value.text}`], run };
  }

  /** The arguments may be one another, or be in COMMON. */
  private call({ name, dummies, body }) {
    const { random, expressions, scope } = this;
    const given = dummies.map(({ type, bounds }) => {
      if (bounds.length === 0) return expressions.reference(type, false);
      const fits = (each) => each.type === type && `${each.bounds}` === `${bounds}`;
      const array = random.oneOf(scope.variables.filter(fits));
      return { text: array.name, place: () => array.place };
    });
    const run = () => {
      for (const [at, place] of given.map((each) => each.place()).entries()) dummies[at].place = place;
      body.run();
    };
    return { lines: [`CALL ${name}(${given.map(({ text }) => text)},4)`], run };
  }

  private logicalIf(_, exits) {
    const condition = this.expressions.of('logical', 1 + this.random.below(2));
    const exit = this.random() < 0.4 && this.random.oneOf(exits);
    const inner = exit ? { lines: [`GO TO ${exit}`], run: () => exit } : this.simple();
    return {
      lines: [`IF (${condition.text}) ${inner.lines[0]}`],
      run: () => (condition.value() ? inner.run() : undefined),
    };
  }

  /** An arithmetic IF, or a computed or an assigned GO TO. Each of its blocks runs on into the next. */
  private choice(depth, exits) {
    const { random, expressions } = this;
    const labels = [0, 1, 2].map(() => ++this.lastLabel);
    const targets = labels.map(() => random.oneOf([...labels, ...exits]));
    const number = expressions.of(random.oneOf(NUMERIC_TYPES));
    const [index, condition] = [expressions.of('word'), expressions.of('logical', 1)];
    const head = random.oneOf([
      { lines: [`IF (${number.text}) ${targets}`], run: () => targets[1 + Math.sign(number.value())] },
      { lines: [`GO TO (${targets}), MOD(${index.text},5)`], run: () => targets[(index.value() % 5) - 1] },
      {
        lines: [
          `ASSIGN ${targets[0]} TO JUMP`,
          `IF (${condition.text}) ASSIGN ${targets[1]} TO JUMP`,
          `GO TO JUMP, (${targets})`,
        ],
        run: () => targets[Number(condition.value())],
      },
    ]);
    const blocks = labels.flatMap((label, at) => [
      this.block(at === 0 ? 0 : depth, [...labels.slice(at + 1), ...exits]),
      numbered(label),
    ]);
    return sequence([head, ...blocks]);
  }

  private loopBody(depth, exits, low, high) {
    const { counters } = this.scope;
    const counter = { ...scalar(COUNTERS[counters.length], 'word'), low, high };
    const [end, after] = [++this.lastLabel, ++this.lastLabel];
    counters.push(counter);
    const body = sequence([this.block(depth, [end, after, ...exits]), numbered(end)]);
    counters.pop();
    return { name: counter.name, cells: counter.place.cells, body, end, after };
  }

  private doLoop(depth, exits) {
    const { random, expressions } = this;
    const low = random.oneOf([1, 1, 1, 0, 2, -2, 32760]);
    const high = low + random.oneOf([3, 3, 7]);
    const step = random.oneOf([1, 1, 1, 2, 3, -1, -2]);
    const [start, farthest] = step > 0 ? [low, high] : [high, low];
    const varying = expressions.of('word', 1);
    const limit = random.oneOf([
      { text: farthest, value: () => farthest },
      { text: `${low}+IAND(${varying.text},3)`, value: () => low + (varying.value() & 3) },
      { text: `MAX0(MIN0(${varying.text},${high}),${low})`, value: () => clamped(varying.value()) },
    ]);
    const clamped = (value) => Math.max(Math.min(value, high), low);
    const { name, cells, body, end, after } = this.loopBody(depth, exits, low, high);
    const run = () => {
      const last = limit.value();
      cells[0] = start;
      do {
        const target = body.run();
        if (target !== undefined) return target;
      } while (((cells[0] += step) - last) * step <= 0);
      return undefined;
    };
    const lines = [`DO ${end} ${name} = ${start},${limit.text},${step}`, ...body.lines];
    return sequence([{ lines, run }, numbered(after)]);
  }

  private goToLoop(depth, exits) {
    const [top, trips] = [++this.lastLabel, 2 + this.random.below(3)];
    const { name, cells, body, after } = this.loopBody(depth, exits, 1, trips);
    return sequence([
      { lines: [`${name} = 1`], run: () => void (cells[0] = 1) },
      numbered(top),
      body,
      {
        lines: [`${name} = ${name} + 1`, `IF (${name} .LE. ${trips}) GO TO ${top}`],
        run: () => (++cells[0] <= trips ? top : undefined),
      },
      numbered(after),
    ]);
  }
}
