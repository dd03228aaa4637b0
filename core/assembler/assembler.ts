// Statements to a program: define the symbols, lay out the lines, then encode them.
import { hex, MEMORY_WORDS } from '../isa/numbers';
import { constantsLength, Encoder } from './encoder';
import { instructionFor } from './operations';
import { parseSource } from './parser';
import type { AssembledLine, Diagnostic, Program, SourceFile } from './program';
import { type Report, SymbolTable } from './symbol-table';
import type { Problem, Span, Statement } from './syntax';

/** Where a program without ORG is loaded: just above dedicated memory. */
export const LOAD_ADDRESS = 0x0100;
export const MAX_SOURCE_CHARACTERS = 8 * 1024 * 1024;
export const MAX_SOURCE_LINES = 200_000;

function headOf(statement: Statement): Span {
  const { start, end } = statement.operation ?? statement.label ?? { start: 0, end: statement.text.length };
  return { start, end };
}

function sizeComplaint(text: string): string | undefined {
  if (text.length > MAX_SOURCE_CHARACTERS) return `A source has at most ${MAX_SOURCE_CHARACTERS} characters.`;
  const tooLong = text.split(/\r\n|\r|\n/, MAX_SOURCE_LINES + 2).length > MAX_SOURCE_LINES + 1;
  return tooLong ? `A source has at most ${MAX_SOURCE_LINES} lines.` : undefined;
}

class Assembler {
  private readonly diagnostics: Diagnostic[] = [];
  private readonly origins = new Array<AssembledLine | undefined>(MEMORY_WORDS);
  private readonly memory = new Uint16Array(MEMORY_WORDS);
  private readonly symbols: SymbolTable;
  private readonly encoder: Encoder;
  private counter = LOAD_ADDRESS;
  private imageLength = 0;
  private name?: string;
  private start?: number;

  constructor(private readonly source: SourceFile) {
    this.symbols = new SymbolTable(source.path, this.error);
    this.encoder = new Encoder(this.symbols, this.error);
  }

  assemble(): Program {
    const statements = this.parse();
    const end = statements.findIndex((statement) => statement.signature?.mnemonic === 'END');
    const body = end < 0 ? statements : statements.slice(0, end + 1);
    for (const statement of body) {
      for (const problem of statement.problems) this.error(statement, problem);
      if (statement.label) this.symbols.define(statement.label, statement);
    }
    const lines = body.map((statement) => this.layOut(statement));
    this.symbols.resolveAll();
    for (const line of lines) this.emit(line);
    const { origins } = this;
    return {
      name: this.name,
      start: this.start ?? lines.find((line) => line.instruction)?.address,
      words: this.memory.slice(0, this.imageLength),
      lines: lines.concat(this.afterEnd(statements.slice(body.length))),
      symbols: this.symbols.symbols,
      diagnostics: this.diagnostics.sort((a, b) => a.line - b.line || a.start - b.start),
      originOf: (address) => origins[address],
    };
  }

  private parse(): Statement[] {
    const message = sizeComplaint(this.source.text);
    if (message === undefined) return parseSource(this.source.text);
    this.diagnostics.push({ file: this.source.path, line: 0, start: 0, end: 0, severity: 'error', message });
    return [];
  }

  private layOut(statement: Statement): AssembledLine {
    const instruction = instructionFor(statement.signature);
    const mnemonic = statement.signature?.mnemonic;
    if (mnemonic === 'ORG') this.counter = this.layoutValue(statement, MEMORY_WORDS - 1) ?? this.counter;
    const address = this.counter;
    this.symbols.place(statement, address);
    let length = instruction?.length ?? 0;
    if (mnemonic === 'DFC') length = constantsLength(statement);
    if (mnemonic === 'RES') length = this.layoutValue(statement, MEMORY_WORDS) ?? 0;
    this.counter += length;
    if (address <= MEMORY_WORDS && this.counter > MEMORY_WORDS) {
      this.error(statement, { ...headOf(statement), message: 'This runs past #FFFF, the end of memory.' });
    }
    return { file: this.source.path, statement, address, length, instruction, words: [] };
  }

  private layoutValue(statement: Statement, most: number): number | undefined {
    const [argument] = statement.arguments;
    const value = argument?.expression && this.symbols.valueOf(argument.expression, statement, this.counter);
    if (!argument || value === undefined || (value >= 0 && value <= most)) return value;
    const { start, end, slot } = argument;
    this.error(statement, { start, end, message: `The ${slot.name} is 0 to ${most}, not ${value}.` });
    return undefined;
  }

  private emit(line: AssembledLine): void {
    const { address, length } = line;
    const words = this.encode(line);
    if (length === 0 || address + length > MEMORY_WORDS) return;
    this.claim(line);
    line.words = words;
    this.memory.set(words, address);
    if (words.length > 0) this.imageLength = Math.max(this.imageLength, address + words.length);
  }

  private encode({ statement, instruction, address, length }: AssembledLine): number[] {
    if (instruction) return this.encoder.instruction(instruction, statement, address);
    const [first, second] = statement.arguments;
    switch (statement.signature?.mnemonic) {
      case 'DFC':
        return this.encoder.constants(statement, address);
      case 'RES': {
        const fill = second && this.encoder.argument(second, statement, address);
        return fill === undefined ? [] : new Array<number>(length).fill(fill);
      }
      case 'END':
        this.start = first && this.encoder.argument(first, statement, address);
        break;
      case 'PGM':
        if (first?.expression?.kind === 'symbol') this.name = first.expression.text;
        else if (first?.expression) {
          this.error(statement, {
            start: first.start,
            end: first.end,
            message: 'PGM takes a name, such as HELLO.',
          });
        }
        break;
      case 'EQU':
        if (!statement.label) {
          this.error(statement, {
            ...headOf(statement),
            message: 'EQU needs a label to define: NAME EQU value.',
          });
        }
        break;
    }
    return [];
  }

  /** Makes a line the origin of its words, with a warning if they were another's. */
  private claim(line: AssembledLine): void {
    const { statement, address, length } = line;
    for (let at = address; at < address + length; at++) {
      const earlier = this.origins[at];
      if (!earlier?.words.length) continue;
      this.warning(
        statement,
        `This overlaps line ${earlier.statement.line + 1} at ${hex(at)}. Check the ORGs.`,
      );
      break;
    }
    this.origins.fill(line, address, address + length);
  }

  private afterEnd(statements: Statement[]): AssembledLine[] {
    const first = statements.find((statement) => statement.label ?? statement.operation);
    if (first) this.warning(first, 'Nothing after END is assembled. Move END below this line.');
    const file = this.source.path;
    return statements.map((statement) => ({ file, statement, address: this.counter, length: 0, words: [] }));
  }

  private readonly error: Report = (statement, problem) => {
    this.add('error', statement, problem);
  };

  private warning(statement: Statement, message: string): void {
    this.add('warning', statement, { ...headOf(statement), message });
  }

  private add(severity: Diagnostic['severity'], { line }: Statement, problem: Problem): void {
    this.diagnostics.push({ ...problem, file: this.source.path, line, severity });
  }
}

/** Never throws: whatever is wrong with the source is in the program's diagnostics. */
export function assemble(source: SourceFile): Program {
  return new Assembler(source).assemble();
}
