import { LSPErrorCodes, PrepareRenameRequest, RenameRequest, ResponseError } from 'vscode-languageserver';
import { rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { nameAt } from '../names';
import { planRename } from '../renaming';

const refusal = (message: string) => new ResponseError(LSPErrorCodes.RequestFailed, message);

export const rename: Feature = ({ on, workspace }) => {
  on(PrepareRenameRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const name = cursor && nameAt(cursor);
    if (!name) throw refusal('Only a symbol, a macro or a parameter can be renamed.');
    return rangeOf(name.line, name);
  });
  on(RenameRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const name = cursor && nameAt(cursor);
    if (!name) return null;
    const { sources, allAnalyses } = workspace;
    const edits = planRename(name, params.newName.trim(), [cursor.analysis, ...allAnalyses], sources.find);
    if (typeof edits === 'string') throw refusal(edits);
    const image = [...edits.keys()].find((path) => sources.isTapeImage(path));
    if (image)
      throw refusal(`The name is used in ${image}, which is a paper tape image and cannot be edited safely.`);
    return {
      changes: Object.fromEntries(Array.from(edits, ([path, changes]) => [sources.uriOf(path), changes])),
    };
  });
  return { renameProvider: { prepareProvider: true } };
};
