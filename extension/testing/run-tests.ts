// Runs a source's tests through `modcomp test`, so the view and CI cannot disagree, and Cancel always works.
import path from 'node:path';
import * as vscode from 'vscode';
import type { LineCoverage } from '../../core/analysis/coverage';
import type { TestEvent } from '../../host/testing/results';
import { messageOf } from '../../host/user-error';
import { linesOf, startCommand } from './command';
import { reportResult } from './reporting';
import type { Batch } from './selection';
import { idOf, nameOf } from './test-tree';

/** Throws if the command ends before it has finished. */
async function* eventsOf(
  options: string[],
  cwd: string,
  token: vscode.CancellationToken,
): AsyncGenerator<TestEvent> {
  const abort = new AbortController();
  const cancellation = token.onCancellationRequested(() => {
    abort.abort();
  });
  const { child, status } = startCommand(['test', '--json', ...options], cwd, abort.signal);
  let trouble = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (trouble += text));
  try {
    for await (const line of linesOf(child.stdout)) {
      const event = JSON.parse(line) as TestEvent;
      if (event.event === 'end') return;
      yield event;
    }
    await status;
    throw new Error(trouble.trim() || 'The test runner has stopped without a result.');
  } finally {
    cancellation.dispose();
    abort.abort();
  }
}

/** Gives the lines that were covered, if that is asked for. */
export async function runBatch(
  run: vscode.TestRun,
  { source, tests }: Batch,
  covers: boolean,
): Promise<LineCoverage[]> {
  const file = source.id;
  const cwd = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(file))?.uri.fsPath ?? path.dirname(file);
  const names = tests.length < source.children.size ? tests.map((test) => `--name=${nameOf(test)}`) : [];
  const waiting = new Set(tests);
  let covered: LineCoverage[] = [];
  try {
    for await (const event of eventsOf([file, ...names, ...(covers ? ['--coverage'] : [])], cwd, run.token)) {
      if (event.event === 'coverage')
        covered = event.lines.map((line) => ({ ...line, file: path.resolve(cwd, line.file) }));
      if (!('file' in event)) continue;
      // What is wrong with the source as a whole is told once, on its first test.
      const item = event.name === undefined ? tests[0] : source.children.get(idOf(event.name));
      if (item && event.event === 'start') run.started(item);
      if (item && event.event === 'result') {
        waiting.delete(item);
        reportResult(run, item, event);
      }
    }
  } catch (error) {
    if (!run.token.isCancellationRequested)
      for (const item of waiting) run.errored(item, new vscode.TestMessage(messageOf(error)));
    return [];
  }
  for (const item of waiting) run.skipped(item);
  return covered;
}
