// Runs a source's tests through `modcomp test`, so the view and CI cannot disagree, and Cancel always works.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import * as vscode from 'vscode';
import type { LineCoverage } from '../../core/testing/coverage';
import type { TestEvent } from '../../host/testing/results';
import { messageOf } from '../../host/user-error';
import { AS_NODE, COMMAND } from './command';
import { reportResult } from './reporting';
import type { Batch } from './selection';
import { idOf, nameOf } from './test-tree';

/** Throws if the command ends before it has finished. */
async function* eventsOf(
  options: string[],
  cwd: string,
  token: vscode.CancellationToken,
): AsyncGenerator<TestEvent> {
  const child = spawn(process.execPath, [COMMAND, 'test', '--json', ...options], {
    cwd,
    env: { ...process.env, ...AS_NODE },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const cancellation = token.onCancellationRequested(() => child.kill());
  let trouble = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (trouble += text));
  const closed = once(child, 'close').catch((error: unknown) => (trouble += messageOf(error)));
  try {
    for await (const line of createInterface({ input: child.stdout })) {
      const event = JSON.parse(line) as TestEvent;
      if (event.event === 'end') return;
      yield event;
    }
    await closed;
    throw new Error(trouble.trim() || 'The test runner has stopped without a result.');
  } finally {
    cancellation.dispose();
    child.kill();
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
  const waiting = new Set(tests.length > 0 ? tests : [source]);
  let covered: LineCoverage[] = [];
  try {
    for await (const event of eventsOf([file, ...names, ...(covers ? ['--coverage'] : [])], cwd, run.token)) {
      if (event.event === 'coverage')
        covered = event.lines.map((line) => ({ ...line, file: path.resolve(cwd, line.file) }));
      if (!('file' in event)) continue;
      // Errors in the source are shown once, on the source.
      const item = (event.name === undefined ? undefined : source.children.get(idOf(event.name))) ?? source;
      if (event.event === 'start') {
        run.started(item);
      } else {
        waiting.delete(item);
        reportResult(run, item, event);
      }
    }
  } catch (error) {
    if (!run.token.isCancellationRequested) run.errored(source, new vscode.TestMessage(messageOf(error)));
  }
  for (const item of waiting) if (item !== source) run.skipped(item);
  return covered;
}
