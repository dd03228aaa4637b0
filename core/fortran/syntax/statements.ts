// One statement. No word is reserved, so it is first told from an assignment by its shape, and only then by its keyword.
import { slipsBetween } from '../../assembler/spelling';
import { Fault, laterFortran, replacing } from '../diagnostics';
import {
  common,
  data,
  dimension,
  equivalence,
  heading,
  implicit,
  TYPE_KEYWORD,
  typeStatement,
} from './declarations';
import { expression, loopControl, reference } from './expressions';
import { format } from './format';
import { defineFile, encode, find, positioning, shortTransfer, transfer, Unit } from './input-output';
import type { Scanner } from './scanner';
import type { Action, Declaration, Expression, StatementBody } from './tree';

type Rules<Result> = Readonly<Record<string, (scanner: Scanner) => Result>>;

const ACTIONS: Rules<Action<Expression>> = {
  ASSIGN: assign,
  'GO TO': goTo,
  CONTINUE: () => ({ kind: 'continue' }),
  STOP: (scanner) => ({ kind: 'stop', text: message(scanner) }),
  PAUSE: (scanner) => ({ kind: 'pause', text: message(scanner) }),
  CALL: (scanner) => ({ kind: 'call', call: reference(scanner, 'the name of a subroutine') }),
  RETURN: (scanner) => ({ kind: 'return', alternate: scanner.atEnd ? undefined : expression(scanner) }),
  READ: (scanner) => transfer(true, scanner),
  WRITE: (scanner) => transfer(false, scanner),
  PRINT: (scanner) => shortTransfer(false, Unit.output, scanner),
  PUNCH: (scanner) => shortTransfer(false, Unit.punch, scanner),
  TYPE: (scanner) => shortTransfer(false, Unit.console, scanner),
  ACCEPT: (scanner) => shortTransfer(true, Unit.console, scanner),
  ENCODE: (scanner) => encode(false, scanner),
  DECODE: (scanner) => encode(true, scanner),
  REWIND: (scanner) => positioning('rewind', scanner),
  BACKSPACE: (scanner) => positioning('backspace', scanner),
  'END FILE': (scanner) => positioning('end file', scanner),
  FIND: find,
  'DEFINE FILE': defineFile,
};

const DECLARATIONS: Rules<Declaration> = {
  PROGRAM: (scanner) => heading('program', scanner),
  SUBROUTINE: (scanner) => heading('subroutine', scanner),
  FUNCTION: (scanner) => heading('function', scanner),
  'BLOCK DATA': (scanner) => heading('block data', scanner),
  ENTRY: (scanner) => heading('entry', scanner),
  DIMENSION: dimension,
  COMMON: common,
  EQUIVALENCE: equivalence,
  EXTERNAL: (scanner) => ({ kind: 'external', names: scanner.list(() => scanner.name()) }),
  IMPLICIT: implicit,
  DATA: data,
  FORMAT: format,
  INCLUDE: include,
};

const EXTENSIONS = new Set([
  'PROGRAM',
  'ENTRY',
  'IMPLICIT',
  'INCLUDE',
  'ENCODE',
  'DECODE',
  'FIND',
  'DEFINE FILE',
]);

const USE_GO_TO = 'Use IF and GO TO.';
const END_ALONE = 'Write END alone.';
const NUMBER_THE_END = 'Give the loop a last statement with a number, as in DO 10 I=1,N.';
/** What to do instead of each. */
const LATER_STATEMENTS: Readonly<Record<string, string>> = {
  CHARACTER: 'Keep text in INTEGER arrays, two characters to a word.',
  PARAMETER: 'Use DATA, and write bounds as numbers.',
  OPEN: 'Bind the unit to a device with --unit.',
  CLOSE: 'Use END FILE or REWIND, or leave it out.',
  INQUIRE: '',
  SAVE: 'Leave it out: variables keep their values between calls.',
  INTRINSIC: 'Use EXTERNAL.',
  NAMELIST: '',
  'DOUBLE COMPLEX': '',
  'ELSE IF': USE_GO_TO,
  ELSE: USE_GO_TO,
  'END IF': USE_GO_TO,
  'DO WHILE': USE_GO_TO,
  'SELECT CASE': 'Use a computed GO TO.',
  'END DO': NUMBER_THE_END,
  'END PROGRAM': END_ALONE,
  'END SUBROUTINE': END_ALONE,
  'END FUNCTION': END_ALONE,
  MODULE: '',
  CONTAINS: '',
};

