// Edits to several files: trying them out, and offering them to the client.
import { LSPErrorCodes, ResponseError, type TextEdit, type WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Location } from '../core/assembler/program';
import type { FindSource } from '../host/build-plan';
import type { Sources } from './sources';

/** By canonical path. */
export type Edits = Map<string, TextEdit[]>;

export const refusal = (message: string) => new ResponseError(LSPErrorCodes.RequestFailed, message);

export const lineText = ({ file, line }: Pick<Location, 'file' | 'line'>): string =>
  `line ${line + 1} of ${file}`;

/** Finds each file as it would be after the edits. */
export function findingEdited(edits: Edits, find: FindSource): FindSource {
  const edited = new Map(
    Array.from(edits, ([path, changes]) => {
      const document = TextDocument.create(path, '', 0, find(path)?.text ?? '');
      return [path, { path, text: TextDocument.applyEdits(document, changes) }];
    }),
  );
  return (path) => {
    const source = find(path);
    return edited.get(source?.path ?? path) ?? source;
  };
}

export const workspaceEdit = (edits: Edits, sources: Sources): WorkspaceEdit => ({
  changes: Object.fromEntries(Array.from(edits, ([path, changes]) => [sources.uriOf(path), changes])),
});

/** Takes the edits of a rename, or the reason for refusing it. */
export function renameAnswer(edits: Edits | string, sources: Sources): WorkspaceEdit {
  if (typeof edits === 'string') throw refusal(edits);
  const image = [...edits.keys()].find((path) => sources.isTapeImage(path));
  if (image)
    throw refusal(`The name is used in ${image}, which is a paper tape image and cannot be edited safely.`);
  return workspaceEdit(edits, sources);
}
