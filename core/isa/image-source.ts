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

/** What a linker knows of an image. */
export interface ImageNames {
  readonly labels: ReadonlyMap<string, number>;
  readonly constants: ReadonlyMap<string, number>;
  /** By address, the words that are to hold an external. */
  readonly externals: ReadonlyMap<number, string>;
}

const NO_NAMES: ImageNames = { labels: new Map(), constants: new Map(), externals: new Map() };
/** Stands for an external, since it is neither an instruction, nor text, nor a likely address. */
const UNRESOLVED = 0xffff;

class SourceWriter {
  private readonly code: FoundCode;
  private readonly labelled = new Set<number>();
  /** The first name that is given for each address. */
  private readonly given = new Map<number, string>();
  private readonly externals: ReadonlySet<string>;

  constructor(
    private readonly words: Uint16Array,
    private readonly start: number | undefined,
    private readonly names: ImageNames,
  ) {
    this.externals = new Set(names.externals.values());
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
    for (const [name, address] of names.labels) {
      if (!this.given.has(address)) this.given.set(address, name);
      if (address < words.length && this.statementAround(address) === address) this.labelled.add(address);
    }
  }

  write(): string {
    const { words, start } = this;
    const lines = this.declarations();
    let address = this.runOf(0, (word) => word === 0, words.length - 1);
    if (words.length > 0) lines.push(sourceLine('', 'ORG', hex(address)));
    while (address < words.length) {
      const [operation, operands, length] = this.statementAt(address);
      const digits = this.code.instructions.has(address)
        ? Array.from(
            words.subarray(address, address + length),
            (word, n) => ` ${this.names.externals.has(address + n) ? '----' : hexDigits(word)}`,
          )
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

  /** A name that labels no line is defined by an EQU. */
  private declarations(): string[] {
    const { labels, constants } = this.names;
    const others = [...labels].filter(([name, at]) => !this.labelled.has(at) || this.given.get(at) !== name);
    return [
      ...Array.from(this.externals, (name) => sourceLine('', 'EXT', name)),
      ...[...others, ...constants].map(([name, value]) =>
        sourceLine(name, 'EQU', value < 0 ? `${value}` : hex(value)),
      ),
    ];
  }

  private statementAround(address: number): number {
    const offset = [1, 2, 3].find((back) => (this.code.instructions.get(address - back)?.length ?? 0) > back);
    return address - (offset ?? 0);
  }

  private readonly nameOf = (address: number): string => {
    const statement = this.statementAround(address);
    if (this.given.has(address) || !this.labelled.has(statement))
      return this.given.get(address) ?? hex(address);
    const name = this.given.get(statement) ?? this.madeName(statement);
    return statement === address ? name : `${name}+${address - statement}`;
  };

  private madeName(address: number): string {
    const { labels, constants } = this.names;
    let name = `${this.code.instructions.has(address) ? 'L' : 'D'}${hexDigits(address)}`;
    while (labels.has(name) || constants.has(name) || this.externals.has(name)) name += '_';
    return name;
  }

  /** Writes the value of the word at an address, or the target of the HOP there. */
  private valueText(value: number, at: number, isAddress: boolean): string {
    return this.names.externals.get(at) ?? (isAddress ? this.nameOf(value) : hex(value));
  }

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
        this.valueText(value, at, at === address || code.pointers.has(at)),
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
      this.valueText(word, address + n, code.pointers.has(address + n)),
    );
    return ['DFC', values.join(','), count];
  }
}

/** Without a start, code is sought from #0100, or else from the first word that is not zero. */
export function disassembleImage(image: Uint16Array, start?: number, names = NO_NAMES): string {
  const words = image.map((word, address) => (names.externals.has(address) ? UNRESOLVED : word));
  const firstWord = words.findIndex((word, address) => word !== 0 && !ENTRY_LOCATIONS.has(address));
  const guess = words[FIRST_PROGRAM_ADDRESS] ? FIRST_PROGRAM_ADDRESS : firstWord < 0 ? undefined : firstWord;
  return new SourceWriter(words, start ?? guess, names).write();
}
