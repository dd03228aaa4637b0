// The latest profile, from the debug session that makes it to the tree, the margin and a file.
import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import type { Profile } from '../../core/analysis/profile/report';
import { writeWhole } from '../../host/files';
import { cpuProfileOf } from '../../host/profile-files';
import { PROFILE_EVENT } from '../../host/testing/messages';
import { messageOf } from '../../host/user-error';
import { MODCOMP } from '../identifiers';
import { start } from '../launching';
import { HAS_PROFILE, PROFILE_VIEW, PROFILING } from './catalogue';
import { estimateText } from './labels';
import { ProfileMargin } from './profile-margin';
import { ProfileTree } from './profile-tree';

interface Taken {
  readonly profile: Profile;
  readonly name: string;
  readonly program: string;
}

/** While debugging, the side bar is wanted for the variables. */
async function offerView(reveals: boolean): Promise<void> {
  await vscode.commands.executeCommand('setContext', PROFILING, true);
  if (reveals) await vscode.commands.executeCommand(`${PROFILE_VIEW}.focus`, { preserveFocus: true });
}

async function exportProfile({ profile, program }: Taken): Promise<void> {
  const { dir, name } = path.parse(program);
  const uri = await vscode.window.showSaveDialog({
    title: 'Export Profile',
    defaultUri: vscode.Uri.file(path.join(dir, `${name}.cpuprofile`)),
    filters: { 'CPU profile': ['cpuprofile'] },
  });
  if (!uri) return;
  try {
    writeWhole(uri.fsPath, cpuProfileOf(profile));
    await vscode.commands.executeCommand('vscode.open', uri);
  } catch (error) {
    void vscode.window.showErrorMessage('The profile was not exported.', {
      modal: true,
      detail: messageOf(error),
    });
  }
}

export function registerProfile(): { dispose(): unknown }[] {
  const tree = new ProfileTree();
  const view = vscode.window.createTreeView(PROFILE_VIEW, { treeDataProvider: tree });
  const margin = new ProfileMargin();
  let latest: Taken | undefined;
  const show = (taken?: Taken) => {
    latest = taken;
    view.description = taken?.name;
    view.message = taken && estimateText(taken.profile);
    tree.show(taken?.profile);
    margin.show(taken?.profile);
    void vscode.commands.executeCommand('setContext', HAS_PROFILE, taken !== undefined);
  };
  const track = ({ name, configuration }: vscode.DebugSession): vscode.DebugAdapterTracker => ({
    onDidSendMessage({
      command,
      success,
      event,
      body,
    }: Partial<DebugProtocol.Event & DebugProtocol.Response>) {
      if (success && (command === 'launch' || command === 'restart')) {
        margin.forgetEdits();
        show();
        void offerView(configuration.noDebug === true);
      }
      if (event !== PROFILE_EVENT) return;
      const program = path.resolve(
        String(configuration.cwd ?? '.'),
        String(configuration.program ?? 'profile'),
      );
      show({ profile: body as Profile, name, program });
    },
  });
  return [
    view,
    margin,
    // A tracker also receives the last event, which comes as the session ends.
    vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, {
      createDebugAdapterTracker: (session) => (session.configuration.profile ? track(session) : undefined),
    }),
    vscode.commands.registerCommand('modcomp.profile', (file: unknown) =>
      start(file, true, { profile: 'sampled' }),
    ),
    vscode.commands.registerCommand('modcomp.profileExactly', (file: unknown) =>
      start(file, true, { profile: true }),
    ),
    vscode.commands.registerCommand('modcomp.exportProfile', () => latest && exportProfile(latest)),
    vscode.commands.registerCommand('modcomp.clearProfile', () => {
      show();
    }),
  ];
}
