// Compiles and runs FORTRAN in this process, by the same way as the command.
import assert from 'node:assert/strict';
import { compileFortran } from '../../core/fortran/compiler';
import { assembleSources } from '../../host/program-file';
import { isFailureHalt } from '../../host/run-end';
import { setUp } from '../../host/setup';

const PATH = '/nowhere/test.for';
const TEXT_COLUMNS = 66;

/** One statement a line, each perhaps after its number, as cards in their columns. Long ones are continued. */
export function cards(statements: string) {
  return statements
    .trim()
    .split('\n')
    .map((line) => {
      const [, label = '', text] = /^\s*(?:(\d+) +)?(.*)/.exec(line);
      const parts = text.match(new RegExp(`.{1,${TEXT_COLUMNS}}`, 'g')) ?? [];
      return `${label.padStart(5)} ${parts.join('\n     +')}\n`;
    })
    .join('');
}

export const compiled = (text, options = {}) => compileFortran({ modules: [{ path: PATH, text }], options });

/** Each as `line:column severity: message`, counted from 1. */
export const diagnosticsOf = (text, options = {}) =>
  compiled(text, options).diagnostics.map(
    ({ line, start, severity, message }) => `${line + 1}:${start + 1} ${severity}: ${message}`,
  );

export const linked = (text, fortran = {}) => assembleSources({ path: PATH, text }, [], { fortran });

/** Runs a program to its halt, after starting it again at as many as `restarts`. The console's CR LF becomes LF. */
export function runProgram(first, { keys = '', machine: settings = {}, restarts = 0 } = {}) {
  let printed = '';
  const { machine } = setUp(
    { first, machine: settings, attach: {}, switches: 0 },
    { print: (code) => (printed += String.fromCharCode(code & 0x7f)), warn: () => undefined },
  );
  machine.apply({ kind: 'keys', codes: Buffer.from(keys.replaceAll('\n', '\r'), 'latin1') });
  const halts = [];
  let stop;
  while (halts.length <= restarts) {
    machine.apply({ kind: 'start' });
    stop = machine.run({ until: 3600e9 });
    assert.equal(stop.reason, 'halt', printed);
    halts.push(machine.time);
  }
  machine.finishOutput();
  return {
    printed: printed.replaceAll('\r\n', '\n'),
    hasFailed: isFailureHalt(stop, machine),
    machine,
    halts,
  };
}

/** What the statements print, which must be the same with and without optimisation. */
export function printedBy(statements, { options = {}, ...surroundings } = {}) {
  const [plain, optimised] = [false, true].map((optimize) => {
    const program = linked(cards(statements), { ...options, optimize });
    const { printed, hasFailed } = runProgram(program, surroundings);
    assert.equal(hasFailed, printed.includes('Error:'), printed);
    return printed;
  });
  assert.equal(optimised, plain);
  return plain;
}
