// Each line's address, words and time, in columns before the line, as in a listing. After it, comments and
// operands of different lengths would leave the columns ragged.
import { type InlayHint, InlayHintRequest } from 'vscode-languageserver';
import { type AssembledLine, macroOf } from '../../../core/assembler/program';
import { hexDigits } from '../../../core/isa/numbers';
import { microseconds } from '../../../core/isa/timing';
import type { Feature } from '../feature';
import { totalOf } from './selection-time';

const MOST_WORDS_SHOWN = 3;
const TAB_SIZE = 8;
const WIDTHS = { address: 5, words: 14, time: 12 };

type Column = keyof typeof WIDTHS;

function timeText(least: number, most: number): string {
  const text = `${microseconds(least)}${most > least ? `/${microseconds(most)}` : ''} µs`;
  return text.length <= WIDTHS.time ? text : `≤${Math.ceil(most / 1000)} µs`;
}

function cellsOf(line: AssembledLine): Record<Column, string> | undefined {
  if (line.length === 0 && !macroOf(line.statement)) return undefined;
  const { words, least, most } = totalOf([line]);
  if (words === 0) return undefined;
  const areShown = line.words.length > 0 && line.words.length <= MOST_WORDS_SHOWN;
  return {
    address: `${hexDigits(line.address)}:`,
    words: areShown
      ? line.words.map((word) => hexDigits(word)).join(' ')
      : `${words} word${words === 1 ? '' : 's'}`,
    time: least > 0 ? timeText(least, most).padStart(WIDTHS.time) : '',
  };
}

export const inlayHints: Feature = ({ connection, on, workspace, settings, client }) => {
  on(InlayHintRequest.type, async ({ textDocument, range }) => {
    await settings.loaded;
    const columns = (Object.keys(WIDTHS) as Column[]).filter((name) => settings.isOn('inlayHints', name));
    const view = columns.length > 0 ? workspace.viewOf(textDocument.uri) : undefined;
    if (!view) return [];
    const { statements, path } = view.file;
    // A hint of any other width would move the tab stops of its line.
    const unit = statements.some(({ text }) => text.includes('\t')) ? TAB_SIZE : 1;
    // A line without words gets a blank hint, which keeps it in line with the others.
    return statements.slice(range.start.line, range.end.line + 1).map((statement): InlayHint => {
      // A line that is assembled many times has no one address.
      const [line, again] = view.analysis.linesAt(path, statement.line);
      const cells = line && !again ? cellsOf(line) : undefined;
      const label = columns.map((name) => (cells?.[name] ?? '').padEnd(WIDTHS[name] + 1)).join('');
      return {
        position: { line: statement.line, character: 0 },
        label: label.padEnd(Math.ceil(label.length / unit) * unit),
      };
    });
  });
  if (client.workspace?.inlayHint?.refreshSupport) {
    settings.onChange(() => void connection.languages.inlayHint.refresh().catch(() => undefined));
  }
  return { inlayHintProvider: true };
};
