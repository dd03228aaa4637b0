// READ, WRITE and their kin, as calls of the run-time library: one opens the statement, one moves each item, and one
// finishes it. docs/fortran-library.md has the registers of each.
import { isWholeArray, type Typed } from '../check/checked';
import { BYTE, type FortranType } from '../check/types';
import type { Block, Value } from '../ir/ir';
import { address, integer, operation } from '../ir/values';
import { WORDS } from '../numbers';
import type { Action, Label, ListItem, Transfer } from '../syntax/tree';
import { addressOf, escaping } from './calls';
import type { ExpressionLowerer } from './expressions';
import { Loop } from './loops';
import { statementLabel } from './storage';

const Option = { end: 1, error: 2, direct: 4 } as const;
const END_OF_FILE = 1;
const STATUS_REGISTER = 3;
const POSITIONING = {
  rewind: 'F$REWIND',
  backspace: 'F$BACKSPACE',
  'end file': 'F$ENDFILE',
  find: 'F$FIND',
} as const;
const ITEM_ROUTINES = {
  INTEGER: 'F$INTEGER',
  LOGICAL: 'F$LOGICAL',
  REAL: 'F$REAL',
  'DOUBLE PRECISION': 'F$REAL',
  COMPLEX: 'F$COMPLEX',
} as const;

type Call = (routine: string, operands: Readonly<Record<number, Value>>) => void;

function openerOf({ isInput, format, buffer }: Transfer<Typed>): string {
  if (buffer) return isInput ? 'F$DECODE' : 'F$ENCODE';
  return `F$${isInput ? 'R' : 'W'}${format === undefined ? 'BINARY' : format === 'list-directed' ? 'LIST' : 'FORMAT'}`;
}

const itemRoutine = (type: FortranType): string => (type === BYTE ? 'F$BYTE' : ITEM_ROUTINES[type.base]);

function lowerItem(item: Typed, lowerer: ExpressionLowerer, call: Call): void {
  const place = addressOf(item, lowerer);
  if (item.kind === 'text') {
    call('F$TEXT', { 2: place, 4: integer(item.text.length) });
    return;
  }
  const bounds = item.kind === 'variable' && isWholeArray(item) ? lowerer.shapeOf(item.symbol).bounds : [];
  const count = bounds.reduce((product, bound) => operation('multiply', product, bound), integer(1));
  // Only a variable has the padding of a double.
  const length = item.kind === 'variable' ? item.type.length : WORDS[item.type.representation];
  call(itemRoutine(item.type), { 2: place, 4: count, 5: integer(length) });
}

function lowerItems(items: readonly ListItem<Typed>[], lowerer: ExpressionLowerer, call: Call): void {
  for (const item of items) {
    if ('value' in item) {
      lowerItem(item.value, lowerer, call);
      continue;
    }
    const loop = new Loop(item.control, lowerer);
    lowerItems(item.items, lowerer, call);
    loop.close();
  }
}

export function lowerTransfer(
  transfer: Transfer<Typed>,
  lowerer: ExpressionLowerer,
  blockOf: (label: Label) => Block,
): void {
  const { builder } = lowerer;
  const { unit, format, record, buffer, end, error, items } = transfer;
  const status = (end ?? error) && builder.routine.temporary('word');
  const done = builder.block();
  const call: Call = (routine, operands) => {
    builder.service(routine, operands, status && { target: status, register: STATUS_REGISTER });
    if (!status || routine === 'F$FINISH') return;
    const next = builder.block();
    builder.branch(status, '.NE.', integer(0), done, next);
    builder.start(next);
  };
  const operands: Record<number, Value> = {
    2: lowerer.value(unit),
    3: integer((end ? Option.end : 0) | (error ? Option.error : 0) | (record ? Option.direct : 0)),
  };
  if (typeof format === 'object')
    operands[4] =
      'label' in format
        ? address({ label: statementLabel(format.label.value), offset: 0 })
        : addressOf(format.text, lowerer);
  if (record) operands[5] = lowerer.value(record);
  if (buffer) operands[5] = escaping(addressOf(buffer, lowerer));
  builder.emit({ op: 'frame', opens: true, operands: [] });
  call(openerOf(transfer), operands);
  lowerItems(items, lowerer, call);
  call('F$FINISH', {});
  if (status) builder.start(done);
  builder.emit({ op: 'frame', opens: false, operands: [] });
  for (const [label, relation, value] of [
    [error, '.GT.', END_OF_FILE],
    [end, '.NE.', 0],
  ] as const) {
    if (!status || !label) continue;
    const next = builder.block();
    builder.branch(status, end ? relation : '.NE.', integer(end ? value : 0), blockOf(label), next);
    builder.start(next);
  }
}

export function lowerPositioning(
  { kind, unit, record }: Extract<Action<Typed>, { kind: keyof typeof POSITIONING }>,
  lowerer: ExpressionLowerer,
): void {
  lowerer.builder.service(
    POSITIONING[kind],
    record ? { 2: lowerer.value(unit), 5: lowerer.value(record) } : { 2: lowerer.value(unit) },
  );
}

export function lowerDefineFile(
  { files }: Extract<Action<Typed>, { kind: 'define file' }>,
  lowerer: ExpressionLowerer,
): void {
  for (const { unit, records, size, isFormatted, variable } of files)
    lowerer.builder.service('F$DEFINE', {
      2: lowerer.value(unit),
      4: lowerer.value(records),
      5: lowerer.value(size),
      6: integer(Number(isFormatted)),
      7: escaping(addressOf(variable, lowerer)),
      8: integer(variable.type.length),
    });
}
