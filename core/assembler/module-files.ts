// A module's copies of its files, in which lines are read again as its macros become known.
import { type Budget, costOfParsing, costOfText } from './budget';
import { withMacros } from './macros';
import { parseLine } from './parser';
import { type Macro, type ParsedFile } from './program';
import type { Statement } from './syntax';

export interface ModuleFile extends ParsedFile {
  readonly statements: Statement[];
  /** For each line, how many macros had been added when it was last read. */
  readonly readAfter: Uint32Array;
}

export class ModuleFiles {
  readonly byPath = new Map<string, ModuleFile>();
  readonly macros = new Map<string, Macro>();
  private macrosAdded = 0;

  constructor(private readonly budget: Budget) {}

  add(parsed: ParsedFile): ModuleFile {
    let file = this.byPath.get(parsed.path);
    if (file) return file;
    const { length } = parsed.statements;
    // Later passes read all of the file, even lines that are not assembled.
    this.budget.spend(
      parsed.statements.reduce(
        (sum, each) => sum + 1 + (costOfText(each.arguments.at(-1)?.end ?? 0) >> 2),
        0,
      ),
    );
    file = { ...parsed, statements: [...parsed.statements], readAfter: new Uint32Array(length) };
    this.byPath.set(file.path, file);
    return file;
  }

  addMacro(key: string, macro: Macro): void {
    this.macros.set(key, macro);
    this.macrosAdded++;
  }

  statementAt(file: ModuleFile, at: number): Statement {
    const earlier = file.statements[at] ?? parseLine('');
    if (file.readAfter[at] === this.macrosAdded) return earlier;
    const statement = withMacros(earlier, this.macros);
    if (statement !== earlier) this.budget.spend(costOfParsing(statement));
    file.readAfter[at] = this.macrosAdded;
    return (file.statements[at] = statement);
  }

  /** Adds the files that any INCLUDE names, whether or not it was assembled. */
  addSkippedFiles(): void {
    for (const { path, statements } of this.byPath.values()) {
      for (const { signature, arguments: given } of statements) {
        const name = signature?.mnemonic === 'INCLUDE' ? given[0]?.expression : undefined;
        const file = name?.kind === 'string' && this.budget.include(name.text, path);
        if (typeof file === 'object' && this.budget.hasRoom) this.add(file);
      }
    }
  }

  /** Reads macro calls as such in the lines that were never assembled too. */
  readSkippedCalls(): void {
    for (const file of this.macros.size > 0 ? this.byPath.values() : [])
      for (const { line, operation } of file.statements)
        if (operation && this.budget.hasRoom) this.statementAt(file, line);
  }
}
