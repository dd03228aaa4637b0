// The statements of input and output. Each is entered after its keyword.
import { Fault, laterFortran } from '../diagnostics';
import { expression, itemList, reference } from './expressions';
import type { Scanner } from './scanner';
import { RECORD_MARK } from './statement-text';
import type { Action, Expression, Label, Transfer } from './tree';

/** The units of the statements that name none. */
export const Unit = { console: -1, input: 5, output: 6, punch: 7 } as const;

const unitNumbered = (value: number, scanner: Scanner): Expression => ({
  kind: 'integer',
  value,
  range: scanner.from(0),
});

function refuseKeyword(scanner: Scanner): void {
  const start = scanner.at;
  const keyword = scanner.match(/[A-Z]+=/y);
  if (keyword) throw new Fault(scanner.from(start), laterFortran(keyword));
}

// format = label | "*" | reference | text
function format(scanner: Scanner): Transfer<Expression>['format'] {
  refuseKeyword(scanner);
  if (scanner.sees(/\d/y)) return { label: scanner.label() };
  if (!scanner.take('*')) return { text: expression(scanner) };
  scanner.extension(scanner.at - 1, 'A list-directed format');
  return 'list-directed';
}

const EXIT = /,(?:END|ERR)=/y;

// exits = ("," ("END" | "ERR") "=" label)*
function exits(scanner: Scanner): { end?: Label; error?: Label } {
  const found: { end?: Label; error?: Label } = {};
  for (
    let start = scanner.at, word = scanner.match(EXIT);
    word;
    start = scanner.at, word = scanner.match(EXIT)
  ) {
    const key = word === ',END=' ? 'end' : 'error';
    if (found[key]) throw new Fault(scanner.from(start + 1), `This statement has ${word.slice(1)} already.`);
    scanner.extension(start + 1, word.slice(1));
    found[key] = scanner.label();
  }
  if (scanner.take(',')) {
    refuseKeyword(scanner);
    throw scanner.expected('END= or ERR=');
  }
  return found;
}

const items = (scanner: Scanner) => (scanner.atEnd ? [] : itemList(scanner, expression));

// unit = expression ("'" expression)?
function unitAndRecord(scanner: Scanner): { unit: Expression; record?: Expression } {
  refuseKeyword(scanner);
  const unit = expression(scanner);
  if (!scanner.take(RECORD_MARK)) return { unit };
  scanner.extension(scanner.at - 1, 'Direct access');
  return { unit, record: expression(scanner) };
}

// transfer = "(" (unit | "*") ("," format)? exits ")" ","? list?
export function transfer(isInput: boolean, scanner: Scanner): Action<Expression> {
  if (isInput && !scanner.sees('(')) return shortTransfer(true, Unit.input, scanner);
  const control = scanner.parenthesised(() => {
    const isDefault = scanner.take('*');
    if (isDefault) scanner.extension(scanner.at - 1, '"*" for a unit');
    const place = isDefault
      ? { unit: unitNumbered(isInput ? Unit.input : Unit.output, scanner) }
      : unitAndRecord(scanner);
    return {
      ...place,
      format: !scanner.sees(EXIT) && scanner.take(',') ? format(scanner) : undefined,
      ...exits(scanner),
    };
  });
  scanner.take(',');
  return { kind: 'transfer', isInput, ...control, items: items(scanner) };
}

// short-transfer = format ("," list?)?
export function shortTransfer(isInput: boolean, unit: number, scanner: Scanner): Action<Expression> {
  scanner.extension(0, 'Input or output without a unit');
  const control = { unit: unitNumbered(unit, scanner), format: format(scanner) };
  if (!scanner.atEnd) scanner.expect(',');
  return { kind: 'transfer', isInput, ...control, items: items(scanner) };
}

// encode = "(" expression "," format "," reference exits ")" list?
export function encode(isInput: boolean, scanner: Scanner): Action<Expression> {
  const control = scanner.parenthesised(() => {
    const unit = expression(scanner);
    scanner.expect(',');
    const layout = format(scanner);
    if (layout === 'list-directed')
      throw new Fault(scanner.from(scanner.at - 1), 'ENCODE and DECODE need a FORMAT.');
    scanner.expect(',');
    return { unit, format: layout, buffer: reference(scanner), ...exits(scanner) };
  });
  return { kind: 'transfer', isInput, ...control, items: items(scanner) };
}

// positioning = expression
export function positioning(kind: 'rewind' | 'backspace' | 'end file', scanner: Scanner): Action<Expression> {
  const start = scanner.at;
  if (scanner.take('(')) refuseKeyword(scanner);
  scanner.at = start;
  return { kind, unit: expression(scanner) };
}

// find = "(" expression "'" expression ")"
export function find(scanner: Scanner): Action<Expression> {
  return scanner.parenthesised(() => {
    const place = unitAndRecord(scanner);
    if (!place.record) throw scanner.expected("' and a record number");
    return { kind: 'find', ...place };
  });
}

// define-file = file ("," file)*      file = (digits | name) "(" expression "," expression "," letter "," name ")"
export function defineFile(scanner: Scanner): Action<Expression> {
  const named = (what: string): Expression => {
    const name = scanner.name(what);
    return { kind: 'name', name, range: name.range };
  };
  const files = scanner.list(() => {
    const number = scanner.number();
    const unit = number === undefined ? named('a unit') : unitNumbered(number, scanner);
    return scanner.parenthesised(() => {
      const records = expression(scanner);
      scanner.expect(',');
      const size = expression(scanner);
      scanner.expect(',');
      const letter = scanner.match(/[UEL](?=,)/y);
      if (letter === undefined)
        throw scanner.expected('U for unformatted records, or E or L for formatted ones');
      scanner.expect(',');
      return { unit, records, size, isFormatted: letter !== 'U', variable: named('the associated variable') };
    });
  });
  return { kind: 'define file', files };
}
