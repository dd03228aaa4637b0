import type { FoldingRange } from 'vscode-languageserver';
import { startsLocalScope } from '../../../core/assembler/scope';
import type { ParsedFile } from '../../../core/assembler/program';
import { commentFoldAt, serveFolding } from '../../outlines';
import type { Feature } from '../feature';
import { lastLineUnder } from './outline';

function foldsOf(file: ParsedFile): FoldingRange[] {
  const { statements, blocks } = file;
  const isComment = (line: number) =>
    Boolean(statements[line]?.comment && !statements[line].label && !statements[line].operation);
  const folds: FoldingRange[] = [];
  /** The ends of the blocks around this line; a label's fold must not cross the innermost. */
  const ends: number[] = [];
  for (const statement of statements) {
    const { line: startLine } = statement;
    const blockEnd = blocks.next.get(startLine);
    if (ends.at(-1) === startLine) ends.pop();
    if (blockEnd !== undefined) {
      ends.push(blockEnd);
      folds.push({ startLine, endLine: blockEnd - 1 });
    } else if (startsLocalScope(statement)) {
      folds.push({
        startLine,
        endLine: Math.min(lastLineUnder(file, startLine), (ends.at(-1) ?? Infinity) - 1),
      });
    } else {
      folds.push(...commentFoldAt(startLine, isComment));
    }
  }
  return folds;
}

export const folding: Feature = (context) =>
  serveFolding(context, (uri) => {
    const view = context.workspace.viewOf(uri);
    return view && foldsOf(view.file);
  });