const squeezed = (keyword: string) => keyword.replace(' ', '');
const tableOf = <Value>(table: Readonly<Record<string, Value>>) =>
  Object.entries(table).map(([keyword, value]) => ({ keyword, code: squeezed(keyword), value }));
const [ACTION_RULES, DECLARATION_RULES, LATER_RULES] = [
  tableOf(ACTIONS),
  tableOf(DECLARATIONS),
  tableOf(LATER_STATEMENTS),
];
const KEYWORDS = [
  ...Object.keys({ ...ACTIONS, ...DECLARATIONS }),
  'INTEGER',
  'LOGICAL',
  'COMPLEX',
  'DOUBLE PRECISION',
];

/** Where the names of a declaration begin. */
export function keywordLength(code: string): number {
  TYPE_KEYWORD.lastIndex = 0;
  const rule = [...DECLARATION_RULES, ...LATER_RULES].find((each) => code.startsWith(each.code));
  return (rule?.code ?? TYPE_KEYWORD.exec(code)?.[0] ?? code).length;
}

function byKeyword<Result>(
  rules: ReturnType<typeof tableOf<(scanner: Scanner) => Result>>,
  scanner: Scanner,
): Result | undefined {
  const start = scanner.at;
  const rule = rules.find(({ code }) => scanner.take(code));
  if (rule && EXTENSIONS.has(rule.keyword)) scanner.extension(start, rule.keyword);
  return rule?.value(scanner);
}

// include = text
function include(scanner: Scanner): Declaration {
  const file = scanner.text()?.text;
  if (file === undefined) throw scanner.expected('the name of a file in quotes');
  return { kind: 'include', file };
}

// message = (digits | text)?
const message = (scanner: Scanner): string | undefined => scanner.match(/\d+/y) ?? scanner.text()?.text;

// assign = label "TO" name
function assign(scanner: Scanner): Action<Expression> {
  const label = scanner.label();
  scanner.expect('TO');
  const name = scanner.name('a variable');
  return { kind: 'assign', label, variable: { kind: 'name', name, range: name.range } };
}

// go-to = label | labels ","? expression | name (","? labels)?      labels = "(" label ("," label)* ")"
function goTo(scanner: Scanner): Action<Expression> {
  const labels = () => scanner.parenthesised(() => scanner.list(() => scanner.label()));
  if (scanner.sees('(')) {
    const targets = labels();
    scanner.take(',');
    return { kind: 'computed go to', targets, value: expression(scanner) };
  }
  if (!scanner.sees(/[A-Z]/y)) return { kind: 'go to', target: scanner.label() };
  const name = scanner.name();
  if (scanner.atEnd) scanner.extension(0, 'An assigned GO TO without a list');
  const targets = scanner.take(',') || !scanner.atEnd ? labels() : [];
  return { kind: 'assigned go to', value: { kind: 'name', name, range: name.range }, targets };
}

// if = "IF" "(" expression ")" (label "," label "," label | action)
function ifStatement(scanner: Scanner, isInIf: boolean): Action<Expression> {
  const start = scanner.at;
  scanner.expect('IF');
  const value = scanner.parenthesised(() => expression(scanner));
  if (scanner.sees(/THEN$/y))
    throw new Fault(scanner.from(scanner.at), laterFortran('A block IF', USE_GO_TO));
  if (scanner.sees(/\d/y)) {
    const targets = scanner.list(() => scanner.label());
    if (targets.length !== 3)
      throw new Fault(
        scanner.from(start),
        'An arithmetic IF has three statement numbers: for negative, zero and positive.',
      );
    return { kind: 'arithmetic if', value, targets };
  }
  if (isInIf)
    throw new Fault(scanner.from(start), 'A logical IF cannot hold another. Join the conditions with .AND.');
  const inner = scanner.at;
  const held = action(scanner, true);
  if (!held) throw unknown(scanner, 'an executable statement');
  if (held.kind === 'do') throw new Fault(scanner.from(inner), 'A logical IF cannot hold a DO.');
  return { kind: 'logical if', condition: value, action: held };
}

