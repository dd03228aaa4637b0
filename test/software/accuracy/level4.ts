// The level 4 package on a machine without the options, against a machine with them.
import assert from 'node:assert/strict';
import { INSTRUCTIONS, Machine } from '../../../core';
import { optionOf } from '../../../core/isa/operation';
import { assembleWithLibrary } from '../library-machine';
import { seeded } from '../random';

export const OPTIONAL = INSTRUCTIONS.filter(({ operation }) => optionOf(operation));

/** Operands lie from here up, clear of the package's own words. */
const DATA = 0x4000;
const SOURCE = `
        INCLUDE "definitions.mcasm"
START   LDI,R2  TRAPPED
        STM,R2  ENT$FLOAT
        CALL    SOFTMATH
        HLT
SLOT    RES     3,0
TRAPPED LDM,R15 RTN$FLOAT
        RIR,LV$FLOAT
        RIA,LV$FLOAT
        HLT
        END     START`;

const AWKWARD = [0, 0, 0, 0xffff, 0xffff, 1, 2, 0x8000, 0x7fff, 0x8001, 0x4000];
const anyWord = (random) => random.below(0x10000);
/** Often the first word of a float near one, so that sums overlap, or a word that makes ties and carries. */
const operandWord = (random) =>
  random.oneOf([
    anyWord,
    () => random.oneOf(AWKWARD),
    () => (random.oneOf([1, -1]) * (0x3c00 + random.below(0x800))) & 0xffff,
  ])(random);

const dataRandom = seeded('data');
const data = Array.from({ length: 0x10000 - DATA }, () => operandWord(dataRandom));

function addressOf({ mnemonic, length }, word, next, registers, memory) {
  if (length === 2) {
    const indexed = (next + (word & 7 ? registers[word & 7] : 0)) & 0xffff;
    return word & 8 ? (indexed < DATA ? indexed : memory[indexed]) : indexed;
  }
  if (mnemonic.endsWith('S')) return (registers[1] + (word & 15)) & 0xffff;
  return mnemonic.endsWith('X') ? registers[word & 15] : DATA;
}

function machineWith(configuration, program) {
  const machine = new Machine({ configuration });
  machine.load(program.words, program.start);
  machine.apply({ kind: 'memory', address: DATA, words: data });
  assert.equal(machine.run().reason, 'halt');
  return machine;
}

function outcome(machine, slot, code, registers, overflow) {
  const { processor } = machine;
  machine.apply({ kind: 'memory', address: slot, words: code });
  registers.forEach((word, register) => machine.apply({ kind: 'register', register, word }));
  machine.apply({ kind: 'overflow', on: overflow });
  machine.load([], slot);
  const stop = machine.run({ instructions: 100_000 });
  return {
    stop,
    overflow: processor.registers.overflow,
    registers: registers.map((_, n) => processor.registers.get(n)),
  };
}

/** Every field of the instruction is random, so odd registers, R0, indexing and indirection all occur. */
export function compareWithHardware(instruction, count) {
  const random = seeded(instruction.mnemonic);
  const program = assembleWithLibrary(SOURCE);
  const slot = program.symbols.get('SLOT').value;
  const hardware = machineWith({}, program);
  const software = machineWith({ multiplyDivide: false, floatingPoint: false }, program);
  let longest = 0;
  for (let done = 0; done < count;) {
    const registers = Array.from({ length: 16 }, () => operandWord(random));
    const [word, next, overflow] = [instruction.code | random.below(256), anyWord(random), random() < 0.5];
    const address = addressOf(instruction, word, next, registers, hardware.memory.words);
    if (address < DATA || address > 0xfffd) continue;
    const code = [word, instruction.length === 2 ? next : 0];
    const began = software.time;
    assert.deepEqual(
      { code, given: registers, ...outcome(software, slot, code, registers, overflow) },
      { code, given: registers, ...outcome(hardware, slot, code, registers, overflow) },
    );
    // The HLT is not the package's.
    longest = Math.max(longest, software.time - began - 800);
    done++;
  }
  return { microseconds: longest / 1000 };
}
