import { PrepareRenameRequest, RenameRequest } from 'vscode-languageserver';
import { refusal, renameAnswer } from '../../edits';
import { faultInOwnership, planRename } from '../editing/renaming';
import type { Feature } from '../feature';
import { protocolRange } from '../places';
import { sameNameAs } from '../same-name';

export const rename: Feature = ({ on, workspace, sources }) => {
  on(PrepareRenameRequest.type, (params) => {
    const { occurrence, file } = workspace.cursorAt(params) ?? {};
    if (!occurrence) throw refusal('Only a name or a statement number can be renamed.');
    const fault = faultInOwnership(occurrence, sameNameAs(occurrence, workspace));
    if (fault) throw refusal(fault);
    const { range, entity } = occurrence;
    const written = file?.lines[range.line]?.slice(range.start, range.end);
    // A name may have blanks in it, or lie on two cards.
    return {
      range: protocolRange(range),
      placeholder: written?.toUpperCase() === entity.name ? written : entity.name,
    };
  });
  on(RenameRequest.type, (params) => {
    const occurrence = workspace.cursorAt(params)?.occurrence;
    if (!occurrence) return null;
    return renameAnswer(
      planRename(occurrence, sameNameAs(occurrence, workspace), params.newName.trim(), sources.find),
      sources,
    );
  });
  return { renameProvider: { prepareProvider: true } };
};