// do = "DO" label ","? loop-control
function doStatement(scanner: Scanner): Action<Expression> {
  const start = scanner.at;
  scanner.expect('DO');
  if (!scanner.sees(/\d/y))
    throw new Fault(scanner.from(start), laterFortran('A DO without a statement number', NUMBER_THE_END));
  const end = scanner.label();
  scanner.take(',');
  return { kind: 'do', end, control: loopControl(scanner) };
}

const TARGET = /[A-Z][A-Z\d$_]*/y;

/** A name, and perhaps one list in parentheses, stand before the `=`. */
function isAssignment(scanner: Scanner): boolean {
  const { code } = scanner;
  const end = scanner.sees(TARGET) ? TARGET.lastIndex : -1;
  return end >= 0 && code[code[end] === '(' ? scanner.find(')', end + 1) + 1 : end] === '=';
}

// action = do | reference "=" expression | if | keyword ...
function action(scanner: Scanner, isInIf = false): Action<Expression> | undefined {
  const equals = scanner.sees('DO') ? scanner.find('=') : -1;
  if (equals >= 0 && scanner.find(',', equals) >= 0) return doStatement(scanner);
  if (!isAssignment(scanner))
    return scanner.sees('IF(') ? ifStatement(scanner, isInIf) : byKeyword(ACTION_RULES, scanner);
  const target = reference(scanner);
  scanner.expect('=');
  return { kind: 'assignment', target, value: expression(scanner) };
}

/** The keyword that a word most likely begins with, and the letters that stand for it. A name may follow a long one. */
function misspeltKeyword(word: string): { meant: string; length: number } | undefined {
  const guesses = KEYWORDS.flatMap((meant) => {
    const code = squeezed(meant);
    const lengths = code.length > 6 ? [0, 1, -1, 2, -2].map((more) => code.length + more) : [word.length];
    return lengths
      .filter((length) => code.length > 3 && length <= word.length)
      .map((length) => ({ meant, length, slips: slipsBetween(word.slice(0, length), code) }));
  });
  return guesses.filter(({ slips }) => slips <= 2).sort((one, other) => one.slips - other.slips)[0];
}

function unknown(scanner: Scanner, wanted: string): Fault {
  const start = scanner.at;
  const later = LATER_RULES.find(({ code }) => scanner.take(code));
  if (later) {
    const toEnd = replacing(scanner.statement.range(start, scanner.code.length), 'END');
    return new Fault(
      scanner.from(start),
      laterFortran(later.keyword, later.value),
      later.value === END_ALONE ? [toEnd] : undefined,
    );
  }
  if (scanner.sees(/DO\d+,?WHILE/y))
    return new Fault(scanner.from(start), laterFortran('DO WHILE', USE_GO_TO));
  const word = scanner.match(/[A-Z]+/y);
  if (word === undefined) return scanner.expected(wanted);
  const range = scanner.from(start);
  if (scanner.match(/\d*\(/y) && scanner.find(')') < 0)
    return new Fault(range, `A parenthesis after ${word} is not closed.`);
  const { meant, length = 0 } = misspeltKeyword(word) ?? {};
  const message = `This is not ${wanted} of FORTRAN IV.`;
  if (meant === undefined || word.startsWith(squeezed(meant))) return new Fault(range, message);
  return new Fault(range, `${message} Did you mean ${meant}?`, [
    replacing(scanner.statement.range(start, start + length), meant),
  ]);
}

/** `REAL FUNCTION F(N)` is a heading only where a program unit may begin. */
export function statement(scanner: Scanner, mayBeHeading: boolean): StatementBody {
  if (scanner.code === 'END') return { kind: 'end' };
  const body =
    action(scanner) ??
    (scanner.sees(TYPE_KEYWORD)
      ? typeStatement(scanner, mayBeHeading)
      : byKeyword(DECLARATION_RULES, scanner));
  if (!body) throw unknown(scanner, 'a statement');
  if (!scanner.atEnd) throw scanner.expected('the end of the statement');
  return body;
}
