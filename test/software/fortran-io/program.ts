// Programs that call FORTRAN's I/O library as compiled code does, and a machine to run them on.
import assert from 'node:assert/strict';
import { assembleSources } from '../../../host/program-file';
import { setUp } from '../../../host/setup';

const quoted = (text) => `"${text.replaceAll('"', '""')}"`;

/** An item of an I/O list: its routine, the words of each element, and its data. */
export interface Item {
  routine: string;
  words: number;
  count: number;
  data: string;
}

const item = (routine, words, values, data): Item => ({ routine, words, count: values.length, data });
const each = (values, line) => values.map((value) => ` ${line(value)}`).join('\n');

export const int = (...values) => item('F$INTEGER', 1, values, ` DFC ${values}`);
export const byte = (...values) => item('F$BYTE', 1, values, ` DFC ${values}`);
export const logical = (...values) => item('F$LOGICAL', 1, values, ` DFC ${values.map((is) => -is)}`);
export const real = (...values) => item('F$REAL', 2, values, ` DFF ${values}`);
export const double = (...values) => item('F$REAL', 3, values, ` DFD ${values}`);
export const complex = (...parts) => ({
  ...item('F$COMPLEX', 4, parts, ` DFF ${parts}`),
  count: parts.length / 2,
});
export const long = (...values) =>
  item(
    'F$INTEGER',
    2,
    values,
    each(values, (value) => `DFC ${value >>> 16},${value & 0xffff}`),
  );
export const text = (value) => item('F$TEXT', 0, value, ` DFC ${quoted(value)}`);
/** Characters in a variable of that many words. */
export const hollerith = (value) => item('F$INTEGER', value.length / 2, [value], ` DFC ${quoted(value)}`);
export const array = (count, routine = 'F$INTEGER', words = 1): Item => ({
  routine,
  words,
  count,
  data: ` RES ${count * words},0`,
});

export const [END, ERR] = [1, 2];
const DIRECT = 4;

interface Clauses {
  unit?: number;
  options?: number;
  record?: number;
}

/** A format's text, `*` for list-directed, or nothing for unformatted. */
type Format = string | undefined;

/** One routine. Each statement is a line of it, counted from 1. An item that is used twice is one variable. */
export class Routine {
  private readonly code: string[] = [];
  private readonly data: string[] = [];
  private readonly labels = new Map<Item, string>();
  private lines = 0;

  constructor(readonly name = 'MAIN') {}

  labelOf(variable: Item) {
    const label = this.labels.get(variable) ?? this.constant(variable.data);
    this.labels.set(variable, label);
    return label;
  }

  private constant(data) {
    const label = `${this.name}D${this.data.length}`;
    this.data.push(label + data);
    return label;
  }

  statement(...code) {
    this.code.push(`${this.name}L${++this.lines}`, ...code);
    return this;
  }

  /** `registers` are loaded from R2 on, except for any that is undefined. */
  call(name, ...registers) {
    return this.statement(...calling(name, registers));
  }

  /** A status that is not zero is printed, as `STATUS n`. */
  private transfer(opener, registers, items: Item[]) {
    const end = `${this.name}E${this.lines}`;
    const checked = (name, given) => [...calling(name, given), ` TRRB,R3,R3 ${end}`];
    return this.statement(
      ' SUI,R1 F$FRAME',
      ...checked(opener, registers),
      ...items.flatMap((one) => checked(one.routine, [this.labelOf(one), undefined, one.count, one.words])),
      ...checked('F$FINISH', []),
      ' NOP',
      `${end} ADI,R1 F$FRAME`,
      ` BLM,R14 ${this.name}STATUS`,
    );
  }

  private onUnit(direction, format: Format, { unit, options = 0, record }: Clauses, items) {
    const kind = format === undefined ? 'BINARY' : format === '*' ? 'LIST' : 'FORMAT';
    const address = kind === 'FORMAT' ? this.formatOf(format) : 0;
    const direct = record === undefined ? 0 : DIRECT;
    return this.transfer(`F$${direction}${kind}`, [unit, options + direct, address, record ?? 0], items);
  }

  /** Equal formats are one, so that text which is read into a format can be written from it. */
  private formatOf(format) {
    const data = ` DFC ${quoted(format)},0`;
    return this.data.find((line) => line.endsWith(data))?.split(' ')[0] ?? this.constant(data);
  }

  write(format: Format, items: Item[] = [], clauses: Clauses = {}) {
    return this.onUnit('W', format, { unit: 6, ...clauses }, items);
  }

  read(format: Format, items: Item[] = [], clauses: Clauses = {}) {
    return this.onUnit('R', format, { unit: 5, ...clauses }, items);
  }

  inArray(opener, length, format, buffer: Item, items: Item[]) {
    return this.transfer(opener, [length, 0, this.formatOf(format), this.labelOf(buffer)], items);
  }

