// The programs that have assembly in them, and a document's place in one.
import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { parseLine } from '../../core/assembler/parser';
import type { Module, ParsedFile, SourceFile } from '../../core/assembler/program';
import type { Statement } from '../../core/assembler/syntax';
import { Programs } from '../programs';
import type { Sources } from '../sources';
import { Analysis } from './analysis';
import { ASSEMBLY_ID } from './feature';

/** A file within a program. */
export interface View {
  readonly analysis: Analysis;
  readonly module: Module;
  readonly file: ParsedFile;
}

export interface Cursor extends View {
  readonly statement: Statement;
  readonly column: number;
}

function namesIncludedBy({ text }: SourceFile): string[] {
  return Array.from(text.matchAll(/\binclude[\s,]+["'].*/gi)).flatMap(([line]) => {
    const expression = parseLine(` ${line}`).arguments[0]?.expression;
    return expression?.kind === 'string' ? expression.text : [];
  });
}

const ASSEMBLY = { id: ASSEMBLY_ID, namesIncludedBy };

export class Workspace extends Programs<Analysis> {
  private static readonly made = new WeakMap<Sources, Workspace>();

  /** A server has just one, which FORTRAN asks too about the assembly in its programs. */
  static of(sources: Sources): Workspace {
    const workspace =
      this.made.get(sources) ?? new Workspace(sources, ASSEMBLY, (...given) => new Analysis(...given));
    this.made.set(sources, workspace);
    return workspace;
  }

  viewOf(uri: string): View | undefined {
    const file = this.sources.select(uri);
    return this.viewIn(this.analysesOf(file)[0], file);
  }

  /** The view as it was last worked out, whatever has been typed since. */
  lastViewOf(uri: string): View | undefined {
    const file = this.sources.select(uri);
    return this.viewIn(
      [...this.analyses.values()].findLast((analysis) => analysis.moduleWith(file)),
      file,
    );
  }

  cursorAt({ textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
    const view = this.viewOf(textDocument.uri);
    const statement = view?.file.statements[position.line];
    return statement && { ...view, statement, column: Math.min(position.character, statement.text.length) };
  }

  private viewIn(analysis: Analysis | undefined, at: string): View | undefined {
    const module = analysis?.moduleWith(at);
    const file = module?.files.get(at);
    return analysis && module && file && { analysis, module, file };
  }
}
