import assert from 'node:assert/strict';
import { assemble, formatDiagnostic, Machine } from '../../core';
import { hexDigits } from '../../core/isa/numbers';

export const assembleText = (text) => assemble({ path: 'test.mcasm', text });

/** Assembles the first of these files, which may include the others by name. */
export function assembleFiles(files) {
  const sources = Object.entries(files).map(([path, text]) => ({ path, text }));
  return assemble({
    modules: sources.slice(0, 1),
    include: (name) => sources.find(({ path }) => path === name) ?? 'No such file.',
  });
}

export function assembleCleanly(text) {
  const program = assembleText(text);
  assert.deepEqual(program.diagnostics.map(formatDiagnostic), []);
  return program;
}

export const digits = (words) => Array.from(words, (word: number) => hexDigits(word)).join(' ');

/** The words from #0100 up, as "ED20 0005". */
export const wordsOf = (text) => digits(assembleCleanly(text).words.subarray(0x100));

/** A machine with a program in it, for tests that read as stories. */
export class TestMachine extends Machine {
  program;
  output;

  constructor(source, configuration = {}, extras = {}) {
    const output = { printed: '', warnings: [], written: {}, cards: [], plotted: [], signals: [] };
    super({
      ...extras,
      configuration,
      output: {
        write: (drive, byte) =>
          (output.written[drive] = (output.written[drive] ?? '') + String.fromCharCode(byte)),
        punchCard: (card) => output.cards.push(card),
        plot: (...point) => output.plotted.push(point),
        signal: (...entry) => output.signals.push(entry),
        print: (code) => (output.printed += String.fromCharCode(code & 0x7f)),
        warn: (message) => output.warnings.push(message),
      },
    });
    this.output = output;
    this.program = assembleCleanly(source);
    this.load(this.program.words, this.program.start);
  }

  at = (label) => this.program.symbols.get(label).value;
  word = (label, offset = 0) => this.memory.read(this.at(label) + offset);
  register = (number) => this.processor.registers.get(number);

  set(registers) {
    for (const [name, word] of Object.entries(registers)) {
      this.apply({ kind: 'register', register: Number(name.slice(1)), word });
    }
    return this;
  }

  type(text) {
    return this.apply({
      kind: 'keys',
      codes: Uint8Array.from(text, (key: string) => key.charCodeAt(0) | 0x80),
    });
  }

  mount(drive, medium) {
    this.apply({ kind: 'mount', drive, medium });
    return this;
  }

  /** Schedules inputs, each given as [nanoseconds, input]. */
  expect(...timed) {
    this.apply({ kind: 'stimulus', inputs: timed.map(([time, input]) => ({ time, input })) });
    return this;
  }

  words = (label, count) => digits(this.memory.words.subarray(this.at(label), this.at(label) + count));

  runToHalt() {
    assert.equal(this.run({ instructions: 50_000_000 }).reason, 'halt');
    return this;
  }
}
