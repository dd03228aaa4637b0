// The memory view's words: their names and readings, what has changed, and editing them.
import { dedicatedPurpose, DEDICATED_AREAS } from '../../core/isa/assignments';
import { packString } from '../../core/isa/characters';
import { type FloatLength, floatPattern, floatValue, patternWord } from '../../core/isa/float';
import { fitsWord, hex, MEMORY_WORDS, signed } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { instructionAt } from '../disassembly';
import { evaluateText } from '../expressions';
import { editedWord, floatReading } from '../scopes/words';
import type { MemoryPicture, Reading, WordPicture } from './protocol';

const MOST_WORDS = 1024;
const FLOAT_LENGTHS: Partial<Record<Reading, FloatLength>> = { float: 2, double: 3 };

/** The console ignores a byte's top bit. */
function characterOf(byte: number): string {
  const code = byte & 0x7f;
  return code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·';
}

/** With the particular first, as a narrow column cuts off the end. */
function dedicatedUse(address: number): string | undefined {
  return dedicatedPurpose(address)?.replace(/^(.*?): (.*)/, '$2 ($1)');
}

function floatWords(length: FloatLength, text: string): number[] {
  if (!/^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text))
    throw new UserError(`"${text}" is not a decimal number such as -1.5 or 6.02E23.`);
  const pattern = Number.isFinite(Number(text)) ? floatPattern(length, Number(text)) : NaN;
  if (Number.isNaN(pattern))
    throw new UserError(`${text.trim()} is beyond a float's range, about 1E-77 to 1E77.`);
  return Array.from({ length }, (_, index) => patternWord(length, pattern, index));
}

function textWord(text: string, old: number): number {
  if (!/^[ -~·]{1,2}$/.test(text)) throw new UserError('A word holds one or two ASCII characters.');
  const [word = 0] = packString(text);
  // A dot is a byte that has no character, and stays as it is.
  const kept = (text.startsWith('·') ? 0xff00 : 0) | (text[1] === '·' ? 0x00ff : 0);
  return (word & ~kept) | (old & kept);
}

export class MemoryView {
  private atLastStop: Uint16Array;
  private atStopBefore: Uint16Array;
  private stepsAtLastStop = 0;

  constructor(private readonly debuggee: Debuggee) {
    this.atStopBefore = this.atLastStop = this.words.slice();
  }

  /** A stop that only reports an edit leaves the marks of the last run in place. */
  stopped(): void {
    const { steps } = this.debuggee.machine;
    if (steps !== this.stepsAtLastStop) this.atStopBefore = this.atLastStop;
    this.stepsAtLastStop = steps;
    this.atLastStop = this.words.slice();
  }

  /** Changes are those since the machine was last set going. */
  picture(first: number, count: number, isRunning: boolean): MemoryPicture {
    const { memory, processor } = this.debuggee.computer;
    const before = isRunning ? this.atLastStop : this.atStopBefore;
    let size = MEMORY_WORDS;
    while (!memory.has(size - 1)) size -= 1024;
    const addresses = Array.from({ length: Math.min(count, MOST_WORDS) }, (_, n) => first + n);
    const words = addresses
      .filter((address) => address >= 0 && address < size && memory.has(address))
      .map((address) => this.wordAt(address, before[address] ?? 0));
    return { pr: processor.pr, size, words };
  }

  /** The program's labels, and the dedicated areas. */
  get labels(): string[] {
    const labels = [...this.debuggee.info.symbols.values()].filter(({ kind }) => kind === 'label');
    return [...labels.map(({ name }) => name).sort(), ...DEDICATED_AREAS.map(({ name }) => name)];
  }

  locate(text: string): number {
    const area = DEDICATED_AREAS.find(({ name }) => name.toLowerCase() === text.trim().toLowerCase());
    const value = area?.first ?? evaluateText(text, this.debuggee).value;
    if (!fitsWord(value)) throw new UserError(`${value} is not an address from 0 to #FFFF.`);
    this.checkPresent(value & 0xffff);
    return value & 0xffff;
  }

  store(address: number, reading: Reading, text: string): void {
    const { debuggee } = this;
    const old = this.words[address] ?? 0;
    const length = FLOAT_LENGTHS[reading];
    // In the column of hexadecimal numbers, bare digits are hexadecimal too.
    const expression = reading === 'hex' && /^\s*[\da-f]+\s*$/i.test(text) ? `#${text.trim()}` : text;
    const words = length
      ? floatWords(length, text)
      : [reading === 'text' ? textWord(text, old) : editedWord(expression, old, debuggee)];
    for (const offset of words.keys()) this.checkPresent(address + offset);
    debuggee.edit({ kind: 'memory', address, words });
  }

  private get words(): Uint16Array {
    return this.debuggee.computer.memory.words;
  }

  private checkPresent(address: number): void {
    if (address < 0 || address >= MEMORY_WORDS || !this.debuggee.computer.memory.has(address))
      throw new UserError(`This machine has no memory at ${hex(address)}.`);
  }

  private wordAt(address: number, before: number): WordPicture {
    const { names, info, computer } = this.debuggee;
    const [word = 0, second = 0, third = 0] = this.words.subarray(address, address + 3);
    const label = names.labelOf(address);
    const value = floatValue(2, word, second);
    const isNormal = value !== 0 && floatPattern(2, value) === word * 0x10000 + second;
    return {
      address,
      label: label?.includes('+') ? undefined : label,
      meaning: this.meaningOf(address),
      hex: hex(word),
      unsigned: `${word}`,
      signed: `${signed(word)}`,
      text: characterOf(word >> 8) + characterOf(word),
      float: floatReading(2, value),
      double: floatReading(3, floatValue(3, word, second, third)),
      looksFloat:
        isNormal && Math.abs(Math.log10(Math.abs(value))) < 20 && !info.origins[address]?.instruction,
      before: before === word ? undefined : hex(before),
      hasBadParity: computer.memory.badParity.has(address),
    };
  }

  /** An instruction is read from memory, as it may have been changed. Without source, only PR's is known. */
  private meaningOf(address: number): string | undefined {
    const { names, info, computer } = this.debuggee;
    const origin = info.origins[address];
    if (origin?.instruction ? origin.address === address : address === computer.processor.pr)
      return instructionAt(address, this.debuggee);
    const label = origin?.instruction ? undefined : names.labelOf(address);
    return dedicatedUse(address) ?? (label?.includes('+') ? label : undefined);
  }
}
