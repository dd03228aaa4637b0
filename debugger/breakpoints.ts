// Line breakpoints, kept as the user set them and bound to whichever program is loaded.
import path from 'node:path';
import type { AssembledLine, Program } from '../core/assembler/program';
import { MEMORY_WORDS } from '../core/isa/numbers';
import { isSameFile, readSource } from '../host/files';

/** Lines are zero-based. */
export interface LineBreakpoint {
  readonly id: number;
  readonly requestedLine: number;
  line: number;
  /** Its address in each processor's program, if it has one there. */
  addresses: (number | undefined)[];
  /** Why it is bound nowhere. */
  reason?: string;
}

function linesIn(program: Program, file: string): AssembledLine[] {
  const files = [...new Set(program.lines.map((line) => line.file))];
  const own = files.find((each) => path.relative(each, file) === '' || isSameFile(each, file));
  return program.lines.filter((line) => line.file === own);
}

/** From the first line that has been edited since assembly, line numbers no longer match the program. */
function firstEditedLine(lines: AssembledLine[], file: string): number {
  try {
    const saved = readSource(file).text.split(/\r\n|\r|\n/);
    const edited = lines.findIndex(({ statement }) => !saved[statement.line]?.startsWith(statement.text));
    return edited < 0 ? Infinity : edited;
  } catch {
    return Infinity;
  }
}

function bind(line: number, lines: AssembledLine[], firstEdited: number): AssembledLine | string {
  if (lines.length === 0) return 'This file is not part of the program.';
  const own = lines[line];
  const next = lines.find(({ instruction, statement }) => instruction && statement.line >= line);
  if ((next?.statement.line ?? line) >= firstEdited)
    return 'The file has changed since the launch. Restart to use it.';
  if (own && own.length > 0 && !own.instruction) return 'This line is data, which is not executed.';
  return next ?? 'No instruction follows this line.';
}

export class Breakpoints {
  private readonly tables: Uint8Array[] = [];
  private readonly byFile = new Map<string, LineBreakpoint[]>();
  private programs: readonly Program[] = [];
  private nextId = 1;

  get all(): LineBreakpoint[] {
    return [...this.byFile.values()].flat();
  }

  /** Nonzero at each bound address; the processor reads this table. */
  tableFor(processor: number): Uint8Array {
    return (this.tables[processor] ??= new Uint8Array(MEMORY_WORDS));
  }

  set(file: string, lines: number[]): LineBreakpoint[] {
    const breakpoints = lines.map((line) => ({
      id: this.nextId++,
      requestedLine: line,
      line,
      addresses: [],
    }));
    const key = [...this.byFile.keys()].find((each) => path.relative(each, file) === '') ?? file;
    this.byFile.set(key, breakpoints);
    this.bindFile(key, breakpoints);
    this.fillTables();
    return breakpoints;
  }

  bindTo(programs: readonly Program[]): void {
    this.programs = programs;
    for (const [file, breakpoints] of this.byFile) this.bindFile(file, breakpoints);
    this.fillTables();
  }

  idsAt(processor: number, address: number): number[] {
    return this.all.filter((each) => each.addresses[processor] === address).map((each) => each.id);
  }

  private bindFile(file: string, breakpoints: LineBreakpoint[]): void {
    const linesByProgram = this.programs.map((program) => linesIn(program, file));
    const lines = linesByProgram.find((each) => each.length > 0) ?? [];
    const firstEdited = lines.length > 0 ? firstEditedLine(lines, file) : Infinity;
    for (const breakpoint of breakpoints) {
      const found =
        this.programs.length > 0
          ? bind(breakpoint.requestedLine, lines, firstEdited)
          : 'The program is not loaded yet.';
      const isBound = typeof found !== 'string';
      breakpoint.line = isBound ? found.statement.line : breakpoint.requestedLine;
      breakpoint.addresses = linesByProgram.map((each) =>
        isBound ? each[breakpoint.line]?.address : undefined,
      );
      breakpoint.reason = isBound ? undefined : found;
    }
  }

  private fillTables(): void {
    for (const processor of this.programs.keys()) {
      const table = this.tableFor(processor).fill(0);
      for (const { addresses } of this.all) {
        const address = addresses[processor];
        if (address !== undefined) table[address] = 1;
      }
    }
  }
}
