// What the processor needs to know of a first word, taken from the instruction table once.
import { instructionOf, Mode, timeOf } from '../isa/instructions';
import { MEMORY_WORDS } from '../isa/numbers';
import { type InstructionOption, Operation, optionOf } from '../isa/operation';
import { extraTimeWhenTaken } from '../isa/timing';
import { type Definition, definitionOf } from './operations';

interface Facts {
  readonly operation: Operation;
  readonly mode: Mode;
  readonly length: number;
  /** The first operand, if it is a bit literal and not a register; otherwise 0. */
  readonly bit: number;
  /** It branches to its last word on a nonzero result. */
  readonly conditional: boolean;
  readonly time: number;
  readonly extraTime: number;
}

export interface Decoded extends Facts, Definition {
  readonly option: InstructionOption | undefined;
}

/** The codes without a mnemonic that do nothing (page 2-10), with their length and time. */
const IDLE_CODES: Readonly<Record<number, readonly [length: number, time: number]>> = {
  0x6e: [1, 800],
  0x83: [2, 2400],
  0x93: [1, 1600],
  0x9b: [1, 1600],
  0xc3: [2, 2400],
  0xd3: [1, 1600],
  0xdb: [1, 1600],
};

/** The manual gives no time for a trapping macro code, so it takes that of REX. */
const TRAP_TIME = 800;

function plain(operation: Operation, length: number, time: number): Facts {
  return { operation, mode: Mode.None, length, bit: 0, conditional: false, time, extraTime: 0 };
}

function factsOf(word: number): Facts {
  const instruction = instructionOf(word);
  if (instruction) {
    return {
      operation: instruction.operation,
      mode: instruction.mode,
      length: instruction.length,
      bit: instruction.fields[0]?.kind === 'bit' ? 0x8000 >> ((word >> 4) & 15) : 0,
      conditional: instruction.branches === 1,
      time: timeOf(instruction, word),
      extraTime: extraTimeWhenTaken(instruction.timing),
    };
  }
  const idle = IDLE_CODES[word >> 8];
  if (idle) return plain(Operation.Nothing, ...idle);
  const isMacro = word >> 12 === 1 || word >> 12 === 5;
  return plain(isMacro ? Operation.Unimplemented : Operation.Undefined, 1, TRAP_TIME);
}

function decodeAfresh(word: number): Decoded {
  const { operation, mode, length, bit, conditional, time, extraTime } = factsOf(word);
  const { form, compute, perform, transfer, float } = definitionOf(operation, mode);
  const option = optionOf(operation);
  // Spelt out, because spreading would give objects that are slower to read.
  return {
    operation,
    mode,
    length,
    bit,
    conditional,
    time,
    extraTime,
    form,
    compute,
    perform,
    transfer,
    float,
    option,
  };
}

const DECODED: (Decoded | undefined)[] = [undefined];
/** Each word's place there, or 0. Unlike a list of every word, this costs nothing until it is used. */
const PLACES = new Int32Array(MEMORY_WORDS);

function learn(word: number): Decoded {
  const decoded = decodeAfresh(word);
  PLACES[word] = DECODED.push(decoded) - 1;
  return decoded;
}

export function decode(word: number): Decoded {
  return DECODED[PLACES[word] ?? 0] ?? learn(word);
}
