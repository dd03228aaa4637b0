// Browsing volumes: the commands that add one to the Explorer and take it away.
import path from 'node:path';
import * as vscode from 'vscode';
import { messageOf } from '../../host/user-error';
import { plain } from '../plain-text';
import { BROWSE_VOLUME, CLOSE_VOLUME, HAS_VOLUMES, VOLUME_SCHEME, VOLUME_TREE } from './catalogue';
import { VolumeFileSystem } from './file-system';
import { Images } from './images';
import { type Row, VolumeTree } from './tree';

/** The file that a menu has given, or else the one that the user picks. */
async function chosenImage(given: unknown): Promise<string | undefined> {
  if (given instanceof vscode.Uri) return given.fsPath;
  const defaultUri = vscode.workspace.workspaceFolders?.[0]?.uri;
  return (await vscode.window.showOpenDialog({ title: 'Browse a volume', defaultUri }))?.[0]?.fsPath;
}

export function registerVolumes(): vscode.Disposable[] {
  let shown: readonly string[] = [];
  const images = new Images();
  const tree = new VolumeTree(images, () => shown);
  const show = (paths: readonly string[]) => {
    shown = paths;
    tree.refresh();
    return vscode.commands.executeCommand('setContext', HAS_VOLUMES, paths.length > 0);
  };
  const browse = async (given: unknown) => {
    const image = await chosenImage(given);
    if (image === undefined) return;
    try {
      images.read(image);
    } catch (error) {
      const text = `${path.basename(image)} is not a readable volume. ${messageOf(error)}`;
      void vscode.window.showErrorMessage(plain(text));
      return;
    }
    await show([...new Set([...shown, image])]);
    await vscode.commands.executeCommand(`${VOLUME_TREE}.focus`);
  };
  return [
    vscode.Disposable.from(images),
    images.onDidChange(() => {
      tree.refresh();
    }),
    vscode.workspace.registerFileSystemProvider(VOLUME_SCHEME, new VolumeFileSystem(images), {
      isCaseSensitive: true,
      isReadonly: true,
    }),
    vscode.window.registerTreeDataProvider(VOLUME_TREE, tree),
    vscode.commands.registerCommand(BROWSE_VOLUME, browse),
    vscode.commands.registerCommand(CLOSE_VOLUME, (row?: Row) =>
      show(shown.filter((image) => image !== row?.image)),
    ),
  ];
}
