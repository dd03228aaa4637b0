// Volumes as a read-only file system, in which an image is a folder. A file has the bytes that `modcomp disc get` writes.
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { contentOf } from '../../core/media/volume/contents';
import { statusOf } from '../../host/files';
import { messageOf } from '../../host/user-error';
import { VOLUME_SCHEME } from './catalogue';
import type { Images } from './images';

/** A volume may have files named `.` and `..`, which a path cannot. No name has parentheses. */
const segmentOf = (name: string): string => (/^\.\.?$/.test(name) ? `(${name})` : name);

export const uriOf = (image: string, name: string): vscode.Uri =>
  vscode.Uri.file(path.join(image, segmentOf(name))).with({ scheme: VOLUME_SCHEME });

const hostPathOf = (uri: vscode.Uri): string => uri.with({ scheme: 'file' }).fsPath;

function refuseChange(): never {
  throw vscode.FileSystemError.NoPermissions(
    'A volume is read-only here. "modcomp disc put" changes its files.',
  );
}

export class VolumeFileSystem implements vscode.FileSystemProvider {
  readonly createDirectory = refuseChange;
  readonly writeFile = refuseChange;
  readonly delete = refuseChange;
  readonly rename = refuseChange;

  constructor(private readonly images: Images) {}

  readonly onDidChangeFile: vscode.Event<vscode.FileChangeEvent[]> = (listener) =>
    this.images.onDidChange((image) => {
      const changed = vscode.workspace.textDocuments
        .map(({ uri }) => uri)
        .filter((uri) => uri.scheme === VOLUME_SCHEME && path.dirname(hostPathOf(uri)) === image);
      listener(changed.map((uri) => ({ uri, type: vscode.FileChangeType.Changed })));
    });

  /** An image is watched from when it is first read. */
  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  stat(uri: vscode.Uri): vscode.FileStat {
    const place = hostPathOf(uri);
    if (statusOf(place)) return { type: vscode.FileType.Directory, ctime: 0, mtime: 0, size: 0 };
    const size = this.readFile(uri).length;
    // The editor reads a file again only if its time or its size has changed.
    const { birthtimeMs, ctimeMs } = fs.statSync(path.dirname(place));
    return { type: vscode.FileType.File, ctime: birthtimeMs, mtime: ctimeMs, size };
  }

  readDirectory(uri: vscode.Uri): [string, vscode.FileType][] {
    return this.read(hostPathOf(uri)).volume.files.map(({ name }) => [segmentOf(name), vscode.FileType.File]);
  }

  readFile(uri: vscode.Uri): Uint8Array {
    const { dir: image, base } = path.parse(hostPathOf(uri));
    const { volume, faults } = this.read(image);
    const file = volume.files.find(({ name }) => segmentOf(name) === base);
    if (file) return contentOf(file);
    const fault = faults.find((each) => each.file === base);
    throw fault
      ? vscode.FileSystemError.Unavailable(`${image} is damaged: ${fault.message}.`)
      : vscode.FileSystemError.FileNotFound(uri);
  }

  private read(image: string): ReturnType<Images['read']> {
    try {
      return this.images.read(image);
    } catch (error) {
      throw vscode.FileSystemError.Unavailable(messageOf(error));
    }
  }
}
