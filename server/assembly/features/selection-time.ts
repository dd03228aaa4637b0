import { type AssembledLine, expansionOf } from '../../../core/assembler/program';
import { timeOf } from '../../../core/isa/instructions';
import { extraTimeWhenTaken } from '../../../core/isa/timing';
import { SELECTION_TIME_REQUEST, type SelectionParams, type SelectionTime } from '../../custom-requests';
import { lastLineOf } from '../../ranges';
import type { Feature } from '../feature';

/** The totals of these lines, with all that they bring in as macro calls or includes. */
export function totalOf(lines: readonly AssembledLine[]): SelectionTime {
  const total = { instructions: 0, words: 0, least: 0, most: 0 };
  for (const {
    instruction,
    length,
    words: [word],
  } of new Set(lines.flatMap((line) => [line, ...expansionOf(line)]))) {
    total.words += length;
    if (!instruction || word === undefined) continue;
    total.instructions++;
    const time = timeOf(instruction, word);
    total.least += time;
    total.most += time + extraTimeWhenTaken(instruction.timing);
  }
  return total;
}

export const selectionTime: Feature = ({ on, workspace }) => {
  on(SELECTION_TIME_REQUEST, ({ textDocument, range }: SelectionParams) => {
    const view = workspace.viewOf(textDocument.uri);
    if (!view) return null;
    const { analysis, file } = view;
    const selected = file.statements.slice(range.start.line, lastLineOf(range) + 1);
    // A REPT counts every round. A macro's body counts one call, and only when the selection starts in it.
    const macro = file.blocks.macroAround.get(range.start.line);
    const lines = selected
      .filter(({ line }) => file.blocks.macroAround.get(line) === macro)
      .flatMap(({ line }) => analysis.linesAt(file.path, line));
    const total = totalOf(
      lines.filter(
        ({ caller, scope }) => caller === lines[0]?.caller && scope.table === lines[0]?.scope.table,
      ),
    );
    return total.instructions > 0 ? total : null;
  });
  return {};
};
