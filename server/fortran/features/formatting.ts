import { DocumentFormattingRequest, DocumentRangeFormattingRequest } from 'vscode-languageserver';
import { lastLineOf } from '../../ranges';
import { formattingOf } from '../editing/formatter';
import type { Feature } from '../feature';

export const formatting: Feature = ({ on, workspace }) => {
  const edits = (uri: string, first?: number, last?: number) => {
    const view = workspace.viewOf(uri);
    return view ? formattingOf(view.file, first, last) : [];
  };
  on(DocumentFormattingRequest.type, ({ textDocument }) => edits(textDocument.uri));
  on(DocumentRangeFormattingRequest.type, ({ textDocument, range }) =>
    edits(textDocument.uri, range.start.line, lastLineOf(range)),
  );
  return { documentFormattingProvider: true, documentRangeFormattingProvider: true };
};
