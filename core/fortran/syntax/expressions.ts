// Expressions, by recursive descent. Each function is named after the rule above it.
import { Fault, laterFortran, replacing, spanning } from '../diagnostics';
import type { Scanner } from './scanner';
import type { BinaryOperator, Expression, ListItem, LoopControl } from './tree';

/** The point in `1.EQ.J` belongs to the operator. */
export const NUMBER = /(?:\d+\.(?![A-Z]+\.)\d*|\.\d+|\d+)(?:[ED][-+]?\d+)?/y;
const COMPLEX = /\([-+]?[\d.]+(?:[ED][-+]?\d+)?,[-+]?[\d.]+(?:[ED][-+]?\d+)?\)/y;
export const HEXADECIMAL = /\d+Z[\dA-F]+/y;
export const OCTAL = /"[0-7]+/y;
const RELATION = /\.(?:LT|LE|EQ|NE|GE|GT)\./y;
const LATER_OPERATOR = /\.N?EQV\.|[=/<>]=|[<>]|\/\//y;
const OLDER_OPERATORS: Readonly<Partial<Record<string, string>>> = {
  '<': '.LT.',
  '<=': '.LE.',
  '==': '.EQ.',
  '/=': '.NE.',
  '>=': '.GE.',
  '>': '.GT.',
  '.NEQV.': '.XOR.',
};
const OPERATORS = {
  xor: /\.XOR\./y,
  or: /\.OR\./y,
  and: /\.AND\./y,
  sum: /[-+]/y,
  term: /\*(?!\*)|\/(?![/=])/y,
};

function joined(operator: string, left: Expression, right: Expression, scanner: Scanner): Expression {
  scanner.countOperation();
  return {
    kind: 'binary',
    operator: operator as BinaryOperator,
    left,
    right,
    range: spanning(left.range, right.range),
  };
}

/** Operands with operators of one precedence between them, grouped from the left. */
function series(
  scanner: Scanner,
  operators: RegExp,
  operand: (scanner: Scanner) => Expression,
  first = operand,
): Expression {
  let left = first(scanner);
  for (let operator = scanner.match(operators); operator; operator = scanner.match(operators)) {
    if (operator === '.XOR.') scanner.extension(scanner.at - operator.length, operator);
    left = joined(operator, left, operand(scanner), scanner);
  }
  return left;
}

function prefixed(
  scanner: Scanner,
  operators: readonly ('+' | '-' | '.NOT.')[],
  operand: (scanner: Scanner) => Expression,
): Expression | undefined {
  const start = scanner.at;
  const operator = operators.find((each) => scanner.take(each));
  if (!operator) return undefined;
  scanner.countOperation();
  return { kind: 'unary', operator, operand: operand(scanner), range: scanner.from(start) };
}

// expression = disjunction (".XOR." disjunction)*
export function expression(scanner: Scanner): Expression {
  const result = series(scanner, OPERATORS.xor, disjunction);
  const start = scanner.at;
  const later = scanner.match(LATER_OPERATOR);
  if (later === undefined) return result;
  const advice =
    later === '//'
      ? ''
      : later.startsWith('.')
        ? 'Use .XOR. and .NOT.'
        : 'Use .LT., .LE., .EQ., .NE., .GE. or .GT.';
  const [range, older] = [scanner.from(start), OLDER_OPERATORS[later]];
  throw new Fault(
    range,
    laterFortran(`The operator ${later}`, advice),
    older === undefined ? undefined : [replacing(range, older)],
  );
}

// disjunction = conjunction (".OR." conjunction)*
const disjunction = (scanner: Scanner): Expression => series(scanner, OPERATORS.or, conjunction);

// conjunction = negation (".AND." negation)*
const conjunction = (scanner: Scanner): Expression => series(scanner, OPERATORS.and, negation);

// negation = ".NOT." negation | relation
const negation = (scanner: Scanner): Expression =>
  prefixed(scanner, ['.NOT.'], negation) ?? relation(scanner);

// relation = sum (relational-operator sum)?
function relation(scanner: Scanner): Expression {
  const left = sum(scanner);
  const operator = scanner.match(RELATION);
  return operator ? joined(operator, left, sum(scanner), scanner) : left;
}

// sum = ("+" | "-")? term (("+" | "-") term)*
const sum = (scanner: Scanner): Expression =>
  series(scanner, OPERATORS.sum, term, () => prefixed(scanner, ['+', '-'], term) ?? term(scanner));

// term = factor (("*" | "/") factor)*
const term = (scanner: Scanner): Expression => series(scanner, OPERATORS.term, factor);

// factor = ("+" | "-") factor | primary ("**" factor)?
function factor(scanner: Scanner): Expression {
  const start = scanner.at;
  const signed = prefixed(scanner, ['+', '-'], factor);
  if (signed) scanner.extension(start, 'A sign after an operator');
  if (signed) return signed;
  const base = primary(scanner);
  if (!scanner.take('**')) return base;
  scanner.countOperation();
  const exponent = factor(scanner);
  return { kind: 'binary', operator: '**', left: base, right: exponent, range: scanner.from(start) };
}

// primary = constant | reference | "(" expression ")"
function primary(scanner: Scanner): Expression {
  const start = scanner.at;
  const value = constant(scanner);
  if (value) return value;
  if (!scanner.sees('(')) return reference(scanner, 'a value');
  const operand = scanner.parenthesised(() => expression(scanner));
  return { kind: 'unary', operator: '()', operand, range: scanner.from(start) };
}

