// A whole image as source that assembles back to the same words.
import { ENTRY_LOCATIONS, findCode, type FoundCode } from './code-finder';
import { disassembleAt } from './disassemble';
import { Mode } from './instructions';
import { hex, hexDigits } from './numbers';

/** A run of zeros this long is a gap, and this many words of printing characters are text. */
const SHORTEST_GAP = 4;
const SHORTEST_TEXT = 3;
const WORDS_A_LINE = 4;
const TEXT_WORDS_A_LINE = 16;
const FIRST_PROGRAM_ADDRESS = 0x100;

const isText = (word: number): boolean =>
  [word >> 8, word & 0xff].every((code) => code >= 0x20 && code < 0x7f && code !== 0x22);

function sourceLine(label: string, operation: string, operands: string, comment = ''): string {
  return `${label.padEnd(7)} ${operation.padEnd(11)} ${operands.padEnd(23)} ${comment}`.trimEnd();
}

class SourceWriter {
  private readonly code: FoundCode;
  private readonly labelled = new Set<number>();

  constructor(
    private readonly words: Uint16Array,
    private readonly start: number | undefined,
  ) {
    this.code = findCode(words, start);
    const targets = Array.from(this.code.pointers, (location) => words[location] ?? 0);
    for (const [address, { mode }] of this.code.instructions)
      if (mode === Mode.Hop) targets.push(address + ((words[address] ?? 0) & 15));
    for (const target of start === undefined ? targets : [...targets, start]) {
      // Dedicated locations read best as numbers.
      const statement = this.statementAround(target);
      if (target < words.length && (target >= FIRST_PROGRAM_ADDRESS || this.code.instructions.has(statement)))
        this.labelled.add(statement);
    }
  }

  write(): string {
    const { words, start } = this;
    const lines: string[] = [];
    let address = this.runOf(0, (word) => word === 0, words.length - 1);
    if (words.length > 0) lines.push(sourceLine('', 'ORG', hex(address)));
    while (address < words.length) {
      const [operation, operands, length] = this.statementAt(address);
      const digits = this.code.instructions.has(address)
        ? Array.from(words.subarray(address, address + length), (word) => ` ${hexDigits(word)}`)
        : [];
      lines.push(
        sourceLine(
          this.labelled.has(address) ? this.nameOf(address) : '',
          operation,
          operands,
          `; ${hexDigits(address)}:${digits.join('')}`,
        ),
      );
      address += length;
    }
    return [...lines, sourceLine('', 'END', start === undefined ? '' : this.nameOf(start)), ''].join('\n');
  }

  private statementAround(address: number): number {
    const offset = [1, 2, 3].find((back) => (this.code.instructions.get(address - back)?.length ?? 0) > back);
    return address - (offset ?? 0);
  }

  private readonly nameOf = (address: number): string => {
    const statement = this.statementAround(address);
    if (!this.labelled.has(statement)) return hex(address);
    const name = `${this.code.instructions.has(statement) ? 'L' : 'D'}${hexDigits(statement)}`;
    return statement === address ? name : `${name}+${address - statement}`;
  };

  /** How many words from here are data of one kind, with no label among them, stopping before `limit`. */
  private runOf(from: number, belongs: (word: number, address: number) => boolean, limit: number): number {
    let end = from;
    const breaks = (at: number) =>
      this.code.instructions.has(at) || (this.labelled.has(at) && (at > from || from === 0));
    while (end < limit && !breaks(end) && belongs(this.words[end] ?? 0, end)) end++;
    return end - from;
  }

  private statementAt(address: number): [operation: string, operands: string, length: number] {
    const { words, code } = this;
    if (code.instructions.has(address)) {
      const { operation, operands, length } = disassembleAt(words, address, (value, at) =>
        at === address || code.pointers.has(at) ? this.nameOf(value) : hex(value),
      );
      return [operation, operands, length];
    }
    // The image's last word is never in a gap, so its length survives.
    const zeros = this.runOf(address, (word) => word === 0, words.length - 1);
    if (zeros >= SHORTEST_GAP) return ['RES', `${zeros}`, zeros];
    const within = (count: number) => Math.min(address + count, words.length);
    const text = this.runOf(address, isText, within(TEXT_WORDS_A_LINE));
    if (text >= SHORTEST_TEXT && !ENTRY_LOCATIONS.has(address)) {
      const characters = Array.from(words.subarray(address, address + text), (word) =>
        String.fromCharCode(word >> 8, word & 0xff),
      );
      return ['DFC', `"${characters.join('')}"`, text];
    }
    const startsGap = (at: number) =>
      at > address && words.subarray(at, at + SHORTEST_GAP).every((word) => word === 0);
    const startsText = (at: number) =>
      at > address && this.runOf(at, isText, Math.min(at + SHORTEST_TEXT, words.length)) === SHORTEST_TEXT;
    const count = Math.max(
      this.runOf(address, (_, at) => !startsGap(at) && !startsText(at), within(WORDS_A_LINE)),
      1,
    );
    const values = Array.from(words.subarray(address, address + count), (word, n) =>
      code.pointers.has(address + n) ? this.nameOf(word) : hex(word),
    );
    return ['DFC', values.join(','), count];
  }
}

/** Without a start, code is sought from #0100, or else from the first word that is not zero. */
export function disassembleImage(words: Uint16Array, start?: number): string {
  const firstWord = words.findIndex((word, address) => word !== 0 && !ENTRY_LOCATIONS.has(address));
  const guess = words[FIRST_PROGRAM_ADDRESS] ? FIRST_PROGRAM_ADDRESS : firstWord < 0 ? undefined : firstWord;
  return new SourceWriter(words, start ?? guess).write();
}
