// Decides what a call means: a statement function, a routine of the library, or an external routine. A routine of
// the user's own always wins over the library's of the same name.
import { Fault, laterFortran, type Range, replacing } from '../diagnostics';
import {
  adapterName,
  GENERIC_CONVERSIONS,
  type Intrinsic,
  INTRINSICS,
  LATER_FUNCTIONS,
} from '../library/intrinsics';
import { LIBRARY_SUBROUTINES, type LibrarySubroutine, type ParameterKind } from '../library/subroutines';
import type { Expression, ExpressionOf, Name } from '../syntax/tree';
import { converted, isWholeArray, type Typed, type TypedOf } from './checked';
import type { ExpressionChecker } from './expressions';
import type { FortranSymbol, SymbolTable } from './symbols';
import { BYTE, REAL, SHORT, widerOf } from './types';

const SUBROUTINES = new Map(LIBRARY_SUBROUTINES.map((each) => [each.name, each]));

const counted = (count: number) => `${count} argument${count === 1 ? '' : 's'}`;

/** What each kind of parameter of a library subroutine takes, in words and as a test. */
const PARAMETERS: Readonly<Record<ParameterKind, readonly [string, (given: Typed) => boolean]>> = {
  integer: ['an integer', ({ type, kind }) => type.base === 'INTEGER' && kind !== 'procedure'],
  'integer-out': ['an integer variable', ({ type, kind }) => type.base === 'INTEGER' && kind === 'variable'],
  integers: ['an INTEGER*2 array', ({ type, kind }) => type === SHORT && kind === 'variable'],
  real: ['a REAL value', ({ type, kind }) => type === REAL && kind !== 'procedure'],
  'real-out': ['a REAL variable', ({ type, kind }) => type === REAL && kind === 'variable'],
  reals: ['a REAL array', ({ type, kind }) => type === REAL && kind === 'variable'],
  text: ['text', ({ kind }) => kind !== 'procedure'],
  external: ['a name that is declared EXTERNAL', ({ kind }) => kind === 'procedure'],
};

export class CallChecker {
  readonly references: (TypedOf<'call'> | TypedOf<'procedure'>)[] = [];

  constructor(
    private readonly table: SymbolTable,
    private readonly expressions: ExpressionChecker,
  ) {}

  functionCall({ name, arguments: given, range }: ExpressionOf<'apply'>): Typed {
    const { table, expressions } = this;
    const { formula, type, role, isEntry } = table.named(name);
    if (formula) {
      const { parameters, size } = formula;
      if (given.length !== parameters.length)
        throw new Fault(range, `${name.text} takes ${counted(parameters.length)}, not ${given.length}.`);
      expressions.grow(size, range);
      const values = given.map((each, at) => expressions.assigned(each, parameters[at]?.type ?? type));
      return { kind: 'formula', formula, arguments: values, type, range };
    }
    if (isEntry) throw table.fault(name, `${name.text} cannot call itself: FORTRAN IV has no recursion.`);
    if (role === 'variable') throw table.fault(name, `${name.text} is a variable, and has no DIMENSION.`);
    if (role === 'statement function' || table.doubtful.has(name.text))
      throw table.fault(name, `${name.text} cannot use itself.`);
    const symbol = table.inRole(name, 'function');
    const intrinsic = this.intrinsicFor(symbol);
    if (intrinsic) return this.intrinsicCall(intrinsic, name, given, range);
    const advice = LATER_FUNCTIONS[name.text];
    if (advice !== undefined && !this.isUsers(symbol) && !symbol.isExternal)
      throw new Fault(
        name.range,
        laterFortran(`The function ${name.text}`, advice),
        advice.includes('(')
          ? undefined
          : advice.match(/\b[A-Z\d]+\b/g)?.map((each) => replacing(name.range, each)),
      );
    return this.noted({
      kind: 'call',
      symbol,
      arguments: given.map((each) => this.argument(each, false)),
      type,
      range,
    });
  }

  /** Gives nothing for the library's EXIT, which is a STOP. */
  subroutineCall(name: Name, given: readonly Expression[], range: Range): TypedOf<'call'> | undefined {
    const { table } = this;
    const symbol = table.inRole(name, 'subroutine');
    if (symbol.isEntry)
      throw table.fault(name, `${name.text} cannot call itself: FORTRAN IV has no recursion.`);
    const values = given.map((each) => this.argument(each, true));
    const call = { kind: 'call', symbol, arguments: values, type: SHORT, range } as const;
    // EXTERNAL is how a separately compiled unit says that it means the user's routine.
    const isOwn = this.isUsers(symbol) || symbol.isExternal;
    const library = isOwn ? undefined : SUBROUTINES.get(name.text);
    if (!library && (isOwn || name.text !== 'EXIT')) return this.noted(call);
    table.reporter.extension(name.range, `The subroutine ${name.text}`);
    if (library && !library.ignoresArguments) this.checkLibraryCall(library, values, range);
    return library && { ...call, library, arguments: library.ignoresArguments ? [] : values };
  }

