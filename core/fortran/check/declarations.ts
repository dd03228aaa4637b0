// Enters a unit's declarations in its symbol table. They may come in any order, and even after executable statements.
import { Fault, placeText } from '../diagnostics';
import { MAX_DIMENSIONS } from '../limits';
import type { Declarator, Expression, Heading, Name, ProgramUnit, StatementBody } from '../syntax/tree';
import { integerValue } from './constants';
import type { FortranSymbol, SymbolTable } from './symbols';
import { typeNamed } from './types';

class Declarer {
  /** The members of each common block, in order. */
  readonly commons = new Map<string, FortranSymbol[]>();
  private readonly adjustable: { readonly array: Name; readonly bound: Name }[] = [];

  constructor(
    private readonly table: SymbolTable,
    private readonly unit: Heading,
  ) {}

  /** These decide the types of the names that the others mention. */
  declareFirst(body: StatementBody): void {
    const { table } = this;
    if (body.kind === 'faulty') for (const name of body.names) table.doubtful.add(name);
    if (body.kind !== 'implicit') return;
    this.each(body.rules, ({ type, letters }) => {
      const named = typeNamed(type, table.plain);
      for (const letter of letters) {
        if ((table.implicit.get(letter) ?? named) !== named)
          throw new Fault(type.range, `IMPLICIT has given the letter ${letter} a type already.`);
        table.implicit.set(letter, named);
      }
    });
  }

  declare(body: StatementBody): void {
    const { table } = this;
    switch (body.kind) {
      case 'subroutine':
      case 'function':
      case 'entry':
        this.entry(body);
        break;
      case 'declare':
        this.each(body.declarators, (declarator) => {
          this.declarator(declarator);
        });
        break;
      case 'common':
        for (const { name, members } of body.blocks)
          this.each(members, (member) => {
            this.commonMember(name?.text ?? '', member);
          });
        break;
      case 'external':
        this.each(body.names, (name) => {
          const symbol = table.named(name);
          if (symbol.role === 'variable')
            throw table.fault(name, `${name.text} is a variable, so it cannot be EXTERNAL.`);
          symbol.isExternal = true;
        });
        break;
      default:
    }
  }

  /** Only now is it known which names are dummy arguments, and what types they have. */
  checkAdjustableArrays(): void {
    const { table } = this;
    this.each(this.adjustable, ({ array, bound }) => {
      const symbol = table.named(bound);
      if (!table.named(array).isDummy)
        throw table.fault(bound, `${array.text} is not a dummy argument, so its bounds must be constants.`);
      if (
        symbol.type.base !== 'INTEGER' ||
        symbol.dimensions.length > 0 ||
        !(symbol.isDummy ?? symbol.isInCommon)
      )
        throw table.fault(
          bound,
          `A bound of ${array.text} must be a constant, or an integer that is a dummy argument or in COMMON.`,
        );
      if (symbol.isInCommon) table.reporter.extension(bound.range, 'A bound in COMMON');
    });
  }

  private each<Item>(items: readonly Item[], work: (item: Item) => void): void {
    for (const item of items)
      this.table.reporter.attempt(() => {
        work(item);
      });
  }

  private entry({ name, type, dummies }: Heading): void {
    const { table } = this;
    if (!name) return;
    this.each([name], () => {
      if (this.unit.kind !== 'subroutine' && this.unit.kind !== 'function')
        throw new Fault(name.range, 'ENTRY belongs in a subroutine or a function.');
      const symbol = table.inRole(name, this.unit.kind === 'function' ? 'variable' : 'subroutine');
      if (symbol.isDummy)
        throw table.fault(name, `${name.text} is a dummy argument, so it cannot name an entry.`);
      symbol.isEntry = true;
      this.declarator({ name, type });
    });
    const seen = new Set<string>();
    this.each(dummies, (dummy) => {
      if (!dummy) return;
      const symbol = table.named(dummy);
      if (seen.has(dummy.text) || symbol.isEntry)
        throw new Fault(dummy.range, `${dummy.text} is in this heading twice.`);
      if (symbol.isInCommon)
        throw table.fault(dummy, `${dummy.text} is in COMMON, so it cannot be a dummy argument.`);
      seen.add(dummy.text);
      symbol.isDummy = true;
    });
  }

  private declarator({ name, type, dimensions }: Declarator): void {
    const { table } = this;
    const symbol = table.named(name);
    if (type) {
      const named = typeNamed(type, table.plain);
      if (symbol.typedAt && symbol.type !== named)
        throw table.fault(
          name,
          `${name.text} is ${symbol.type.name} already (${placeText(symbol.typedAt, name.range)}).`,
        );
      [symbol.type, symbol.typedAt] = [named, name.range];
    }
    if (!dimensions) return;
    table.inRole(name, 'variable');
    if (symbol.isEntry)
      throw table.fault(name, `${name.text} is the result of a function, so it cannot be an array.`);
    if (symbol.dimensions.length > 0) throw table.fault(name, `${name.text} has its bounds already.`);
    if (dimensions.length > MAX_DIMENSIONS)
      table.reporter.error(name.range, `An array has at most ${MAX_DIMENSIONS} dimensions.`);
    else if (dimensions.length > 3) table.reporter.extension(name.range, 'A fourth dimension');
    symbol.dimensions = dimensions.map((bound) => table.reporter.attempt(() => this.bound(name, bound)) ?? 1);
  }

  private bound(array: Name, bound: Expression): number | FortranSymbol {
    if (bound.kind === 'name') {
      this.adjustable.push({ array, bound: bound.name });
      return this.table.inRole(bound.name, 'variable');
    }
    const value = integerValue(bound);
    if (bound.kind !== 'integer') this.table.reporter.extension(bound.range, 'An expression as a bound');
    if (value < 1) throw new Fault(bound.range, 'A bound is at least 1.');
    return value;
  }

  private commonMember(block: string, declarator: Declarator): void {
    const { table, commons } = this;
    const { name } = declarator;
    const symbol = table.inRole(name, 'variable');
    this.declarator(declarator);
    if (symbol.isInCommon) throw table.fault(name, `${name.text} is in COMMON already.`);
    if (symbol.isDummy ?? symbol.isEntry)
      throw table.fault(
        name,
        `${name.text} is ${symbol.isDummy ? 'a dummy argument' : 'the result'}, so it cannot be in COMMON.`,
      );
    symbol.isInCommon = true;
    if (!commons.get(block)?.push(symbol)) commons.set(block, [symbol]);
  }
}

/** Gives the members of each common block. */
export function declareAll(
  { heading, statements }: ProgramUnit,
  table: SymbolTable,
): ReadonlyMap<string, readonly FortranSymbol[]> {
  const declarer = new Declarer(table, heading.body);
  for (const { body } of statements) declarer.declareFirst(body);
  for (const { body } of [heading, ...statements]) declarer.declare(body);
  declarer.checkAdjustableArrays();
  return declarer.commons;
}
