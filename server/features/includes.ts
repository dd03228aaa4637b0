// From an INCLUDE to its file, and from a file to the program that includes it.
import type { TextDocumentIdentifier } from 'vscode-languageserver';
import { PROGRAM_OF_REQUEST } from '../custom-requests';
import { type Feature, rangeOf } from '../feature';
import { pathOf } from '../sources';

export const includes: Feature = ({ connection, workspace }) => {
  connection.onDocumentLinks(({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    return view?.file.statements.flatMap(({ signature, line, arguments: [name] }) => {
      const expression = signature?.mnemonic === 'INCLUDE' ? name?.expression : undefined;
      const source =
        expression?.kind === 'string' && view.analysis.plan.build.include(expression.text, view.file.path);
      if (!expression || typeof source !== 'object') return [];
      return {
        range: rangeOf(line, { start: expression.start + 1, end: expression.end - 1 }),
        target: workspace.sources.uriOf(source.path),
      };
    });
  });
  connection.onRequest(PROGRAM_OF_REQUEST, ({ textDocument }: { textDocument: TextDocumentIdentifier }) => {
    const file = pathOf(textDocument.uri);
    const [only, another] = workspace.analysesOf(file);
    return only && !another ? only.root.path : file;
  });
  return { documentLinkProvider: {} };
};