  /** The routine's code, which ends with STOP, and then its traceback table and data. */
  get source() {
    const { name } = this;
    const rows = Array.from({ length: this.lines }, (_, n) => ` DFC ${name}L${n + 1},${n + 1}`);
    return [
      name,
      ...this.code,
      ...calling('F$STOP', [0]),
      `${name}STATUS TRRB,R3,R3 .SHOW`,
      ' BRX,R14',
      '.SHOW STM,R3 .VALUE',
      ' SUI,R1 F$FRAME',
      ...calling('F$WFORMAT', [-1, 0, '.FORMAT']),
      ...calling('F$INTEGER', ['.VALUE', undefined, 1, 1]),
      ...calling('F$FINISH', []),
      ' ADI,R1 F$FRAME',
      ' BRX,R14',
      '.VALUE DFC 0',
      '.FORMAT DFC "(7H STATUS,I2)"',
      `${name}TABLE DFC #F0F0,${name}TABLE,${name},${this.lines}`,
      ...rows,
      ` DFC "${name}",0`,
      ...this.data,
    ].join('\n');
  }
}

function calling(name, registers) {
  const loads = registers.flatMap((value, n) => (value === undefined ? [] : ` LDI,R${n + 2} ${value}`));
  return [...loads, ` BLM,R15 ${name}`];
}

export interface Surroundings {
  keys?: string;
  attach?: Record<string, string>;
  machine?: object;
}

export function assembled(source) {
  const externals = [...new Set(source.match(/F\$(?!UNITS)[A-Z]+/g))].map((name) => ` EXT ${name}\n`);
  return assembleSources({ path: '/nowhere/program.mcasm', text: externals.join('') + source }, [], {});
}

/** Runs to a halt. The console's CR LF becomes LF. */
export function runSource(source, { keys = '', attach = {}, machine: settings }: Surroundings) {
  const first = assembled(source);
  const attachments = Object.entries(attach).map(([drive, path]) => [
    drive,
    { path, writable: /tape|disc/.test(drive) },
  ]);
  let printed = '';
  const { machine, media } = setUp(
    { first, machine: settings ?? {}, attach: Object.fromEntries(attachments), switches: 0 },
    { print: (code) => (printed += String.fromCharCode(code)), warn: () => undefined },
  );
  machine.apply({ kind: 'keys', codes: Buffer.from(keys.replaceAll('\n', '\r'), 'latin1') });
  const stop = machine.run({ until: 7200e9 });
  machine.finishOutput();
  media.save(machine);
  media.close();
  const at = (label) => first.assembly.program.symbols.get(label).value;
  return { printed: printed.replaceAll('\r\n', '\n'), stop, machine, at };
}

/** `units` gives the driver and the drive of each unit. */
export const mainProgram = (routine: Routine, units: Record<number, string> = {}) => `
 COMMON F$UNITS
 DFC ROWS
 ENDC
BEGIN LDI,R1 F$STACK
 BLM,R15 F$START
${routine.source}
ROWS DFC ${[...Object.entries(units), -1]}
 END BEGIN
`;

/** What a main program prints on the bare machine. It must halt as a failure exactly if it prints an error. */
export function run(routine: Routine, surroundings: Surroundings & { units?: Record<number, string> } = {}) {
  const { printed, stop, machine } = runSource(mainProgram(routine, surroundings.units), surroundings);
  assert.equal(stop.reason, 'halt', printed);
  const failed = machine.memory.words[stop.address + 1] === 0x4641;
  assert.equal(failed, printed.includes('Error:'), printed);
  return printed;
}

export const error = (cause, line = 1, name = 'MAIN') => `Error: ${cause}, in ${name} at line ${line}\n`;

interface System extends Surroundings {
  /** The device of each unit's FILE. */
  files?: Record<number, string>;
  isProtected?: boolean;
  /** A line for the top of the system. */
  before?: string;
}

/** What the routines print as tasks of equal priority. A last task halts when they have all ended. */
export function runTasks(routines: Routine[], { files = {}, isProtected = true, ...system }: System = {}) {
  const source = `
${system.before ?? ''}
 INCLUDE "executive/executive.mcasm"
 INCLUDE "fortran/tasks.mcasm"
TTY FILE DV$CONSOLE,EX$SHARED
${Object.entries(files)
  .map(([unit, device]) => `FILE${unit} FILE ${device},EX$SHARED`)
  .join('\n')}
 UNITS TTY
${Object.keys(files)
  .map((unit) => ` UNIT ${unit},FILE${unit}`)
  .join('\n')}
 ENDUNITS
WATCH TASK 9
${routines.map(({ name }) => `${name}WAIT DELAY 60\n INSPECT ${name}TASK\n SUI,R2 TS$DORMANT\n TBRB,R2,0 ${name}WAIT`).join('\n')}
 HLT
${isProtected ? '' : ' UNPROTECTED 0,EX$LIBRARY'}
${routines.map(({ name, source }) => `${name}TASK FORTRAN ${name},5\n${source}`).join('\n')}
 ENDSYSTEM
`;
  const { printed, stop } = runSource(source, {
    ...system,
    machine: { protectKey: true, ...system.machine },
  });
  assert.equal(stop.reason, 'halt', printed);
  return printed;
}
