// What a test starts with and how it ends, from the directives that say so.
import { Cost } from '../budget';
import { complain, textIn } from '../line-arguments';
import type { AssembledLine } from '../program';
import type { Closure } from '../scope';
import { TestDirective } from '../test-directives';
import { fitsWord } from '../../isa/numbers';
import { ConfigurationError, configure } from '../../system/configuration';
import { checkExpression, closuresOf, constantOf, isNamed, stringOf, unitOf } from './expressions';

export interface TestAttachment {
  /** From the folder of the line's file. Absent for a blank medium, or a device that only writes. */
  readonly file?: string;
  readonly writable: boolean;
  readonly line: AssembledLine;
}

export interface TestSignal {
  /** The cells of a stimulus's line, with the time in seconds. */
  readonly cells: readonly (string | number)[];
  readonly line: AssembledLine;
}

export interface Conditions {
  /** Settings as text, as on the command line. */
  machine: Readonly<Record<string, string>>;
  attach: Readonly<Record<string, TestAttachment>>;
  readonly keys: number[];
  readonly signals: TestSignal[];
  switches: number;
  limit?: number;
  /** Nanoseconds. Absent for a test that ends at its ENDT. */
  until?: number | 'halt';
}

export const noConditions = (): Conditions => ({
  machine: {},
  attach: {},
  keys: [],
  signals: [],
  switches: 0,
});

/** What the test on this line starts with, to which its own directives may add. */
export function inherited(shared: Conditions, line: AssembledLine): Conditions {
  const { keys, signals } = shared;
  line.scope.table.reporter.spend(line, Cost.symbol + ((keys.length + signals.length) >> 1));
  return { ...shared, keys: [...keys], signals: [...signals] };
}

/** The value if it is a whole number that passes, and else undefined after reporting what is wanted. */
function wholeIn(operand: Closure, passes: (value: number) => boolean, wanted: string): number | undefined {
  const value = constantOf(operand);
  if (value === undefined || (Number.isSafeInteger(value) && passes(value))) return value;
  complain(operand, `${wanted}, not ${value}.`);
  return undefined;
}

function keysOf(operand: Closure): number[] {
  const text = stringOf(operand);
  operand.line.scope.table.reporter.spend(operand.line, 2 * (text?.length ?? 0));
  const codes = text?.split('').map((key) => key.charCodeAt(0)) ?? [
    wholeIn(operand, (code) => code >= 0 && code <= 0xff, "A key's code is 0 to 255") ?? 0,
  ];
  // The Teletype sends each key with the top bit set.
  return codes.map((code) => code | 0x80);
}

function splitAtEquals(text: string): [string, string | undefined] {
  const at = text.indexOf('=');
  return at < 0 ? [text.trim(), undefined] : [text.slice(0, at).trim(), text.slice(at + 1).trim()];
}

function withSetting(machine: Conditions['machine'], operand: Closure): Conditions['machine'] {
  const [name, value] = splitAtEquals(stringOf(operand) ?? '');
  try {
    if (value === undefined) throw new ConfigurationError('Write a setting in quotes, such as "memory=8K".');
    const settings = { ...machine, [name]: value };
    configure(settings);
    return settings;
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    complain(operand, error.message);
    return machine;
  }
}

function attachmentIn(line: AssembledLine, mode: Closure | undefined): Conditions['attach'] {
  const given = textIn(line);
  if (mode && stringOf(mode)?.toLowerCase() !== 'readonly')
    complain(mode, 'Only "readonly" may follow the medium.');
  if (!given) return {};
  const [device, file] = splitAtEquals(given.expression.text);
  return { [device]: { file, writable: !mode, line } };
}

function timeIn(operand: Closure, wanted: string): number | undefined {
  if (!checkExpression(operand)) return undefined;
  if (unitOf(operand) === 'time' || constantOf(operand) === 0)
    return wholeIn(operand, (time) => time >= 0, 'A time is whole nanoseconds from 0 up');
  complain(operand, `Write ${wanted} with its unit, such as 50ms or TICKS*8333us.`);
  return undefined;
}

function endIn(operand: Closure): Conditions['until'] {
  return isNamed(operand, 'HALT') ? 'halt' : timeIn(operand, 'HALT, or a time');
}

function signalIn(line: AssembledLine): TestSignal {
  const [time, signal, ...operands] = line.statement.arguments.map(
    ({ expression }) => expression && { expression, line },
  );
  const name = signal && stringOf(signal);
  if (signal && name === undefined) complain(signal, 'Name the signal in quotes, such as "interrupt".');
  const seconds = ((time && timeIn(time, 'a time')) ?? 0) / 1e9;
  // Elsewhere a quoted character is a number.
  const cellOf = (operand: Closure) =>
    (name?.toLowerCase() === 'device' ? stringOf(operand) : undefined) ?? constantOf(operand);
  return { cells: [seconds, name ?? '', ...operands.map((each) => (each && cellOf(each)) ?? '')], line };
}

/** Takes in a line if it is one of these directives, and says whether it was. */
export function addCondition(conditions: Conditions, line: AssembledLine): boolean {
  const operands = closuresOf(line);
  const [first] = operands;
  const { reporter } = line.scope.table;
  switch (line.statement.signature) {
    case TestDirective.MACHINE:
      reporter.spend(line, Cost.setting * operands.length);
      conditions.machine = operands.reduce(withSetting, conditions.machine);
      break;
    case TestDirective.ATTACH:
      reporter.spend(line, Cost.symbol * Object.keys(conditions.attach).length);
      conditions.attach = { ...conditions.attach, ...attachmentIn(line, operands[1]) };
      break;
    case TestDirective.SIGNAL:
      conditions.signals.push(signalIn(line));
      break;
    case TestDirective.KEYS:
      for (const code of operands.flatMap(keysOf)) conditions.keys.push(code);
      break;
    case TestDirective.SWITCHES:
      conditions.switches =
        ((first && wholeIn(first, fitsWord, 'The switches take -32768 to 65535')) ?? 0) & 0xffff;
      break;
    case TestDirective.LIMIT:
      conditions.limit =
        first && wholeIn(first, (count) => count > 0, 'The limit is a positive whole number');
      break;
    case TestDirective.UNTIL:
      conditions.until = first && endIn(first);
      break;
    default:
      return false;
  }
  return true;
}
