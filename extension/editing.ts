// What the client adds to the language server's features.
import type * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { registerFindInstruction } from './find-instruction';
import { registerFindReferences } from './find-references';
import { registerInlayHintToggle } from './inlay-hints';
import { registerSelectionTime } from './selection-time';

export function registerEditing(client: LanguageClient): vscode.Disposable[] {
  return [
    ...registerSelectionTime(client),
    registerInlayHintToggle(),
    registerFindReferences(),
    registerFindInstruction(client),
  ];
}
