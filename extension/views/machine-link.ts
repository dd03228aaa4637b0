// The machine that the views show: that of the active debug session, or else what the last run left.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import {
  type AnswerTo,
  type ArgumentsOf,
  CHANGED_EVENT,
  LAST_RUN_EVENT,
  type LastRun,
  VIEW_REQUEST,
  type ViewRequest,
} from '../../debugger/views/protocol';
import { MODCOMP } from '../identifiers';
import { answerFromLastRun } from './last-run';

interface Run {
  /** Differs for each launch and restart. */
  readonly id: string;
  readonly session: vscode.DebugSession;
  last?: LastRun;
}

export class MachineLink {
  private readonly changes = new vscode.EventEmitter<void>();
  /** Whatever was last asked should be asked again. */
  readonly onDidChange = this.changes.event;
  private readonly live = new Map<string, Run>();
  private ended?: Run;
  private launches = 0;
  private changeCount = 0;

  register(): vscode.Disposable[] {
    return [
      vscode.Disposable.from(this.changes),
      this.onDidChange(() => this.changeCount++),
      vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, {
        createDebugAdapterTracker: (session) => this.track(session),
      }),
      vscode.debug.onDidChangeActiveDebugSession(() => {
        this.changes.fire();
      }),
    ];
  }

  get runId(): string | undefined {
    return this.run?.id;
  }

  get isLive(): boolean {
    return this.live.size > 0;
  }

  /** Where a file dialog should start. */
  get folder(): vscode.Uri | undefined {
    return (this.run?.session.workspaceFolder ?? vscode.workspace.workspaceFolders?.[0])?.uri;
  }

  async ask<Name extends ViewRequest>(request: Name, args: ArgumentsOf<Name>): Promise<AnswerTo<Name>> {
    const { run } = this;
    if (!run) throw new Error('No MODCOMP program has run yet.');
    if (run.last) return answerFromLastRun(run.last, request, args);
    const changes = this.changeCount;
    const answer = (await run.session.customRequest(VIEW_REQUEST + request, args)) as object;
    if (!('isTravelling' in answer)) return answer as AnswerTo<Name>;
    if (changes === this.changeCount) await this.nextChange();
    if (this.runId !== run.id) throw new Error('The run has ended.');
    return this.ask(request, args);
  }

  private nextChange(): Promise<void> {
    return new Promise((resolve) => {
      const listener = this.onDidChange(() => {
        listener.dispose();
        resolve();
      });
    });
  }

  private get run(): Run | undefined {
    return (
      this.live.get(vscode.debug.activeDebugSession?.id ?? '') ?? [...this.live.values()].at(-1) ?? this.ended
    );
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    const end = (last?: LastRun) => {
      const run = this.live.get(session.id);
      if (!run) return;
      this.live.delete(session.id);
      this.ended = last && { ...run, last };
      this.changes.fire();
    };
    const receive = ({
      command,
      success,
      event,
      body,
    }: Partial<DebugProtocol.Event & DebugProtocol.Response>) => {
      if (event === LAST_RUN_EVENT) {
        end(body as LastRun);
      } else if (event === CHANGED_EVENT) {
        this.changes.fire();
      } else if (success && (command === 'launch' || command === 'restart')) {
        this.live.set(session.id, { id: `${++this.launches}`, session });
        this.ended = undefined;
        this.changes.fire();
      }
    };
    return {
      onDidSendMessage: receive,
      onWillStopSession: () => {
        end();
      },
      onExit: () => {
        end();
      },
    };
  }
}
