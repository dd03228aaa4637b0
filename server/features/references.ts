import { DocumentHighlightKind } from 'vscode-languageserver';
import { type Feature, locationOf, rangeOf } from '../feature';
import { occurrencesAt } from '../names';

export const references: Feature = ({ connection, workspace }) => {
  connection.onReferences((params) => {
    const cursor = workspace.cursorAt(params);
    return (cursor ? occurrencesAt(cursor, () => workspace.allAnalyses) : [])
      .filter(({ isDefinition }) => !isDefinition || params.context.includeDeclaration)
      .map((occurrence) => locationOf(occurrence, workspace));
  });
  connection.onDocumentHighlight((params) => {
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
