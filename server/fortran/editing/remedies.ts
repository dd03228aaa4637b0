// Turns the remedy for a problem into edits of its file's cards.
import type { TextEdit } from 'vscode-languageserver';
import type { Remedy } from '../../../core/fortran/diagnostics';
import type { WrittenFile } from '../../../core/fortran/syntax/parser';
import { homeOf } from '../checked-sources';
import { statementOn } from '../layout';
import { unitAt, type View } from '../workspace';
import { indentOf, labelField, linesOf, recast, withOverflowContinued, wrapped } from './cards';
import { declaration, editsFor, insertion, lineEdit } from './edits';

export interface Fix {
  readonly title: string;
  readonly edits: TextEdit[];
}

/** A line that starts too early. If it cannot be read as a statement, it is more likely a comment. */
function aligned(file: WrittenFile, line: number, title: string): Fix[] {
  const [statement, text = ''] = [statementOn(file, line), file.lines[line]];
  const card = statement?.cards[0];
  const blanks = card && { start: card.start, end: card.start + indentOf(card.text), text: '' };
  const lines =
    statement && card && blanks
      ? recast(card, statement, file, [blanks], labelField(statement.label?.value))
      : linesOf(labelField(), wrapped(text));
  const fixes = [{ title, edits: lineEdit(file, line, lines) }];
  if (!statement || statement.body) return fixes;
  return [{ title: 'Make the line a comment', edits: lineEdit(file, line, [`C ${text}`]) }, ...fixes];
}

/** Gives none where the remedy cannot be made within the view's file. */
export function fixesFor(remedy: Remedy, view: View): Fix[] {
  const { title, range } = remedy;
  const { file, path } = view;
  const fix = (edits: TextEdit[] | string) => (typeof edits === 'string' ? [] : [{ title, edits }]);
  switch (remedy.kind) {
    case 'replace':
      return fix(editsFor(file, [remedy]));
    case 'append':
    case 'prepend':
      return fix([
        insertion(file, remedy.kind === 'append' ? 'after' : 'before', range.line, remedy.text, remedy.label),
      ]);
    case 'declare': {
      const unit = unitAt(view, range.line);
      return unit && homeOf(unit) === path ? fix([declaration(file, unit, remedy.text)]) : [];
    }
    case 'align':
      return aligned(file, range.line, title);
    case 'continue': {
      const statement = statementOn(file, range.line);
      const card = statement?.cards.find(({ line }) => line === range.line);
      return statement && card
        ? fix(lineEdit(file, range.line, withOverflowContinued(card, statement, file)))
        : [];
    }
  }
}
