// The Explorer's view of volumes: a row for each image, and under it one for each file and each fault.
import path from 'node:path';
import * as vscode from 'vscode';
import type { VolumeCheck } from '../../core/media/volume/reader';
import type { VolumeFile } from '../../core/media/volume/volume';
import { messageOf } from '../../host/user-error';
import { sizeOf, summaryOf } from '../../host/volume-summary';
import { VOLUME_ITEM } from './catalogue';
import { uriOf } from './file-system';
import type { Images } from './images';

export type Row = vscode.TreeItem & { readonly image?: string };

const rowOf = (label: string, icon: string, details: Partial<Row>): Row =>
  Object.assign(new vscode.TreeItem(label), { iconPath: new vscode.ThemeIcon(icon) }, details);

function fileRow(image: string, file: VolumeFile): Row {
  const uri = uriOf(image, file.name);
  return rowOf(file.name, file.type === 'TEXT' ? 'file-text' : 'file-binary', {
    id: uri.toString(),
    description: `${file.type}, ${sizeOf(file)}`,
    command: { command: 'vscode.open', title: 'Open', arguments: [uri] },
  });
}

const faultRow = (message: string): Row => rowOf(message, 'error', { tooltip: message });

export class VolumeTree implements vscode.TreeDataProvider<Row> {
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changes.event;

  /** `shown` gives the paths of the images. */
  constructor(
    private readonly images: Images,
    private readonly shown: () => readonly string[],
  ) {}

  refresh(): void {
    this.changes.fire();
  }

  getTreeItem(row: Row): Row {
    return row;
  }

  getChildren(parent?: Row): Row[] {
    if (parent?.image === undefined) return this.shown().map((image) => this.volumeRow(image));
    const { image } = parent;
    const check = this.read(image);
    if (typeof check === 'string') return [faultRow(check)];
    const files = check.volume.files.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    return [
      ...check.faults.map(({ message }) => faultRow(message)),
      ...files.map((file) => fileRow(image, file)),
    ];
  }

  private volumeRow(image: string): Row {
    const check = this.read(image);
    const description =
      typeof check === 'string'
        ? 'unreadable'
        : check.faults.length > 0
          ? 'damaged'
          : summaryOf(check.volume);
    return rowOf(path.basename(image), 'database', {
      image,
      id: image,
      description,
      tooltip: `${image}\n${description}`,
      contextValue: VOLUME_ITEM,
      collapsibleState: vscode.TreeItemCollapsibleState.Expanded,
    });
  }

  /** The volume, or why it cannot be read. */
  private read(image: string): VolumeCheck | string {
    try {
      return this.images.read(image);
    } catch (error) {
      return messageOf(error);
    }
  }
}
