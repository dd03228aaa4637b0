// A unit's statement numbers, and the nesting of its DO loops.
import { Fault, placeText, type Reporter } from '../diagnostics';
import { MAX_LOOP_DEPTH } from '../limits';
import type { Action, Label, Statement } from '../syntax/tree';
import type { Typed } from './checked';
import type { FortranSymbol } from './symbols';

const DECLARATIONS = new Set([
  'declare',
  'common',
  'equivalence',
  'external',
  'implicit',
  'data',
  'format',
  'entry',
]);

export const isDeclaration = ({ body }: Statement): boolean => DECLARATIONS.has(body.kind);

export class LabelTable {
  private readonly statements = new Map<number, Statement>();

  constructor(
    statements: readonly Statement[],
    private readonly reporter: Reporter,
  ) {
    for (const statement of statements) {
      const { label } = statement;
      const earlier = label && this.statements.get(label.value)?.label;
      if (earlier)
        reporter.error(
          label.range,
          `The number ${label.value} is on ${placeText(earlier.range, label.range)} already.`,
        );
      else if (label) this.statements.set(label.value, statement);
      else if (statement.body.kind === 'format')
        reporter.error(statement.range, 'A FORMAT needs a statement number in columns 1 to 5.');
    }
  }

  check(label: Label, use: 'jump' | 'format'): void {
    const statement = this.statements.get(label.value);
    const kind = statement?.body.kind;
    if (!statement)
      this.reporter.error(label.range, `No statement of this program unit has the number ${label.value}.`, [
        {
          kind: 'append',
          title: `Add ${label.value} ${use === 'jump' ? 'CONTINUE' : 'FORMAT'} below`,
          range: label.range,
          label: label.value,
          text: use === 'jump' ? 'CONTINUE' : 'FORMAT (1X)',
        },
      ]);
    else if (use === 'jump' && isDeclaration(statement))
      this.reporter.error(
        label.range,
        `Statement ${label.value} is ${kind === 'format' ? 'a FORMAT' : 'a declaration'}, which cannot be executed.`,
      );
    else if (use === 'format' && kind !== 'format' && kind !== 'faulty')
      this.reporter.error(label.range, `Statement ${label.value} is not a FORMAT.`);
  }

  has(label: Label): boolean {
    const statement = this.statements.get(label.value);
    return statement !== undefined && !isDeclaration(statement);
  }
}

type Loop = Extract<Action<Typed>, { kind: 'do' }>;

export class LoopNest {
  /** The loops whose ranges assign to their variables. */
  readonly irregular = new Set<Action<Typed>>();
  private readonly open: Loop[] = [];
  private readonly passed = new Set<number>();

  constructor(private readonly reporter: Reporter) {}

  get isInLoop(): boolean {
    return this.open.length > 0;
  }

  /** `own` is the number of the DO statement itself. */
  begin(loop: Loop, own: Label | undefined): void {
    const { end } = loop;
    if (this.passed.has(end.value) || own?.value === end.value)
      throw new Fault(end.range, `Statement ${end.value} must come after its DO.`);
    if (this.open.length === MAX_LOOP_DEPTH)
      throw new Fault(end.range, `DO loops nest at most ${MAX_LOOP_DEPTH} deep.`);
    this.open.push(loop);
  }

  noteAssignment(symbol: FortranSymbol, { range }: Typed): void {
    for (const loop of this.open) {
      const { variable } = loop.control;
      if (variable.kind !== 'variable' || variable.symbol !== symbol) continue;
      this.irregular.add(loop);
      const place = placeText(variable.range, range);
      this.reporter.warning(
        range,
        `This changes ${symbol.name} inside the DO loop (${place}) that counts with it.`,
        'doubtfulFortran',
      );
    }
  }

  /** Call after each statement. */
  pass({ label, body }: Statement): void {
    if (!label) return;
    this.passed.add(label.value);
    const outermost = this.open.findIndex(({ end }) => end.value === label.value);
    if (outermost < 0) return;
    const unended = this.open.splice(outermost).find(({ end }) => end.value !== label.value);
    if (body.kind === 'do' || body.kind === 'end')
      this.reporter.error(
        label.range,
        `A DO loop cannot end on ${body.kind === 'do' ? 'a DO' : 'END'}. End it on a CONTINUE.`,
      );
    else if (unended)
      this.reporter.error(
        unended.end.range,
        `This loop must end within the one around it, which ends at statement ${label.value}.`,
      );
  }
}
