// Commands for media, for saving what a view shows, and for a machine with no program.
import path from 'node:path';
import * as vscode from 'vscode';
import { PERIPHERALS } from '../../core/devices/settings';
import type { DrivePicture } from '../../debugger/views/protocol';
import { messageOf } from '../../host/user-error';
import { MODCOMP } from '../identifiers';
import { plain } from '../plain-text';
import { PAGES } from './catalogue';
import { chooseMedium } from './choose-medium';
import type { MachineLink } from './machine-link';
import { contentText, DriveItem } from './machine-tree';

async function pickDrive(drives: readonly DrivePicture[], title: string): Promise<DrivePicture | undefined> {
  const items = drives.map((picture) => ({
    label: picture.drive,
    description: contentText(picture),
    picture,
  }));
  return (await vscode.window.showQuickPick(items, { title, placeHolder: 'Choose a drive' }))?.picture;
}

async function mount(link: MachineLink, item?: DriveItem): Promise<void> {
  const picture = item?.picture ?? (await pickDrive((await link.ask('devices', {})).drives, 'Mount'));
  if (!picture) return;
  const { drive, canWrite } = picture;
  const medium = await chooseMedium(`Mount on ${drive}`, canWrite ? 'image' : 'input', link.folder);
  if (medium) await link.ask('mount', { drive, ...medium });
}

async function unmount(link: MachineLink, item?: DriveItem): Promise<void> {
  const loaded = (await link.ask('devices', {})).drives.filter(({ isLoaded }) => isLoaded);
  if (loaded.length === 0) throw new Error('No drive has anything mounted.');
  const picture = item?.picture ?? (await pickDrive(loaded, 'Unmount'));
  if (picture) await link.ask('mount', { drive: picture.drive });
}

async function saveAs(link: MachineLink, name: string, kind: string, text: string): Promise<void> {
  const defaultUri = link.folder && vscode.Uri.joinPath(link.folder, name);
  const file = await vscode.window.showSaveDialog({
    defaultUri,
    filters: { [kind]: [path.extname(name).slice(1)] },
  });
  if (file) await vscode.workspace.fs.writeFile(file, Buffer.from(text));
}

async function savePlot(link: MachineLink): Promise<void> {
  const { content } = await link.ask('plot', {});
  if (!content) throw new Error('Nothing has been plotted.');
  await saveAs(link, 'plot.svg', 'SVG picture', content);
}

async function exportTrace(link: MachineLink): Promise<void> {
  await saveAs(link, 'trace.json', 'Trace events', (await link.ask('trace', {})).text);
}

/** It has every peripheral, since none can be fitted later. */
async function startEmptyMachine(): Promise<void> {
  const launch = {
    type: MODCOMP,
    request: 'launch',
    name: 'Empty machine',
    empty: true,
    machine: { devices: PERIPHERALS },
  };
  const { activeTabGroup } = vscode.window.tabGroups;
  if (!(activeTabGroup.activeTab?.input instanceof vscode.TabInputWebview))
    await vscode.commands.executeCommand(PAGES.panel.command);
  // The Disassembly view opens at once, and would cover a panel that had the editor to itself.
  if (vscode.window.tabGroups.all.length === 1)
    await vscode.commands.executeCommand('workbench.action.newGroupLeft');
  await vscode.debug.startDebugging(vscode.workspace.workspaceFolders?.[0], launch);
}

export function registerViewCommands(link: MachineLink): vscode.Disposable[] {
  return Object.entries({ mount, unmount, savePlot, exportTrace, startEmptyMachine }).map(([name, action]) =>
    vscode.commands.registerCommand(`${MODCOMP}.${name}`, (item?: unknown) =>
      action(link, item instanceof DriveItem ? item : undefined).catch(
        (error: unknown) => void vscode.window.showErrorMessage(plain(messageOf(error))),
      ),
    ),
  );
}
