// A code lens over each ordinary label, with its number of uses. Only the lenses in sight are counted.
import { CodeLensRequest, CodeLensResolveRequest } from 'vscode-languageserver';
import { startsLocalScope } from '../../../core/assembler/scope';
import { FIND_REFERENCES_COMMAND } from '../../custom-requests';
import { rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { occurrencesAt } from '../names';

export const referenceCounts: Feature = ({ on, workspace }) => {
  on(CodeLensRequest.type, ({ textDocument: { uri } }) =>
    workspace
      .viewOf(uri)
      ?.file.statements.flatMap((statement) =>
        statement.label && startsLocalScope(statement)
          ? { range: rangeOf(statement.line, statement.label), data: uri }
          : [],
      ),
  );
  on(CodeLensResolveRequest.type, (lens) => {
    const uri = String(lens.data);
    const position = lens.range.start;
    const cursor = workspace.cursorAt({ textDocument: { uri }, position });
    const occurrences = cursor ? occurrencesAt(cursor, () => workspace.allAnalyses) : [];
    const { length } = occurrences.filter(({ isDefinition }) => !isDefinition);
    const title = `${length} reference${length === 1 ? '' : 's'}`;
    return { ...lens, command: { title, command: FIND_REFERENCES_COMMAND, arguments: [uri, position] } };
  });
  return { codeLensProvider: { resolveProvider: true } };
};
