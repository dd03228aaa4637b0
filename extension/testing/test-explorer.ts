// The ways to run tests from the Testing view and the editor's margin.
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { LineCoverage } from '../../core/analysis/coverage';
import { MODCOMP, RUN_TESTS_IN } from '../identifiers';
import { plain } from '../plain-text';
import { debugTest } from './debug-test';
import { reportCoverage, SourceCoverage } from './reporting';
import { runBatch } from './run-tests';
import { type Batch, batchesOf } from './selection';
import { TestTree } from './test-tree';

/** Saving several files makes one run. */
const SETTLING_MS = 300;

type Work = (run: vscode.TestRun, batches: Batch[]) => Promise<void>;

const running =
  (covers: boolean): Work =>
  async (run, batches) => {
    const covered: LineCoverage[][] = [];
    for (const batch of batches)
      if (!run.token.isCancellationRequested) covered.push(await runBatch(run, batch, covers));
    reportCoverage(run, covered.flat());
  };

const debugging =
  (profile: boolean): Work =>
  async (run, batches) => {
    for (const test of batches.flatMap(({ tests }) => tests))
      if (run.token.isCancellationRequested || !(await debugTest(run, test, profile))) return;
  };

async function runOnce(request: vscode.TestRunRequest, tree: TestTree, work: Work): Promise<void> {
  // VS Code asks for trust before it starts a run, but not before it starts to watch.
  if (!vscode.workspace.isTrusted) return;
  const run = tree.controller.createTestRun(request);
  try {
    const batches = await batchesOf(request, tree);
    for (const test of batches.flatMap(({ tests }) => tests)) run.enqueued(test);
    await work(run, batches);
  } finally {
    run.end();
  }
}

/** Does the work after each change on disk, one run at a time, until it is cancelled. */
function watch(
  watcher: vscode.FileSystemWatcher,
  token: vscode.CancellationToken,
  work: () => Promise<void>,
): void {
  let timer: NodeJS.Timeout | undefined;
  let last = Promise.resolve();
  const again = () => (token.isCancellationRequested ? undefined : work());
  const changed = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      last = last.then(again, again);
    }, SETTLING_MS);
  };
  const listening = vscode.Disposable.from(watcher.onDidChange(changed), watcher.onDidCreate(changed));
  token.onCancellationRequested(() => void listening.dispose());
}

export function registerTestExplorer(
  client: LanguageClient,
  watcher: vscode.FileSystemWatcher,
): { dispose(): unknown }[] {
  const controller = vscode.tests.createTestController(MODCOMP, 'MODCOMP III');
  const tree = new TestTree(controller, client);
  const offer = (label: string, kind: vscode.TestRunProfileKind, work: Work, isDefault = true) =>
    controller.createRunProfile(
      label,
      kind,
      async (request, token) => {
        const anew = () => new vscode.TestRunRequest(request.include, request.exclude, request.profile, true);
        if (request.continuous) watch(watcher, token, () => runOnce(anew(), tree, work));
        else await runOnce(request, tree, work);
      },
      isDefault,
    );
  const { Run, Debug, Coverage } = vscode.TestRunProfileKind;
  const plainProfile = offer('Run', Run, running(false));
  plainProfile.supportsContinuousRun = true;
  offer('Profile', Run, debugging(true), false);
  const debugProfile = offer('Debug', Debug, debugging(false));
  offer('Coverage', Coverage, running(true)).loadDetailedCoverage = (_, file) =>
    Promise.resolve(file instanceof SourceCoverage ? file.details : []);
  const runTestsIn = async (file: string, debugs: boolean) => {
    await tree.refresh([file]);
    const source = controller.items.get(file);
    if (!source)
      return void vscode.window.showErrorMessage(plain(`${path.basename(file)} has no tests to run.`));
    const request = new vscode.TestRunRequest(
      [source],
      [],
      debugs ? debugProfile : plainProfile,
      false,
      false,
    );
    return runOnce(request, tree, debugs ? debugging(false) : running(false));
  };
  return [
    vscode.commands.registerCommand(RUN_TESTS_IN, runTestsIn),
    controller,
    ...tree.follow(watcher),
    watcher.onDidChange(() => {
      controller.invalidateTestResults();
    }),
  ];
}
