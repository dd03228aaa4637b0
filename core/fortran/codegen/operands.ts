// Chooses among the forms of an instruction by where its second operand is: in a register, in the instruction itself,
// in memory, or at the address in a register. A constant of one bit has a short form of its own.
import { signed } from '../../isa/numbers';
import type { Place, Value } from '../ir/ir';
import { constantText } from '../ir/print';
import type { Storage } from '../lower/storage';
import { isInteger, type Representation, WORDS } from '../numbers';
import { type MachineCode, type MachineInstruction, type Operand, span } from './machine-code';

/** Where the words of a value are. */
export type Source =
  | { readonly register: number }
  | { readonly words: readonly number[]; readonly type: Representation }
  /** The address itself is the value. */
  | { readonly address: Place }
  | { readonly memory: Operand };

/** The register, immediate, memory and short indexed forms, and the one that takes a bit. */
const FORMS = {
  load: ['TRR', 'LDI', 'LDM', 'LDX', 'LBR'],
  add: ['ADR', 'ADI', 'ADM', 'ADX', 'ABR'],
  subtract: ['SUR', 'SUI', 'SUM', 'SUX', 'SBR'],
  clear: ['ETR', 'ETI', 'ETM', 'ETX', 'ZBR'],
  or: ['ORR', 'ORI', 'ORM', 'ORX', 'OBR'],
  xor: ['XOR', 'XOI', 'XOM', 'XOX', 'XBR'],
} as const;

export type WordOperation = keyof typeof FORMS;

/** The number of the one bit that is set, if there is only one. Bit 0 is the sign. */
export const bitOf = (word: number): number | undefined =>
  word !== 0 && (word & (word - 1)) === 0 ? Math.clz32(word) - 16 : undefined;

export function sliced(source: Source, offset: number, type: Representation = 'word'): Source {
  if ('register' in source) return { register: source.register + offset };
  if ('words' in source)
    return {
      words: source.words.slice(offset, offset + WORDS[type]),
      type: type === 'word' ? source.type : type,
    };
  return 'memory' in source
    ? { memory: { ...source.memory, offset: source.memory.offset + offset } }
    : source;
}

function charactersOf(word: number): string | undefined {
  const text = String.fromCharCode(word >> 8, word & 0xff);
  return /^[A-Z][A-Z ]$/.test(text) ? `"${text}"` : undefined;
}

export class Operands {
  constructor(
    readonly code: MachineCode,
    readonly storage: Storage,
  ) {}

  /** Indirect addressing reaches only the first word, which serves if one instruction takes the whole value. */
  locate(leaf: Value, isOneAccess = leaf.type === 'word'): Source {
    const [operand] = leaf.operands;
    switch (leaf.op) {
      case 'constant':
        return leaf;
      case 'temporary':
        return { register: this.code.registerOf(leaf.temporary, WORDS[leaf.type]) };
      case 'address':
        return { address: leaf.place };
      case 'load':
        return { memory: this.memoryAt(leaf.place, operand, isOneAccess) };
      default:
        if (leaf.op !== 'part' || !operand) throw new Error(`${leaf.op} is no leaf.`);
        return sliced(this.locate(operand, false), leaf.offset, leaf.type);
    }
  }

  memoryAt({ label, offset }: Place, index: Value | undefined, isOneAccess: boolean): Operand {
    if (!index) return { label, offset };
    const source = this.locate(index);
    const isPointer = isOneAccess && label === undefined && offset === 0 && 'memory' in source;
    return isPointer
      ? { ...source.memory, isIndirect: true }
      : { label, offset, index: this.inRegisters(source) };
  }

  inRegisters(source: Source, size = 1): number {
    if ('register' in source) return source.register;
    const first = this.code.fresh(size);
    this.load(first, source, size);
    return first;
  }

