import { PrepareRenameRequest, RenameRequest, type WorkspaceEdit } from 'vscode-languageserver';
import { refusal, renameAnswer } from '../../edits';
import { FORTRAN_ID } from '../../language';
import { locationOf, rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { nameAt, usesOf } from '../names';
import { planRename } from '../renaming';

export const rename: Feature = ({ on, workspace, sources, router }) => {
  on(PrepareRenameRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const name = cursor && nameAt(cursor);
    if (!name) throw refusal('Only a symbol, a macro or a parameter can be renamed.');
    return rangeOf(name.line, name);
  });
  on(RenameRequest.type, (params, token) => {
    const cursor = workspace.cursorAt(params);
    const name = cursor && nameAt(cursor);
    if (!name) return null;
    const analyses = [cursor.analysis, ...workspace.allAnalyses];
    const inFortran = usesOf(name, analyses).find(({ isInFortran }) => isInFortran);
    if (!inFortran)
      return renameAnswer(planRename(name, params.newName.trim(), analyses, sources.find), sources);
    // FORTRAN's rename takes in the assembly too.
    const { uri, range } = locationOf(inFortran, workspace);
    const there = { ...params, textDocument: { uri }, position: range.start };
    return router.forward(FORTRAN_ID, RenameRequest.method, there, token) as WorkspaceEdit | null;
  });
  return { renameProvider: { prepareProvider: true } };
};
