// The entry point of the suite inside the extension host. The report goes to a file, so that
// the outer test can tell a suite that passed from one that never ran.
import fs from 'node:fs';
import path from 'node:path';
import Mocha from 'mocha';
import * as vscode from 'vscode';

export async function run() {
  const mocha = new Mocha({ timeout: 60_000, reporter: 'base' });
  mocha.suite.emit('pre-require', globalThis, 'api-suite', mocha);
  await import('./activation-suite');
  await import('./api-suite');
  const report = { passed: [], failed: [] };
  await new Promise((resolve) =>
    mocha
      .run(resolve)
      .on('pass', (test) => report.passed.push(test.title))
      .on('fail', (test, error) => report.failed.push(`${test.title}: ${error.stack}`)),
  );
  fs.writeFileSync(
    path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, '../report.json'),
    JSON.stringify(report),
  );
}
