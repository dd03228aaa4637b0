// Asks the user for the file that a device is to read or write.
import * as vscode from 'vscode';
import type { Attachment, Drive } from '../../host/media/drives';

const ACCESS = [
  { label: 'Write-locked', description: 'The file is never changed', writable: false, isNew: false },
  { label: 'Writable', description: 'The file gets what the program writes', writable: true, isNew: false },
  { label: 'New and blank', description: 'Make a writable file', writable: true, isNew: true },
] as const;

/** Undefined if the user cancels. */
export async function chooseMedium(
  title: string,
  role: Drive['role'],
  defaultUri: vscode.Uri | undefined,
): Promise<(Attachment & { readonly isNew: boolean }) | undefined> {
  const access =
    role === 'image'
      ? await vscode.window.showQuickPick(ACCESS, { title, placeHolder: 'Choose the kind of medium' })
      : { writable: false, isNew: role === 'output' };
  if (!access) return undefined;
  const { writable, isNew } = access;
  const dialog = { title, defaultUri, openLabel: 'Mount', saveLabel: 'Mount' };
  const file = isNew
    ? await vscode.window.showSaveDialog(dialog)
    : (await vscode.window.showOpenDialog(dialog))?.[0];
  return file && { path: file.fsPath, writable, isNew };
}
