// A rename is tried before it is offered: every program that it touches must assemble to the same words.
import { LSPErrorCodes, ResponseError, type TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { signatureNamed } from '../../core/assembler/operations';
import { errorsOf, type SourceFile } from '../../core/assembler/program';
import { Scanner } from '../../core/assembler/scanner';
import { isLocal } from '../../core/assembler/scope';
import { registerNumber } from '../../core/assembler/syntax';
import { isShipped } from '../../host/software';
import { Analysis } from '../analysis';
import { type Feature, rangeOf } from '../feature';
import { mentionAt, occurrencesAt } from '../names';
import type { Workspace } from '../workspace';

const refusal = (message: string) => new ResponseError(LSPErrorCodes.RequestFailed, message);

function checkName(newName: string, oldKey: string): void {
  const name = new Scanner(newName).name();
  if (name?.text !== newName) throw refusal('A name is a letter or "_", then letters, digits, "_" and "$".');
  if (registerNumber(name.key) !== undefined) throw refusal(`${newName} is a register.`);
  if (signatureNamed(name.key)) throw refusal(`${newName} is an instruction or a directive.`);
  if (isLocal(name.key) !== isLocal(oldKey))
    throw refusal('A rename cannot add or remove the "." of a local label.');
}

function checkOutcome(edits: ReadonlyMap<string, TextEdit[]>, { sources, allAnalyses }: Workspace): void {
  const edited = new Map<string, SourceFile>();
  for (const [path, changes] of edits) {
    const document = TextDocument.create(path, 'modcomp', 0, sources.find(path)?.text ?? '');
    edited.set(path, { path, text: TextDocument.applyEdits(document, changes) });
  }
  const find = (path: string) => edited.get(path) ?? sources.find(path);
  for (const { root, program: before } of allAnalyses.filter((each) =>
    [...edits.keys()].some((path) => each.moduleWith(path)),
  )) {
    const after = new Analysis(edited.get(root.path) ?? root, find).program;
    const known = new Set(errorsOf(before).map(({ file, line }) => `${file}:${line}`));
    const error = errorsOf(after).find(({ file, line }) => !known.has(`${file}:${line}`));
    if (error) throw refusal(`That would break line ${error.line + 1} of ${error.file}: ${error.message}`);
    const isSame =
      after.words.length === before.words.length &&
      after.words.every((word, at) => word === before.words[at]);
    if (!isSame)
      throw refusal(`That would change what ${root.path} assembles to, since the name is in use there.`);
  }
}

export const rename: Feature = ({ connection, workspace }) => {
  connection.onPrepareRename((params) => {
    const cursor = workspace.cursorAt(params);
    const mention = cursor && mentionAt(cursor);
    if (!mention) throw refusal('Only a symbol, a macro or a parameter can be renamed.');
    return rangeOf(params.position.line, mention);
  });
  connection.onRenameRequest((params) => {
    const cursor = workspace.cursorAt(params);
    const mention = cursor && mentionAt(cursor);
    if (!mention) return null;
    const newText = params.newName.trim();
    checkName(newText, mention.key);
    const occurrences = occurrencesAt(cursor, () => workspace.allAnalyses);
    if (!isShipped(cursor.file.path) && occurrences.some(({ file }) => isShipped(file)))
      throw refusal('This name belongs to the shipped software.');
    const edits = new Map<string, TextEdit[]>();
    for (const occurrence of occurrences) {
      const changes = edits.get(occurrence.file) ?? [];
      changes.push({ range: rangeOf(occurrence.line, occurrence), newText });
      edits.set(occurrence.file, changes);
    }
    checkOutcome(edits, workspace);
    return {
      changes: Object.fromEntries(
        Array.from(edits, ([path, changes]) => [workspace.sources.uriOf(path), changes]),
      ),
    };
  });
  return { renameProvider: { prepareProvider: true } };
};
