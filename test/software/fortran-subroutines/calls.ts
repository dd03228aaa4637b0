// Runs calls of the library subroutines as the compiler would make them, from the compiler's own table.
import assert from 'node:assert/strict';
import { type Input, Machine } from '../../../core';
import { errorsOf, formatDiagnostic } from '../../../core/assembler/program';
import { LIBRARY_SUBROUTINES } from '../../../core/fortran/library/subroutines';
import { floatValue } from '../../../core/isa/float';
import { assembleWithLibrary } from '../library-machine';

/** A variable that a call writes, and that `read` finds by its name. */
export const out = (name) => ({ name, words: 3 });
/** A REAL array that `read` finds by its name. Without values, it is one that an earlier call has defined. */
export const array = (name, values?) => ({ name, values });

let calls = 0;

function dataOf(kind, value) {
  if (value.words) return `RES ${value.words},0`;
  if (kind === 'reals') return value.values && `DFF ${value.values.join(',')}`;
  if (kind === 'real') return `DFF ${value}`;
  return typeof value === 'string' ? `DFC "${value.replaceAll('"', '""')}"` : `DFC ${value}`;
}

/** The assembly for one CALL statement. */
export function call(name, ...values) {
  const { symbol, parameters } = LIBRARY_SUBROUTINES.find((each) => each.name === name);
  assert.equal(values.length, parameters.length, `the arguments of ${name}`);
  const list = `LIST${++calls}`;
  const labels = values.map((value, n) =>
    parameters[n].kind === 'external' ? value : (value.name ?? `${list}$${n}`),
  );
  const data = values.flatMap((value, n) => {
    const line = parameters[n].kind !== 'external' && dataOf(parameters[n].kind, value);
    return line ? `${labels[n]} ${line}` : [];
  });
  return [
    ` EXT ${symbol}\n LDI,R2 ${list}\n CALL ${symbol}\n BRU ${list}$END\n DFC ${values.length}`,
    `${list} DFC ${[...labels, 0].join(',')}`,
    ...data,
    `${list}$END\n`,
  ].join('\n');
}

export interface Surroundings {
  readonly configuration?: object;
  readonly switches?: number;
  /** Inputs, each after its time in seconds. */
  readonly inputs?: readonly (readonly [number, object])[];
}

/** Runs a program to its halt, and collects all that it did. */
export function run(source, { configuration, switches = 0, inputs = [] }: Surroundings = {}) {
  const program = assembleWithLibrary(source);
  assert.deepEqual(errorsOf(program).map(formatDiagnostic), []);
  let printed = '';
  const strokes: number[][][] = [];
  const signals: { seconds: number; channel: number; value: number }[] = [];
  const machine = new Machine({
    configuration: {
      devices: ['plotter', 'analog', 'widerange', 'relay', 'interface'],
      strictDevices: true,
      ...configuration,
    },
    output: {
      print: (code) => (printed += String.fromCharCode(code & 0x7f)),
      plot: (x, y, drawn) => (drawn ? strokes.at(-1).push([x, y]) : strokes.push([[x, y]])),
      signal: (time, _, channel, value) => signals.push({ seconds: time / 1e9, channel, value }),
      warn: (message) => assert.fail(message),
    },
  });
  machine.load(program.words, program.start);
  machine.apply({ kind: 'register', register: 0, word: switches });
  machine.apply({
    kind: 'stimulus',
    inputs: inputs.map(([seconds, input]) => ({ time: seconds * 1e9, input: input as Input })),
  });
  const stop = machine.run({ until: 1e13 });
  assert.equal(stop.reason, 'halt');
  const wordsAt = (name) => machine.memory.words.subarray(program.symbols.get(name).value);
  return {
    printed,
    /** The points of each stretch that the pen drew, in steps. */
    strokes,
    signals,
    integer: (name, n = 0) => (wordsAt(name)[n] << 16) >> 16,
    real: (name, n = 0) => floatValue(2, wordsAt(name)[2 * n], wordsAt(name)[2 * n + 1]),
  };
}

/** Runs statements as the main program MAIN of the bare machine, all on its line 7. R1 must come back whole. */
export const runBare = (statements, surroundings?: Surroundings) =>
  run(
    ` EXT F$STACK,F$START
MAIN LDI,R1 F$STACK
 CALL F$START
${statements.join('')}
 SUI,R1 F$STACK
LOST TRRB,R1,R1 LOST
 HLT
TRACE DFC #F0F0,TRACE,MAIN,1,MAIN,7,"MAIN",0
 END MAIN`,
    surroundings,
  );

export const errorAtLine7 = (cause) => `Error: ${cause}, in MAIN at line 7\r\n`;
