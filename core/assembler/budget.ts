// Limits on a whole program. They bound the time and memory of assembly, however its sources are arranged.
import { type Build, macroOf, type ParsedFile, type SourceFile } from './program';
import { MAX_SOURCE_CHARACTERS, parseFile } from './source';
import type { Statement } from './syntax';

export const MAX_WORK = 20_000_000;
export const MAX_PROGRAM_CHARACTERS = 12 * 1024 * 1024;
export const MAX_PROGRAM_LINES = 400_000;
/** A comma costs the parser more than an operator, since a fault may follow each. */
export const MAX_PROGRAM_COMMAS = 300_000;
export const MAX_PROGRAM_OPERATORS = 1_000_000;
/** A fault is slow to parse, so no further file is read after this many. */
const MAX_FAULTS = 20_000;
/** Advice such as "Did you mean" reads every name, so a program full of errors gets only so much. */
const MAX_NAMES_SEARCHED = 1_000_000;

/** In units of work. A unit is about the time to evaluate one term, or 20 bytes that are kept. */
export const Cost = {
  line: 8,
  scope: 8,
  symbol: 12,
  parameter: 6,
  testTerm: 4,
  float: 50,
  problem: 100,
  setting: 200,
  fileSearch: 500,
} as const;
const CHARACTERS_A_UNIT = 3;

export const costOfText = (characters: number): number => Math.ceil(characters / CHARACTERS_A_UNIT);

/** The parser goes through all of a macro's parameters at each call. */
export function costOfParsing(statement: Statement): number {
  const { text, problems, arguments: given } = statement;
  const parameters = macroOf(statement)?.statement.arguments.length ?? 0;
  return (
    costOfText(text.length) + parameters + Cost.parameter * given.length + Cost.problem * problems.length
  );
}

/** What decides the cost of parsing. */
interface Size {
  readonly lines: number;
  readonly commas: number;
  readonly operators: number;
  /** The parser compares each parameter of a macro with those before it. */
  readonly comparisons: number;
}

const LINE = /[^\r\n]*(?:\r\n?|\n|$)/y;
/** Ends at the start of a comment, where no quote can be hiding its semicolon. */
const BEFORE_COMMENT = /^(?:(?=\*)|[^;"']*(?=;))/;
const IS_OPERATOR = Uint8Array.from({ length: 128 }, (_, code) =>
  Number('+-*/%&|^<>=?(~!'.includes(String.fromCharCode(code))),
);
const sizes = new WeakMap<SourceFile, Size>();

function sizeOf({ text }: SourceFile): Size {
  let [lines, commas, operators, comparisons] = [0, 0, 0, 0];
  for (LINE.lastIndex = 0; LINE.lastIndex < text.length && lines <= MAX_PROGRAM_LINES; lines++) {
    const whole = LINE.exec(text)?.[0] ?? '';
    const line = BEFORE_COMMENT.exec(whole)?.[0] ?? whole;
    let count = 0;
    for (let at = 0; at < line.length; at++) {
      if (line[at] === ',') count++;
      else operators += IS_OPERATOR[line.charCodeAt(at)] ?? 0;
    }
    commas += count;
    if (count > 8 && /macro/i.test(line)) comparisons += (count * count) / 2;
  }
  return { lines, commas, operators, comparisons };
}

export const TOO_MUCH_WORK =
  'This program takes too much work to assemble. Use fewer repetitions, macro arguments or modules.';

export class Budget {
  /** The units spent so far. */
  work = 0;
  private isClosed = false;
  private namesSearched = 0;
  private readonly total = { characters: 0, lines: 0, commas: 0, operators: 0, faults: 0 };
  private readonly files = new Map<SourceFile, ParsedFile | string>();
  private readonly includes = new Map<string, Map<string, ParsedFile | string>>();

  constructor(private readonly build: Pick<Build, 'include'>) {}

  get hasRoom(): boolean {
    return this.isClosed || this.work <= MAX_WORK;
  }

  /** Says whether the work is still within the limit. */
  spend(units: number): boolean {
    this.work += units;
    return this.hasRoom;
  }

  /** The debugger and tests go on evaluating a program's expressions, which is no part of assembling it. */
  close(): void {
    this.isClosed = true;
  }

  maySearch(count: number): boolean {
    return (this.namesSearched += count) <= MAX_NAMES_SEARCHED;
  }

  /** The names among which to look for a misspelt one: none, once too many have been looked through. */
  candidatesIn(names: ReadonlyMap<string, unknown> | undefined): Iterable<string> {
    return names && this.maySearch(names.size) ? names.keys() : [];
  }

  /** The file, or why the program has no room for it. `earlier` is as for `parseFile`. */
  parse(source: SourceFile, earlier?: SourceFile): ParsedFile | string {
    const file = this.files.get(source) ?? this.refusalOf(source) ?? this.parseAndCount(source, earlier);
    this.files.set(source, file);
    return file;
  }

  /** The file for an INCLUDE in the file `from`, or why there is none. */
  include(name: string, from: string): ParsedFile | string {
    const known = this.includes.get(from) ?? new Map<string, ParsedFile | string>();
    this.includes.set(from, known);
    const file = known.get(name) ?? this.search(name, from);
    known.set(name, file);
    return file;
  }

  /** As `include`, for a file that is not assembly. */
  find(name: string, from: string): SourceFile | string {
    if (!this.spend(Cost.fileSearch + name.length)) return TOO_MUCH_WORK;
    return this.build.include?.(name, from) ?? 'This program is assembled without access to files.';
  }

  private parseAndCount(source: SourceFile, earlier: SourceFile | undefined): ParsedFile | string {
    const file = parseFile(source, earlier);
    if (typeof file !== 'string')
      for (const { problems } of file.statements) this.total.faults += problems.length;
    return file;
  }

  private search(name: string, from: string): ParsedFile | string {
    const source = this.find(name, from);
    return typeof source === 'string' ? source : this.parse(source);
  }

  private refusalOf(source: SourceFile): string | undefined {
    const { total } = this;
    // The parser refuses such a file at once, by its own limit.
    if (source.text.length > MAX_SOURCE_CHARACTERS) return undefined;
    if (total.faults > MAX_FAULTS)
      return `This file is not read, because those before it have over ${MAX_FAULTS} syntax errors.`;
    const tooLarge = (limit: string) => `A program's sources have at most ${limit} in all.`;
    if ((total.characters += source.text.length) > MAX_PROGRAM_CHARACTERS)
      return tooLarge(`${MAX_PROGRAM_CHARACTERS} characters`);
    const size = sizes.get(source) ?? sizeOf(source);
    sizes.set(source, size);
    if ((total.lines += size.lines) > MAX_PROGRAM_LINES) return tooLarge(`${MAX_PROGRAM_LINES} lines`);
    if ((total.commas += size.commas) > MAX_PROGRAM_COMMAS) return tooLarge(`${MAX_PROGRAM_COMMAS} commas`);
    if ((total.operators += size.operators) > MAX_PROGRAM_OPERATORS)
      return tooLarge(`${MAX_PROGRAM_OPERATORS} operators`);
    return this.spend(size.comparisons) ? undefined : TOO_MUCH_WORK;
  }
}
