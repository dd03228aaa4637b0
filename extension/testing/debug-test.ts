// Runs one test in a debug session, and waits for the session's end.
import { randomUUID } from 'node:crypto';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { TEST_RESULT_EVENT } from '../../host/testing/messages';
import type { TestResult } from '../../host/testing/results';
import { MODCOMP } from '../identifiers';
import { verbatim } from '../verbatim';
import { reportResult } from './reporting';
import { nameOf } from './test-tree';

/** Gives false if the user has ended the session before a verdict, or it could not start. */
export async function debugTest(
  run: vscode.TestRun,
  test: vscode.TestItem,
  profile: boolean,
): Promise<boolean> {
  const program = test.parent?.id ?? '';
  const ticket = randomUUID();
  const isOurs = ({ configuration }: vscode.DebugSession) => configuration.ticket === ticket;
  const subscriptions: vscode.Disposable[] = [];
  let result: TestResult | undefined;
  let refusal: string | undefined;
  const ended = new Promise<void>((resolve) => {
    const tracker: vscode.DebugAdapterTracker = {
      onDidSendMessage({
        event,
        body,
        command,
        success,
        message,
      }: Partial<DebugProtocol.Event & DebugProtocol.Response>) {
        // After a step back and an edit the test may end differently, so the last verdict counts.
        if (event === TEST_RESULT_EVENT) result = body as TestResult;
        if (command === 'launch' && success === false) refusal = message;
      },
    };
    subscriptions.push(
      vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, {
        createDebugAdapterTracker(session) {
          if (!isOurs(session)) return undefined;
          subscriptions.push(run.token.onCancellationRequested(() => vscode.debug.stopDebugging(session)));
          return tracker;
        },
      }),
      vscode.debug.onDidTerminateDebugSession((session) => {
        if (isOurs(session)) resolve();
      }),
    );
  });
  run.started(test);
  try {
    const hasStarted = await vscode.debug.startDebugging(
      vscode.workspace.getWorkspaceFolder(vscode.Uri.file(program)),
      {
        type: MODCOMP,
        request: 'launch',
        name: 'Test',
        profile: profile && 'sampled',
        ticket,
        ...verbatim({ name: test.label, program, test: nameOf(test) }),
      },
      { testRun: run, noDebug: profile },
    );
    if (hasStarted) await ended;
  } finally {
    for (const each of subscriptions) each.dispose();
  }
  if (result) reportResult(run, test, result);
  else if (refusal === undefined) run.skipped(test);
  else run.errored(test, new vscode.TestMessage(refusal));
  return result !== undefined;
}
