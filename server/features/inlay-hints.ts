// Each line's address, words and time, at its end.
import type { InlayHint } from 'vscode-languageserver';
import { type AssembledLine, macroOf } from '../../core/assembler/program';
import { hexDigits } from '../../core/isa/numbers';
import { microseconds } from '../../core/isa/timing';
import type { Feature } from '../feature';
import type { Settings } from '../settings';
import { totalOf } from './selection-time';

const MOST_WORDS_SHOWN = 4;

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
        return label === ''
          ? []
          : [
              {
                position: { line: statement.line, character: statement.text.length },
                label,
                paddingLeft: true,
              },
            ];
      });
  });
  if (client.workspace?.inlayHint?.refreshSupport) {
    settings.onChange(() => void connection.languages.inlayHint.refresh().catch(() => undefined));
  }
  return { inlayHintProvider: true };
};
