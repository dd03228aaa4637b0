// The disc images that the editor shows. Each is read once for as long as it stays the same, and is watched from then on.
import path from 'node:path';
import * as vscode from 'vscode';
import type { VolumeCheck } from '../../core/media/volume/reader';
import { versionOf } from '../../host/media/saved-file';
import { checkVolumeFile } from '../../host/volume-file';

export class Images implements vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<string>();
  /** Gives the path of an image that has been written, replaced or deleted. */
  readonly onDidChange = this.changes.event;
  private readonly known = new Map<string, { version?: string; check: VolumeCheck }>();
  private readonly watchers = new Map<string, vscode.Disposable>();

  /** Throws a UserError if the file is no volume. */
  read(image: string): VolumeCheck {
    this.watch(image);
    const version = versionOf(image);
    const known = this.known.get(image);
    if (known && known.version === version) return known.check;
    const check = checkVolumeFile(image);
    this.known.set(image, { version, check });
    return check;
  }

  dispose(): void {
    vscode.Disposable.from(this.changes, ...this.watchers.values()).dispose();
  }

  /** Watches the whole folder, since the image's name may have characters that a pattern would take for its own. */
  private watch(image: string): void {
    if (this.watchers.has(image)) return;
    const pattern = new vscode.RelativePattern(vscode.Uri.file(path.dirname(image)), '*');
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    for (const event of [watcher.onDidChange, watcher.onDidCreate, watcher.onDidDelete]) {
      event(({ fsPath }) => {
        if (fsPath === image) this.changes.fire(image);
      });
    }
    this.watchers.set(image, watcher);
  }
}
