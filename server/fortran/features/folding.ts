// Folds program units, DO loops, INLINE assembly, continued statements and runs of comments.
import type { FoldingRange } from 'vscode-languageserver';
import { commentFoldAt, serveFolding } from '../../outlines';
import { extentOf, homeOf } from '../checked-sources';
import type { Feature } from '../feature';
import { finalLineOf, firstLineOf, isCommentLine, loopsAround } from '../layout';
import type { View } from '../workspace';

/** The END, FINI or CONTINUE that closes a fold stays in sight. */
function foldsOf({ analysis, path, file }: View): FoldingRange[] {
  const units = (analysis.sourceWith(path)?.units ?? [])
    .filter((unit) => homeOf(unit) === path)
    .map(extentOf)
    .map(({ first, last }) => ({ startLine: first, endLine: last - 1 }));
  const loops = [...loopsAround(file)].flatMap(([statement, around]) =>
    around
      .filter(({ end }) => end === statement.label?.value)
      .map(({ opener }) => ({
        startLine: firstLineOf(opener),
        endLine: statement.body?.kind === 'continue' ? firstLineOf(statement) - 1 : finalLineOf(statement),
      })),
  );
  const statements = file.statements.map((statement) => ({
    startLine: firstLineOf(statement),
    endLine: finalLineOf(statement) - Number(statement.finiLine !== undefined),
  }));
  const comments = file.lines.flatMap((_, line) => commentFoldAt(line, (at) => isCommentLine(file, at)));
  // A line can begin only one fold, which is then the outermost.
  const byStart = new Map(
    [...comments, ...statements, ...loops, ...units].map((fold) => [fold.startLine, fold]),
  );
  return [...byStart.values()].sort((one, other) => one.startLine - other.startLine);
}

export const folding: Feature = (context) =>
  serveFolding(context, (uri) => {
    const view = context.workspace.viewOf(uri);
    return view && foldsOf(view);
  });
