import { DocumentHighlightKind, DocumentHighlightRequest, ReferencesRequest } from 'vscode-languageserver';
import { locationOf, rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { occurrencesAt } from '../names';

export const references: Feature = ({ on, workspace }) => {
  on(ReferencesRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    return (cursor ? occurrencesAt(cursor, () => workspace.allAnalyses) : [])
      .filter(({ isDefinition }) => !isDefinition || params.context.includeDeclaration)
      .map((occurrence) => locationOf(occurrence, workspace));
  });
  on(DocumentHighlightRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    return (cursor ? occurrencesAt(cursor, () => []) : [])
      .filter(({ file }) => file === cursor?.file.path)
      .map((each) => ({
        range: rangeOf(each.line, each),
        kind: each.isDefinition ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
      }));
  });
  return { referencesProvider: true, documentHighlightProvider: true };
};
