import {
  DocumentFormattingRequest,
  DocumentRangeFormattingRequest,
  type TextEdit,
} from 'vscode-languageserver';
import { formatLine } from '../../../core/assembler/formatter';
import { lastLineOf, rangeOf } from '../../ranges';
import type { Feature } from '../feature';

export const formatting: Feature = ({ on, workspace }) => {
  const edits = (uri: string, first = 0, last = Infinity): TextEdit[] =>
    (workspace.viewOf(uri)?.file.statements.slice(first, last + 1) ?? []).flatMap((statement) => {
      const newText = formatLine(statement);
      return newText === statement.text
        ? []
        : { range: rangeOf(statement.line, { start: 0, end: statement.text.length }), newText };
    });
  on(DocumentFormattingRequest.type, ({ textDocument }) => edits(textDocument.uri));
  on(DocumentRangeFormattingRequest.type, ({ textDocument, range }) =>
    edits(textDocument.uri, range.start.line, lastLineOf(range)),
  );
  return { documentFormattingProvider: true, documentRangeFormattingProvider: true };
};
