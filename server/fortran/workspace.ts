// The programs that have FORTRAN in them, and a document's place in one.
import type { Position, TextDocumentPositionParams } from 'vscode-languageserver';
import type { SourceFile } from '../../core/assembler/program';
import { Reporter } from '../../core/fortran/diagnostics';
import type { Card } from '../../core/fortran/syntax/cards';
import { parse, type WrittenFile, type WrittenStatement } from '../../core/fortran/syntax/parser';
import { isNamedAsTests } from '../../host/languages';
import { FORTRAN_ID } from '../language';
import { Programs } from '../programs';
import type { Sources } from '../sources';
import { Analysis } from './analysis';
import { homeOf, statementsOf, type Unit } from './checked-sources';
import { type Occurrence, occurrencesIn } from './occurrences';
import { touches } from './places';

/** A file within a program. */
export interface View {
  readonly analysis: Analysis;
  readonly path: string;
  readonly file: WrittenFile;
}

export interface Cursor extends View {
  readonly position: Position;
  /** The unit that it lies in, or else the one above it. */
  readonly unit?: Unit;
  /** Absent on a comment, a blank line or a line of assembly. */
  readonly on?: { readonly statement: WrittenStatement; readonly card: Card };
  readonly occurrence?: Occurrence;
}

/** The parser is given just the lines that look like an INCLUDE, with their continuations. */
function namesIncludedBy({ path, text }: SourceFile): string[] {
  const names: string[] = [];
  const cards = text.match(/^[\d \t\f]+i *n *c *l *u *d *e.*(?:\r?\n(?: {5}[^\s0]|\t[1-9]).*)*/gim) ?? [];
  const note = (name: string) => {
    names.push(name);
    return { path: '', text: '' };
  };
  parse({ path, text: cards.join('\n') }, note, new Reporter(false));
  return names;
}

const FORTRAN = { id: FORTRAN_ID, namesIncludedBy };

/** Of the units that include one file, the first serves. */
export function unitAt({ analysis, path }: View, line: number): Unit | undefined {
  let found: { unit: Unit; first: number } | undefined;
  for (const unit of analysis.sourceWith(path)?.units ?? []) {
    const first = statementsOf(unit).find(({ range }) => range.file === path)?.range.line;
    if (first !== undefined && (!found || (first <= line && first > found.first))) found = { unit, first };
  }
  return found?.unit;
}

export class Workspace extends Programs<Analysis> {
  constructor(sources: Sources) {
    super(sources, FORTRAN, (...given) => new Analysis(...given));
  }

  /** A source that tests include, in order to call its routines, is first of all a program by itself. */
  override analysesOf(spelling: string): Analysis[] {
    const analyses = super.analysesOf(spelling);
    const file = this.sources.canonicalPath(spelling);
    const isOnlyTested = analyses.every(
      ({ root, units }) =>
        root.path !== file && isNamedAsTests(root.path) && units.some((unit) => homeOf(unit) === file),
    );
    const own = isOnlyTested ? this.analysisOf(file) : undefined;
    return own ? [own, ...analyses] : analyses;
  }

  viewOf(uri: string): View | undefined {
    const path = this.sources.select(uri);
    const [analysis] = this.analysesOf(path);
    const file = analysis?.fileAt(path);
    return analysis && file && { analysis, path, file };
  }

  cursorAt({ textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
    const view = this.viewOf(textDocument.uri);
    if (!view) return undefined;
    const { line } = position;
    const unit = unitAt(view, line);
    const statement = view.file.statements.findLast(({ cards }) => (cards[0]?.line ?? 0) <= line);
    const card = statement?.cards.find((each) => each.line === line);
    // A name may run over a comment between two cards.
    const isHere = ({ range }: Occurrence) =>
      range.file === view.path && touches(range, position) && (card !== undefined || range.line === line);
    return {
      ...view,
      position,
      unit,
      on: statement && card && { statement, card },
      occurrence: unit && occurrencesIn(unit).findLast(isHere),
    };
  }
}