  private isUsers({ name, isDummy }: FortranSymbol): boolean {
    return isDummy === true || this.table.routines.has(name);
  }

  private intrinsicFor(symbol: FortranSymbol): Intrinsic | undefined {
    return this.isUsers(symbol) ? undefined : INTRINSICS.get(symbol.name);
  }

  private noted<Reference extends TypedOf<'call' | 'procedure'>>(reference: Reference): Reference {
    if (!reference.symbol.isDummy) this.references.push(reference);
    return reference;
  }

  private argument(expression: Expression, mayBeLabel: boolean): Typed {
    const { table } = this;
    const { range } = expression;
    if (expression.kind === 'label' && mayBeLabel) return { ...expression, type: SHORT };
    if (expression.kind === 'text') return { ...expression, type: table.plain.INTEGER };
    const symbol = expression.kind === 'name' ? table.named(expression.name) : undefined;
    if (!symbol || !(symbol.isExternal ?? (symbol.isDummy && (symbol.role ?? 'variable') !== 'variable')))
      return this.expressions.item(expression);
    const intrinsic = this.intrinsicFor(symbol);
    return this.noted({
      kind: 'procedure',
      symbol,
      routine: intrinsic ? adapterName(intrinsic) : symbol.name,
      type: symbol.type,
      range,
    });
  }

  private intrinsicCall(
    intrinsic: Intrinsic,
    written: Name,
    given: readonly Expression[],
    range: Range,
  ): Typed {
    const { table, expressions } = this;
    const { name, operation, takes, count, gives } = intrinsic;
    if (intrinsic.isExtension) table.reporter.extension(range, `The function ${name}`);
    const most = operation === 'max' || operation === 'min' ? Infinity : operation === 'random' ? 2 : count;
    const least = operation === 'random' ? 0 : GENERIC_CONVERSIONS.has(name) ? 1 : count;
    if (given.length < least || given.length > most)
      throw new Fault(
        range,
        `${name} takes ${most === count ? '' : most === Infinity ? 'at least ' : 'at most '}${counted(Math.min(most, 2))}, not ${given.length}.`,
      );
    const values = given.map((each) => expressions.value(each));
    const wrong =
      operation === 'random'
        ? undefined
        : values.find(({ type }) => type.base !== takes && !(type === BYTE && takes === 'INTEGER'));
    if ((wrong ?? values.length < count) && GENERIC_CONVERSIONS.has(name))
      return this.genericConversion(intrinsic, values, range);
    if (wrong) {
      const fitting = [...INTRINSICS.values()].find(
        (each) =>
          each.operation === operation &&
          each.takes === wrong.type.base &&
          (each.gives === gives) === (operation === 'convert'),
      );
      const advice = fitting
        ? ` Use ${fitting.name}.`
        : takes === 'REAL' && wrong.type.base === 'INTEGER'
          ? ' Convert it with FLOAT.'
          : '';
      throw new Fault(
        wrong.range,
        `${name} takes ${takes}, but this is ${wrong.type.base}.${advice}`,
        fitting && [replacing(written.range, fitting.name)],
      );
    }
    const widest = (operation === 'shift' ? values.slice(0, 1) : values).reduce(
      (type, value) => widerOf(type, value.type),
      SHORT,
    );
    const type = gives === 'INTEGER' && takes === 'INTEGER' ? widest : table.plain[gives];
    return { kind: 'intrinsic', intrinsic, arguments: values, type, range };
  }

  private genericConversion(intrinsic: Intrinsic, given: readonly Typed[], range: Range): Typed {
    const { reporter, plain } = this.table;
    const type = plain[intrinsic.gives];
    const values = given.map((each) => this.expressions.numeric(each));
    const [only, second] = values;
    reporter.extension(range, `${intrinsic.name} of this type`);
    return only && !second
      ? { kind: 'copy', operand: converted(only, type), type, range }
      : { kind: 'intrinsic', intrinsic, arguments: values.map((each) => converted(each, REAL)), type, range };
  }

  private checkLibraryCall(
    { name, parameters }: LibrarySubroutine,
    values: readonly Typed[],
    range: Range,
  ): void {
    const usage = `${name}(${parameters.map((each) => each.name).join(',')})`;
    if (values.length !== parameters.length)
      throw new Fault(
        range,
        `The library's ${usage} takes ${counted(parameters.length)}, not ${values.length}. For a routine of your own, declare ${name} EXTERNAL.`,
      );
    for (const [at, { name: parameter, kind }] of parameters.entries()) {
      const [value, [wanted, fits]] = [values[at], PARAMETERS[kind]];
      const isMisplaced =
        value?.kind === 'label' ||
        (kind !== 'text' && value?.kind === 'text') ||
        (value && kind === 'integer' && isWholeArray(value));
      if (value && (isMisplaced || !fits(value)))
        throw new Fault(value.range, `In ${usage}, ${parameter} is ${wanted}.`);
    }
  }
}
