// The headings of program units, and the statements that declare. Each is entered after its keyword.
import { Fault, laterFortran, replacing } from '../diagnostics';
import { expression, itemList, reference, signedConstant } from './expressions';
import type { Scanner } from './scanner';
import type {
  BaseType,
  CommonList,
  DataGroup,
  Declaration,
  Declarator,
  Expression,
  Heading,
  TypeName,
} from './tree';

export const TYPE_KEYWORD = /INTEGER|LOGICAL|REAL|DOUBLEPRECISION|COMPLEX/y;
const FUNCTION_HEADING = /FUNCTION[A-Z][A-Z\d$_]*(?:\*\d+)?\((?:[A-Z][A-Z\d$_,]*)?\)$/y;
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

// length = ("*" digits)?
function withLength(type: TypeName, scanner: Scanner): TypeName {
  const start = scanner.at;
  if (!scanner.take('*')) return type;
  const bytes = scanner.number();
  if (bytes === undefined) throw scanner.expected('a length in bytes');
  scanner.extension(start, 'A length after "*"');
  return { ...type, bytes, range: scanner.from(start) };
}

// type = ("INTEGER" | "LOGICAL" | "REAL" | "DOUBLE PRECISION" | "COMPLEX") length
function typeName(scanner: Scanner): TypeName {
  const start = scanner.at;
  const keyword = scanner.match(TYPE_KEYWORD);
  if (keyword === undefined) throw scanner.expected('a type');
  return withLength(
    { base: keyword.replace('DOUBLE', 'DOUBLE ') as BaseType, range: scanner.from(start) },
    scanner,
  );
}

// heading = name length ("(" (dummy ("," dummy)*)? ")")?      dummy = name | "*"
export function heading(kind: Heading['kind'], scanner: Scanner, given?: TypeName): Heading {
  if (kind === 'block data' && scanner.atEnd) return { kind, dummies: [] };
  const name = scanner.name();
  const type = given && withLength(given, scanner);
  // Some machines listed a program's files here.
  if (kind === 'program' && scanner.sees('(')) scanner.at = scanner.code.length;
  const dummy = () => {
    if (kind === 'function' || !scanner.match(/[*$&]/y)) return scanner.name('the name of a dummy argument');
    scanner.extension(scanner.at - 1, 'An alternate return');
    return undefined;
  };
  const dummies = scanner.sees('(')
    ? scanner.parenthesised(() => (scanner.sees(')') ? [] : scanner.list(dummy)))
    : [];
  return { kind, name, type, dummies };
}

// dimensions = "(" expression ("," expression)* ")"
function dimensions(scanner: Scanner): Expression[] | undefined {
  const bound = () => {
    const start = scanner.at;
    if (scanner.take('*')) {
      const range = scanner.from(start);
      throw new Fault(range, laterFortran('A bound of "*"', 'Write 1.'), [replacing(range, '1')]);
    }
    const value = expression(scanner);
    if (scanner.take(':'))
      throw new Fault(scanner.from(start), laterFortran('A lower bound', 'Subscripts start at 1.'));
    return value;
  };
  return scanner.sees('(') ? scanner.parenthesised(() => scanner.list(bound)) : undefined;
}

// declarator = name dimensions?
const declarator = (scanner: Scanner): Declarator => ({
  name: scanner.name(),
  dimensions: dimensions(scanner),
});