  /** A constant goes in the routine's pool, and a word from a register in a scratch word. */
  inMemory(source: Source): Operand {
    if ('memory' in source) return source.memory;
    if ('words' in source) {
      const type = source.words.length === 1 ? 'word' : source.type;
      return this.storage.once('K', { kind: 'constant', words: source.words, type });
    }
    const scratch = this.storage.once('SCRATCH', { kind: 'cell', length: 1 });
    this.store(this.inRegisters(source), scratch);
    return scratch;
  }

  /** For a comment beside an instruction that takes a constant from the pool. */
  noteOf(source: Source): string | undefined {
    return 'words' in source && (source.words.length > 1 || source.type === 'word')
      ? constantText(source.words, source.type)
      : undefined;
  }

  load(first: number, source: Source, size = 1): void {
    for (let word = 0; word < size; word++)
      this.apply(
        'load',
        first + word,
        sliced(source, word),
        word === 0 && size > 1 ? this.noteOf(source) : undefined,
      );
  }

  store(first: number, memory: Operand, size = 1): void {
    for (const [word, register] of span(first, size).entries())
      this.onMemory(
        ['STM', 'STX'],
        { fields: [register], uses: [register] },
        { ...memory, offset: memory.offset + word },
      );
  }

  onMemory(
    [long, short]: readonly [string, string],
    instruction: Omit<MachineInstruction, 'mnemonic'>,
    memory: Operand,
  ): void {
    const { label, offset, index, isIndirect } = memory;
    const { fields = [], uses = [] } = instruction;
    if (label !== undefined || offset !== 0 || index === undefined || isIndirect)
      this.code.emit({ ...instruction, mnemonic: long, operand: memory });
    else
      this.code.emit({ ...instruction, mnemonic: short, fields: [...fields, index], uses: [...uses, index] });
  }

  /** Combines a register with one word. */
  apply(operation: WordOperation, register: number, source: Source, comment?: string): void {
    const { code } = this;
    const [onRegister, immediate, long, short] = FORMS[operation];
    const effects = { uses: operation === 'load' ? [] : [register], defines: [register], comment };
    if ('register' in source) {
      if (operation !== 'load' || source.register !== register)
        code.emit({
          ...effects,
          mnemonic: onRegister,
          fields: [register, source.register],
          uses: [...effects.uses, source.register],
        });
    } else if ('memory' in source) {
      this.onMemory([long, short], { ...effects, fields: [register] }, source.memory);
    } else if ('address' in source) {
      code.emit({ ...effects, mnemonic: immediate, fields: [register], operand: source.address });
    } else {
      const [word = 0] = source.words;
      if (word === 0 && operation !== 'load') return;
      const isBits =
        !isInteger(source.type) || (operation !== 'load' && operation !== 'add' && operation !== 'subtract');
      const [mnemonic, bit] = shortFormOf(operation, word) ?? [];
      if (mnemonic === undefined) {
        const operand = { offset: isBits ? word : signed(word), isBits };
        code.emit({
          ...effects,
          mnemonic: immediate,
          fields: [register],
          operand,
          comment: comment ?? (source.type === 'word' ? charactersOf(word) : undefined),
        });
      } else {
        const note =
          bit === undefined || isBits
            ? undefined
            : `${operation === 'add' && signed(word) > 0 ? '+' : ''}${signed(word)}`;
        code.emit({
          ...effects,
          mnemonic,
          fields: bit === undefined ? [register] : [register, `${bit}`],
          comment: comment ?? note,
        });
      }
    }
  }
}

function shortFormOf(operation: WordOperation, word: number): [mnemonic: string, bit?: number] | undefined {
  const [bit, negatedBit] = [bitOf(word), bitOf(-word & 0xffff)];
  if (word === 0) return ['ZRR'];
  if (bit !== undefined) return [FORMS[operation][4], bit];
  if (negatedBit === undefined) return undefined;
  return operation === 'load' ? ['GMR', negatedBit] : operation === 'add' ? ['SBR', negatedBit] : undefined;
}
