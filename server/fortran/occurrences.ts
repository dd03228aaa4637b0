// Every name and statement number that is written in a program unit, with what it stands for and what is done with it.
import type { FortranSymbol } from '../../core/fortran/check/symbols';
import type { Range } from '../../core/fortran/diagnostics';
import { INTRINSICS } from '../../core/fortran/library/intrinsics';
import type { Label, Name, Statement } from '../../core/fortran/syntax/tree';
import { type Access, AccessFinder } from './accesses';
import { statementsOf, type Unit } from './checked-sources';
import { inlinePartsOf } from './inline-assembly';
import { ASSERTION_USAGES, LIBRARY_SUBROUTINE_NAMED } from './library';

export interface Entity {
  /** A formula is a statement function, and a title is the name of a main program or of BLOCK DATA. */
  readonly kind: 'variable' | 'formula' | 'routine' | 'library' | 'common' | 'label' | 'title';
  /** In upper case, or the digits of a statement number. */
  readonly name: string;
  readonly symbol?: FortranSymbol;
  /** It is the dummy argument of a statement function. */
  readonly isParameter?: boolean;
  /** Entities of different units that have the same key are one thing. */
  readonly key?: string;
}

export interface Occurrence {
  readonly entity: Entity;
  readonly range: Range;
  readonly access: Access;
  readonly statement: Statement;
  readonly unit: Unit;
}

/** The same for all the occurrences of one thing in a program. */
export const identityOf = ({ entity }: Occurrence): Entity | string => entity.key ?? entity;

function kindOf(
  name: string,
  symbol: FortranSymbol | undefined,
  { routines, isInTests }: Unit,
): Entity['kind'] {
  const { role, isDummy, isEntry, isExternal } = symbol ?? {};
  if (isEntry) return 'routine';
  if (role === 'statement function') return 'formula';
  // Only a statement that has an error, or an implied DO in DATA, leaves a name without a symbol.
  const isProcedure = symbol ? role === 'function' || role === 'subroutine' || isExternal : true;
  if (isDummy || !isProcedure) return 'variable';
  if (routines.has(name)) return 'routine';
  if (isInTests && role !== 'function' && ASSERTION_USAGES.has(name)) return 'library';
  const isLibrarySubroutine = role !== 'function' && !isExternal && LIBRARY_SUBROUTINE_NAMED.has(name);
  if (isLibrarySubroutine || (role !== 'subroutine' && INTRINSICS.has(name))) return 'library';
  return symbol ? 'routine' : 'variable';
}

class Indexer {
  readonly occurrences: Occurrence[] = [];
  private readonly entities = new Map<string | number, Entity>();
  private readonly finder: AccessFinder;

  constructor(private readonly unit: Unit) {
    this.finder = new AccessFinder(unit.checked.symbols, ({ text }) => {
      const { kind, symbol } = this.named(text);
      return kind === 'formula' || (kind === 'library' && symbol?.role === 'function' && text !== 'RAN');
    });
    for (const statement of statementsOf(unit)) this.index(statement);
  }

  private named(name: string): Entity {
    const known = this.entities.get(name);
    if (known) return known;
    const symbol = this.unit.checked.symbols.get(name);
    const kind = kindOf(name, symbol, this.unit);
    const block = symbol?.isInCommon ? symbol.area?.common : undefined;
    const inCommon = block === undefined ? undefined : `${name} at ${symbol?.offset ?? 0} in /${block}/`;
    const entity = {
      kind,
      name,
      symbol,
      key: kind === 'routine' || kind === 'library' ? `${kind} ${name}` : inCommon,
    };
    this.entities.set(name, entity);
    return entity;
  }

  private numbered({ value }: Label): Entity {
    const entity = this.entities.get(value) ?? { kind: 'label', name: `${value}` };
    this.entities.set(value, entity);
    return entity;
  }

  private add(entity: Entity, { range }: Name | Label, access: Access, statement: Statement): void {
    this.occurrences.push({ entity, range, access, statement, unit: this.unit });
  }

  private index(statement: Statement): void {
    const { label, body, words = [] } = statement;
    if (label) this.add(this.numbered(label), label, 'define', statement);
    if (body.kind === 'inline')
      this.indexAssembly(
        body.lines.flatMap((line) => inlinePartsOf(line).terms),
        statement,
      );
    this.finder.visit(body);
    const parameters = this.parametersOf(statement);
    for (const { term } of words) {
      if ('value' in term) {
        this.add(this.numbered(term), term, 'read', statement);
        continue;
      }
      const { text: name } = term;
      const access = this.finder.accesses.get(term) ?? 'read';
      if (access === 'block')
        this.add({ kind: 'common', name, key: `common ${name}` }, term, access, statement);
      else if (body.kind === 'program' || body.kind === 'block data')
        this.add({ kind: 'title', name }, term, access, statement);
      else this.add(parameters?.get(name) ?? this.named(name), term, access, statement);
    }
  }

  /** Those of the statement function that the statement defines, if it does. */
  private parametersOf({ body }: Statement): Map<string, Entity> | undefined {
    if (body.kind !== 'assignment' || body.target.kind !== 'apply') return undefined;
    const { name, arguments: given } = body.target;
    const { kind, symbol: own } = this.named(name.text);
    if (kind !== 'formula') return undefined;
    const names = given.flatMap((each) => (each.kind === 'name' ? each.name : []));
    for (const defined of [name, ...names]) this.finder.accesses.set(defined, 'define');
    return new Map(
      names.map(({ text }, at) => [
        text,
        { kind: 'variable', name: text, symbol: own?.formula?.parameters[at], isParameter: true },
      ]),
    );
  }

  private indexAssembly(terms: readonly (Name | Label)[], statement: Statement): void {
    const { checked, routines } = this.unit;
    for (const term of terms) {
      if ('value' in term) {
        this.add(this.numbered(term), term, 'read', statement);
        continue;
      }
      const symbol = checked.symbols.get(term.text);
      if (symbol?.role === 'variable' || symbol?.isDummy)
        this.add(this.named(term.text), term, 'pass', statement);
      else if (routines.has(term.text))
        this.add({ kind: 'routine', name: term.text, key: `routine ${term.text}` }, term, 'read', statement);
    }
  }
}

const indexes = new WeakMap<Unit, readonly Occurrence[]>();

/** In the order of the source. */
export function occurrencesIn(unit: Unit): readonly Occurrence[] {
  const occurrences = indexes.get(unit) ?? new Indexer(unit).occurrences;
  indexes.set(unit, occurrences);
  return occurrences;
}
