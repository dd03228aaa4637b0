// The tree in Run and Debug: the views of this machine, and its drives with what is in them.
import path from 'node:path';
import * as vscode from 'vscode';
import { ANALOG_DEVICES, type DrivePicture, type ViewRequests } from '../../debugger/views/protocol';
import { MACHINE_TREE, PAGES, PRINTOUTS } from './catalogue';
import type { MachineLink } from './machine-link';

type Devices = ReturnType<ViewRequests['devices']>;

export function contentText({ path: file, isLoaded, writable, canWrite }: DrivePicture): string {
  if (file === undefined) return isLoaded ? 'from the snapshot' : 'empty';
  return `${path.basename(file)}${canWrite && !writable ? ', write-locked' : ''}`;
}

export class DriveItem extends vscode.TreeItem {
  constructor(readonly picture: DrivePicture) {
    super(picture.drive);
    const { drive, isLoaded } = picture;
    this.id = drive;
    this.description = contentText(picture);
    this.tooltip = picture.path;
    this.iconPath = new vscode.ThemeIcon(isLoaded ? 'record' : 'circle-large-outline');
    this.contextValue = isLoaded ? 'loadedDrive' : 'emptyDrive';
    this.accessibilityInformation = { label: `Drive ${drive}, ${this.description}` };
  }
}

function viewItems({ fitted }: Devices): vscode.TreeItem[] {
  const has = (...names: string[]) => names.some((name) => fitted.includes(name));
  return [
    PAGES.panel,
    PAGES.interrupts,
    PAGES.memory,
    ...(has('printer') ? [PRINTOUTS.printer] : []),
    ...(has('slowprinter') ? [PRINTOUTS.slowprinter] : []),
    ...(has('plotter') ? [PAGES.plot] : []),
    ...(has(...ANALOG_DEVICES) ? [PAGES.analog] : []),
  ].map(({ title, icon, command }) => {
    const item = new vscode.TreeItem(title);
    item.iconPath = new vscode.ThemeIcon(icon);
    item.command = { title, command };
    return item;
  });
}

export function registerMachineTree(link: MachineLink): vscode.Disposable[] {
  const changes = new vscode.EventEmitter<undefined>();
  const drives = new vscode.TreeItem('Drives', vscode.TreeItemCollapsibleState.Expanded);
  let devices: Devices | undefined;
  const tree = vscode.window.createTreeView<vscode.TreeItem>(MACHINE_TREE, {
    treeDataProvider: {
      onDidChangeTreeData: changes.event,
      getTreeItem: (item) => item,
      getChildren: (parent) =>
        devices &&
        (parent ? devices.drives.map((each) => new DriveItem(each)) : [...viewItems(devices), drives]),
    },
  });
  // Redrawn only on a change, or it would flicker while the machine runs.
  const update = async () => {
    if (!tree.visible) return;
    const answer = link.isLive ? await link.ask('devices', {}).catch(() => undefined) : undefined;
    const next = answer && { drives: answer.drives, fitted: answer.fitted };
    if (JSON.stringify(next) === JSON.stringify(devices)) return;
    devices = next;
    changes.fire(undefined);
  };
  return [
    vscode.Disposable.from(changes, tree),
    link.onDidChange(update),
    tree.onDidChangeVisibility(update),
  ];
}
