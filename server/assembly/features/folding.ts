import { type FoldingRange, FoldingRangeKind, FoldingRangeRequest } from 'vscode-languageserver';
import { startsLocalScope } from '../../../core/assembler/scope';
import type { ParsedFile } from '../../../core/assembler/program';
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
    } else if (isComment(startLine) && !isComment(startLine - 1)) {
      let endLine = startLine;
      while (isComment(endLine + 1)) endLine++;
      folds.push({ startLine, endLine, kind: FoldingRangeKind.Comment });
    }
  }
  return folds.filter(({ startLine, endLine }) => endLine > startLine);
}

/** Where the client takes only so many, the longest are the most use. */
function limited(folds: FoldingRange[], limit = Infinity): FoldingRange[] {
  const length = ({ startLine, endLine }: FoldingRange) => endLine - startLine;
  const kept = new Set(folds.toSorted((a, b) => length(b) - length(a)).slice(0, limit));
  return folds.filter((fold) => kept.has(fold));
}

export const folding: Feature = ({ on, workspace, client }) => {
  on(FoldingRangeRequest.type, ({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    return view ? limited(foldsOf(view.file), client.textDocument?.foldingRange?.rangeLimit) : null;
  });
  return { foldingRangeProvider: true };
};
