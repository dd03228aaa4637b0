// Runs inside VS Code's extension host, before anything has opened a source.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { eventually } from '../support/eventually';

describe('activation', () => {
  it("waits through other people's files, and comes with a source", async () => {
    const extension = vscode.extensions.getExtension('modcomp.modcomp');
    const show = (name) => vscode.window.showTextDocument(vscode.Uri.joinPath(folder, name));
    const folder = vscode.workspace.workspaceFolders[0].uri;
    for (const name of ['other.asm', 'other.json']) {
      await vscode.workspace.fs.writeFile(vscode.Uri.joinPath(folder, name), Buffer.from('{}'));
      await show(name);
    }
    // This one shows that activation for those files has had its turn.
    await eventually(() =>
      assert.ok(vscode.extensions.getExtension('vscode.json-language-features').isActive),
    );
    assert.equal(extension.isActive, false);
    await show('hello.mcasm');
    await eventually(() => assert.ok(extension.isActive));
  });
});
