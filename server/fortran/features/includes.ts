// From an INCLUDE to its file, and from an included file to the source that includes it.
import { DocumentLinkRequest, type TextDocumentIdentifier } from 'vscode-languageserver';
import { isNamedAsTests } from '../../../host/languages';
import { PROGRAM_OF_REQUEST } from '../../custom-requests';
import { pathOf } from '../../sources';
import type { Feature } from '../feature';
import { textRangesOf } from '../layout';
import { protocolRange } from '../places';

export const includes: Feature = ({ on, workspace, sources }) => {
  on(DocumentLinkRequest.type, ({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    return view?.file.statements.flatMap((statement) => {
      const source =
        statement.body?.kind === 'include' &&
        view.analysis.plan.build.include(statement.body.file, view.path);
      if (typeof source !== 'object') return [];
      return textRangesOf(statement).map((range) => ({
        range: protocolRange(range),
        target: sources.uriOf(source.path),
      }));
    });
  });
  on(PROGRAM_OF_REQUEST, ({ textDocument: { uri } }: { textDocument: TextDocumentIdentifier }) => {
    const file = sources.select(uri);
    const [only, another] = workspace
      .analysesOf(file)
      .map(({ root }) => root.path)
      .filter((root) => !isNamedAsTests(root));
    return only === undefined || only === file || another !== undefined ? pathOf(uri) : only;
  });
  return { documentLinkProvider: {} };
};