// type-statement = type "FUNCTION" heading | type entity ("," entity)*      entity = name length dimensions? length values?
export function typeStatement(scanner: Scanner, mayBeHeading: boolean): Declaration {
  const common = typeName(scanner);
  if (mayBeHeading && scanner.sees(FUNCTION_HEADING) && scanner.take('FUNCTION'))
    return heading('function', scanner, common);
  if (scanner.take('::')) {
    const range = scanner.from(scanner.at - 2);
    throw new Fault(range, laterFortran('"::"', 'Leave it out.'), [replacing(range, '', 'Leave out "::"')]);
  }
  const data: DataGroup[] = [];
  const declarators = scanner.list(() => {
    const name = scanner.name();
    const early = withLength(common, scanner);
    const entity = { name, dimensions: dimensions(scanner), type: withLength(early, scanner) };
    if (scanner.sees('/')) {
      scanner.extension(scanner.at, 'A value in a type statement');
      data.push({ items: [{ value: { kind: 'name', name, range: name.range } }], values: values(scanner) });
    }
    return entity;
  });
  return { kind: 'declare', declarators, data };
}

// dimension = name dimensions ("," name dimensions)*
export function dimension(scanner: Scanner): Declaration {
  const declarators = scanner.list(() => {
    const array = declarator(scanner);
    if (!array.dimensions) throw scanner.expected(`the bounds of ${array.name.text} in parentheses`);
    return array;
  });
  return { kind: 'declare', declarators, data: [] };
}

// common = (("/" name? "/")? declarator ("," declarator)* ","?)+
export function common(scanner: Scanner): Declaration {
  const blocks: CommonList[] = [];
  do {
    const hasSlash = scanner.take('/');
    const name = hasSlash && !scanner.sees('/') ? scanner.name('the name of a block') : undefined;
    if (hasSlash) scanner.expect('/');
    const members = [declarator(scanner)];
    while (scanner.take(',') && !scanner.sees('/')) members.push(declarator(scanner));
    blocks.push({ name, members });
  } while (scanner.sees('/'));
  return { kind: 'common', blocks };
}

// equivalence = group ("," group)*      group = "(" reference ("," reference)+ ")"
export function equivalence(scanner: Scanner): Declaration {
  const group = () => {
    const members = scanner.list(() => reference(scanner));
    if (members.length < 2) throw scanner.expected('"," and another variable');
    return members;
  };
  return { kind: 'equivalence', groups: scanner.list(() => scanner.parenthesised(group)) };
}

// implicit = type "(" letters ("," letters)* ")" ("," ...)*      letters = letter ("-" letter)?
export function implicit(scanner: Scanner): Declaration {
  if (scanner.take('NONE')) throw new Fault(scanner.from(0), laterFortran('IMPLICIT NONE'));
  if (scanner.take('CHARACTER')) throw new Fault(scanner.from(0), laterFortran('CHARACTER'));
  const letters = () => {
    const start = scanner.at;
    const [first, last = first] = scanner.match(/[A-Z](?:-[A-Z])?/y)?.split('-') ?? [];
    if (first === undefined || last === undefined) throw scanner.expected('a letter');
    if (last < first) throw new Fault(scanner.from(start), `Write the letters in order: ${last}-${first}.`);
    return ALPHABET.slice(ALPHABET.indexOf(first), ALPHABET.indexOf(last) + 1);
  };
  const rule = () => ({
    type: typeName(scanner),
    letters: scanner.parenthesised(() => scanner.list(letters)).join(''),
  });
  return { kind: 'implicit', rules: scanner.list(rule) };
}

// values = "/" value ("," value)* "/"      value = (count "*")? signed-constant
function values(scanner: Scanner): DataGroup['values'] {
  scanner.expect('/');
  const list = scanner.list(() => {
    const start = scanner.at;
    const count = Number(scanner.match(/\d+\*/y)?.slice(0, -1) ?? 1);
    if (count === 0) throw new Fault(scanner.from(start), 'A repeat count is at least 1.');
    return { count, value: signedConstant(scanner) };
  });
  scanner.expect('/');
  return list;
}

// data = list values (","? list values)*
export function data(scanner: Scanner): Declaration {
  const groups: DataGroup[] = [];
  do groups.push({ items: itemList(scanner, reference), values: values(scanner) });
  while (scanner.take(',') || !scanner.atEnd);
  return { kind: 'data', data: groups };
}
