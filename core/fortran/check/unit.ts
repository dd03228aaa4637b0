// Checks one program unit: its declarations first, then its other statements in order, and last its storage and DATA.
import { Fault, type Reporter, spanning } from '../diagnostics';
import { MAX_DATA_VALUES } from '../limits';
import type { FortranOptions } from '../options';
import type { Action, Expression, ExpressionOf, Heading, ProgramUnit, Statement } from '../syntax/tree';
import type { CheckedStatement, CheckedUnit, Entry } from './checked';
import { type DataBudget, DataInitialiser } from './data';
import { declareAll } from './declarations';
import { ExpressionChecker } from './expressions';
import { isDeclaration, LabelTable, LoopNest } from './labels';
import { ActionChecker } from './statements';
import { equate, finishAreas, layOutCommons } from './storage';
import { SymbolTable } from './symbols';

class UnitChecker {
  readonly statements: CheckedStatement[] = [];
  readonly expressions: ExpressionChecker;
  readonly loops: LoopNest;
  readonly actions: ActionChecker;
  private readonly labels: LabelTable;
  private hasExecutable = false;

  constructor(
    private readonly unit: ProgramUnit,
    private readonly table: SymbolTable,
  ) {
    const { heading, statements } = unit;
    const hasAlternateReturns = [heading, ...statements].some(
      ({ body }) => 'dummies' in body && body.dummies.includes(undefined),
    );
    this.expressions = new ExpressionChecker(table);
    this.labels = new LabelTable(statements, table.reporter);
    this.loops = new LoopNest(table.reporter);
    this.actions = new ActionChecker(table, this.expressions, this.labels, this.loops, {
      kind: heading.body.kind,
      hasAlternateReturns,
    });
    this.statements.push({ range: heading.range, body: this.entry(heading.body) });
    for (const statement of statements) {
      table.reporter.attempt(() => {
        this.check(statement);
      });
      this.expressions.endStatement();
      this.loops.pass(statement);
    }
  }

  private entry({ kind, name, dummies }: Heading): Entry {
    const { table } = this;
    const symbol = name && kind !== 'program' && kind !== 'block data' ? table.named(name) : undefined;
    return { kind: 'entry', symbol, dummies: dummies.map((dummy) => dummy && table.named(dummy)) };
  }

  private check(statement: Statement): void {
    const { label, range, body } = statement;
    const { reporter } = this.table;
    if (body.kind === 'entry') {
      if (this.loops.isInLoop) throw new Fault(range, 'An ENTRY cannot lie inside a DO loop.');
      this.statements.push({ range, body: this.entry(body) });
    }
    if (body.kind === 'faulty' || isDeclaration(statement)) {
      if (this.hasExecutable && !['faulty', 'format', 'data', 'entry'].includes(body.kind))
        reporter.extension(range, 'A declaration after an executable statement');
      return;
    }
    if (body.kind === 'assignment' && body.target.kind === 'apply' && this.isFormula(body.target)) {
      this.defineFormula(body.target, body.value);
      return;
    }
    this.hasExecutable = true;
    if (this.unit.heading.body.kind === 'block data' && body.kind !== 'end')
      throw new Fault(range, 'BLOCK DATA has no executable statements.');
    const action = this.actions.check(body as Action<Expression>);
    if (action.kind === 'do' && this.labels.has(action.end)) this.loops.begin(action, label);
    this.statements.push({ label, range, body: action });
  }

  private isFormula({ name, arguments: given }: ExpressionOf<'apply'>): boolean {
    const symbol = this.table.named(name);
    const mayBeOne = symbol.dimensions.length === 0 && !symbol.isDummy && !this.table.doubtful.has(name.text);
    return !this.hasExecutable && mayBeOne && given.every(({ kind }) => kind === 'name');
  }

  private defineFormula({ name, arguments: given }: ExpressionOf<'apply'>, expression: Expression): void {
    const { table, expressions } = this;
    const symbol = table.inRole(name, 'statement function');
    if (symbol.formula)
      throw new Fault(
        name.range,
        `The statement function ${name.text} is defined already. If it is an array, give it a DIMENSION.`,
      );
    const parameters = given.flatMap((each) =>
      each.kind === 'name' ? { ...table.fresh(each.name), role: 'variable' as const } : [],
    );
    table.parameters = new Map(parameters.map((each) => [each.name, each]));
    try {
      if (table.parameters.size < parameters.length)
        throw new Fault(name.range, `${name.text} has two dummy arguments of one name.`);
      symbol.formula = {
        parameters,
        value: expressions.assigned(expression, symbol.type),
        size: expressions.size,
      };
    } finally {
      if (!symbol.formula) table.doubtful.add(name.text);
      table.parameters = new Map();
    }
  }
}

function checkUnit(unit: ProgramUnit, table: SymbolTable, budget: DataBudget): CheckedUnit {
  const { reporter } = table;
  const bodies = unit.statements.map(({ body }) => body);
  const attemptEach = <Item>(items: readonly Item[], work: (item: Item) => void) => {
    for (const item of items)
      reporter.attempt(() => {
        work(item);
      });
  };
  layOutCommons(declareAll(unit, table));
  attemptEach(
    bodies.filter((body) => body.kind === 'equivalence').flatMap(({ groups }) => groups),
    (group) => {
      equate(group, table);
    },
  );
  const { statements, expressions, actions, loops } = new UnitChecker(unit, table);
  const data = bodies
    .filter((body) => body.kind === 'data' || body.kind === 'declare')
    .flatMap((body) => body.data);
  const claim = (items: (typeof data)[number]['items']): void => {
    for (const item of items) {
      if (!('value' in item)) claim(item.items);
      else if ('name' in item.value) table.named(item.value.name).role ??= 'variable';
    }
  };
  // A variable that only DATA mentions needs its words too.
  for (const { items } of data) claim(items);
  const areas = finishAreas(table);
  const initialiser = new DataInitialiser(table, budget);
  attemptEach(data, (group) => {
    initialiser.initialise(group);
  });
  const { heading } = unit;
  return {
    kind: heading.body.kind,
    name: heading.body.name?.text,
    range: spanning(heading.range, statements.at(-1)?.range ?? heading.range),
    statements,
    symbols: table.symbols,
    types: table,
    areas,
    formats: new Map(
      unit.statements.flatMap(({ label, body }) =>
        label && body.kind === 'format' ? [[label.value, body.text]] : [],
      ),
    ),
    assigned: [...actions.assigned],
    irregularLoops: loops.irregular,
    references: expressions.calls.references,
  };
}

/** Gives the checker for the units of one source. `routines` has the name of each routine in the program. */
export function unitChecker(
  options: FortranOptions,
  routines: ReadonlySet<string>,
  reporter: Reporter,
): (unit: ProgramUnit) => CheckedUnit {
  const budget = { room: MAX_DATA_VALUES };
  return (unit) => checkUnit(unit, new SymbolTable(options, reporter, routines), budget);
}

/** All the units of a source, as far as the limit on errors. */
export function checkUnits(
  units: readonly ProgramUnit[],
  options: FortranOptions,
  routines: ReadonlySet<string>,
  reporter: Reporter,
): CheckedUnit[] {
  const check = unitChecker(options, routines, reporter);
  return units.flatMap((unit) => (reporter.isFull ? [] : check(unit)));
}
