// Each line's address, words and time, at its end.
import type { InlayHint } from 'vscode-languageserver';
import { COMMENT_COLUMN } from '../../core/assembler/formatter';
import { type AssembledLine, macroOf } from '../../core/assembler/program';
import { hexDigits } from '../../core/isa/numbers';
import { microseconds } from '../../core/isa/timing';
import type { Feature } from '../feature';
import type { Settings } from '../settings';
import { totalOf } from './selection-time';

const MOST_WORDS_SHOWN = 4;
const TAB_SIZE = 8;

function labelOf(line: AssembledLine, settings: Settings): string {
  const { words, least, most } = totalOf([line]);
  const digits = line.words.map((word) => hexDigits(word));
  const parts = {
    address: `${hexDigits(line.address)}:`,
    words:
      digits.length > 0 && digits.length <= MOST_WORDS_SHOWN
        ? digits.join(' ')
        : `${words} word${words === 1 ? '' : 's'}`,
    time: least > 0 && `${microseconds(least)}${most > least ? `/${microseconds(most)}` : ''} µs`,
  };
  const shown = Object.entries(parts).filter(
    ([name, text]) => text && words > 0 && settings.isOn('inlayHints', name),
  );
  return shown.map(([, text]) => text).join(' ');
}

/** Hints stand where comments do, so that they form a column clear of the code. */
function gapAfter(text: string): string {
  const width = text
    .split('\t')
    .map((part) => part.length)
    .reduce((sum, length) => sum + TAB_SIZE - (sum % TAB_SIZE) + length);
  return ' '.repeat(Math.max(COMMENT_COLUMN - width, 2));
}

export const inlayHints: Feature = ({ connection, workspace, settings, client }) => {
  connection.languages.inlayHint.on(({ textDocument, range }) => {
    const view = workspace.viewOf(textDocument.uri);
    return view?.file.statements
      .slice(range.start.line, range.end.line + 1)
      .flatMap((statement): InlayHint[] => {
        // A line that is assembled many times has no one address.
        const [line, again] = view.analysis.linesAt(view.file.path, statement.line);
        const label =
          line && !again && (line.length > 0 || macroOf(statement)) ? labelOf(line, settings) : '';
        const position = { line: statement.line, character: statement.text.length };
        return label === '' ? [] : [{ position, label: gapAfter(statement.text) + label }];
      });
  });
  if (client.workspace?.inlayHint?.refreshSupport) {
    settings.onChange(() => void connection.languages.inlayHint.refresh().catch(() => undefined));
  }
  return { inlayHintProvider: true };
};