// reference = name ("(" (argument ("," argument)*)? ")")?
export function reference(scanner: Scanner, what = 'a variable'): Expression {
  const start = scanner.at;
  const name = scanner.name(what);
  if (!scanner.sees('(')) return { kind: 'name', name, range: name.range };
  const given = scanner.parenthesised(() => (scanner.sees(')') ? [] : scanner.list(() => argument(scanner))));
  return { kind: 'apply', name, arguments: given, range: scanner.from(start) };
}

// argument = ("*" | "&" | "$") label | expression
function argument(scanner: Scanner): Expression {
  const start = scanner.at;
  if (scanner.match(/[*&$](?=\d)/y)) {
    const label = scanner.label();
    scanner.extension(start, 'An alternate return');
    return { kind: 'label', label, range: scanner.from(start) };
  }
  const value = scanner.sees(':') ? undefined : expression(scanner);
  if (value && !scanner.sees(':')) return value;
  throw new Fault(scanner.from(scanner.at), laterFortran('A range with ":"', 'Subscripts start at 1.'));
}

// signed-constant = ("+" | "-")? constant
export function signedConstant(scanner: Scanner): Expression {
  const unsigned = () => {
    const value = constant(scanner);
    if (!value) throw scanner.expected('a constant');
    return value;
  };
  // Tables of constants are as long as they need to be.
  scanner.operations = 0;
  return prefixed(scanner, ['+', '-'], unsigned) ?? unsigned();
}

// constant = text | logical | hexadecimal | octal | number | "(" signed-constant "," signed-constant ")"
function constant(scanner: Scanner): Expression | undefined {
  const start = scanner.at;
  const text = scanner.text()?.text;
  if (text === '') throw new Fault(scanner.from(start), 'Text has at least one character.');
  if (text !== undefined) return { kind: 'text', text, range: scanner.from(start) };
  const truth = scanner.match(/\.(?:TRUE|FALSE)\./y);
  if (truth) return { kind: 'logical', value: truth === '.TRUE.', range: scanner.from(start) };
  if (scanner.sees(COMPLEX)) {
    const { operations } = scanner;
    const [real, imaginary] = scanner.parenthesised(() => scanner.list(() => signedConstant(scanner)));
    scanner.operations = operations;
    return real && imaginary && { kind: 'complex', real, imaginary, range: scanner.from(start) };
  }
  return bits(scanner) ?? number(scanner);
}

// hexadecimal = count "Z" digits      octal = '"' digits
function bits(scanner: Scanner): Expression | undefined {
  const start = scanner.at;
  const written = scanner.match(HEXADECIMAL) ?? scanner.match(OCTAL);
  if (written === undefined) return undefined;
  const [count, digits] = written.split('Z');
  const range = scanner.from(start);
  scanner.extension(start, digits ? 'A hexadecimal constant' : 'An octal constant');
  if (digits && digits.length !== Number(count))
    throw new Fault(range, `The count before Z is ${count}, but ${digits.length} hexadecimal digits follow.`);
  const value = digits ? parseInt(digits, 16) : parseInt(written.slice(1), 8);
  if (value >= 2 ** 48) throw new Fault(range, 'This constant has more than 48 bits.');
  return { kind: 'bits', value, range };
}

function number(scanner: Scanner): Expression | undefined {
  const start = scanner.at;
  const written = scanner.match(NUMBER);
  if (written === undefined) return undefined;
  const range = scanner.from(start);
  if (/^\d+$/.test(written)) return { kind: 'integer', value: Number(written), range };
  return { kind: 'real', text: written.replace('D', 'E'), isDouble: written.includes('D'), range };
}

// loop-control = name "=" expression "," expression ("," expression)?
export function loopControl(scanner: Scanner): LoopControl<Expression> {
  const name = scanner.name('the variable of the loop');
  scanner.expect('=');
  const start = expression(scanner);
  scanner.expect(',');
  const limit = expression(scanner);
  const step = scanner.take(',') ? expression(scanner) : undefined;
  return { variable: { kind: 'name', name, range: name.range }, start, limit, step };
}

const CONTROL = /[A-Z][A-Z\d$_]*=/y;

// list = item ("," item)*      item = "(" list ("," loop-control)? ")" | value
export function itemList(scanner: Scanner, value: (scanner: Scanner) => Expression): ListItem<Expression>[] {
  const items: ListItem<Expression>[][] = [];
  do {
    if (items.length > 0 && scanner.sees(CONTROL)) break;
    const close = scanner.sees('(') && !scanner.sees(COMPLEX) ? scanner.find(')', scanner.at + 1) : -1;
    // A parenthesis that an operator follows begins an expression.
    const isList =
      close >= 0 &&
      (/^[,)]?$/.test(scanner.code.charAt(close + 1)) || scanner.find('=', scanner.at + 1) >= 0);
    items.push(
      isList
        ? scanner.parenthesised(() => {
            const inner = itemList(scanner, value);
            return scanner.sees(CONTROL) ? [{ items: inner, control: loopControl(scanner) }] : inner;
          })
        : [{ value: value(scanner) }],
    );
  } while (scanner.take(','));
  return items.flat();
}
