// The items of the Testing view: a source, and under it its tests. The language server finds them.
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { type FoundTest, type TestFile, TESTS_REQUEST, type TestsParams } from '../../host/testing/messages';
import { isSource } from '../identifiers';
import { plainLabel } from './labels';

const DELAY_MS = 300;

/** VS Code refuses an empty id, and a test may have an empty name. */
export const idOf = (name: string): string => `test ${name}`;
export const nameOf = ({ id }: vscode.TestItem): string => id.slice(idOf('').length);

export const itemsIn = (items: vscode.TestItemCollection): vscode.TestItem[] =>
  Array.from(items, ([, item]) => item);

const isSourceFile = (document: vscode.TextDocument) => isSource(document) && document.uri.scheme === 'file';
const openSources = () => vscode.workspace.textDocuments.filter(isSourceFile).map(({ fileName }) => fileName);

/** A source's item has its path for an id. */
export class TestTree {
  /** Until the view or a run asks for more, only open files are looked at. */
  private isWhole = false;
  private stale = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(
    readonly controller: vscode.TestController,
    private readonly client: LanguageClient,
  ) {
    controller.resolveHandler = controller.refreshHandler = () => this.refresh();
  }

  /** Keeps the items in step with edits and with the disk. */
  follow(watcher: vscode.FileSystemWatcher): vscode.Disposable[] {
    const edited = (document: vscode.TextDocument) => {
      if (isSourceFile(document)) this.refreshSoon([document.fileName]);
    };
    // Any file may hold a macro that makes the tests of another.
    const changed = ({ fsPath }: vscode.Uri) => {
      const known = itemsIn(this.controller.items).map(({ id }) => id);
      this.refreshSoon(this.isWhole ? [...known, fsPath] : known);
    };
    // The watcher is silent about the files in a folder that is moved or deleted whole.
    const moved = () => void (this.isWhole && this.refresh());
    this.refreshSoon(openSources());
    return [
      vscode.workspace.onDidOpenTextDocument(edited),
      vscode.workspace.onDidCloseTextDocument(edited),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        edited(document);
      }),
      watcher.onDidCreate(changed),
      watcher.onDidChange(changed),
      watcher.onDidDelete(changed),
      vscode.workspace.onDidRenameFiles(moved),
      vscode.workspace.onDidDeleteFiles(moved),
      vscode.workspace.onDidChangeWorkspaceFolders(moved),
      new vscode.Disposable(() => {
        clearTimeout(this.timer);
      }),
    ];
  }

  /** Without files, the whole workspace. */
  async refresh(files?: readonly string[]): Promise<void> {
    const { items } = this.controller;
    this.isWhole ||= !files;
    const params: TestsParams = { files };
    const found = await this.client.sendRequest<TestFile[]>(TESTS_REQUEST, params);
    for (const file of files ?? itemsIn(items).map(({ id }) => id))
      if (!found.some((each) => each.file === file)) items.delete(file);
    for (const { file, tests } of found) {
      const source = items.get(file) ?? this.add(file);
      // A faulty source needs something to fail: a result on the source itself would outlast the fault.
      const shown = tests.length > 0 ? tests : [{ name: 'assembly', file, line: 0, lastLine: 0 }];
      source.children.replace(shown.map((test, place) => this.itemFor(test, place, source)));
    }
  }

  private refreshSoon(files: readonly string[]): void {
    for (const file of files) this.stale.add(file);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      // The client tells of a server that has stopped.
      this.refresh([...this.stale]).catch(() => undefined);
      this.stale.clear();
    }, DELAY_MS);
  }

  private add(file: string): vscode.TestItem {
    const item = this.controller.createTestItem(file, plainLabel(path.basename(file)), vscode.Uri.file(file));
    const relative = vscode.workspace.asRelativePath(file);
    const folder = path.dirname(relative);
    item.description = folder === '.' ? undefined : folder;
    item.sortText = relative;
    this.controller.items.add(item);
    return item;
  }

  private itemFor(
    { name, file, line, lastLine }: FoundTest,
    place: number,
    source: vscode.TestItem,
  ): vscode.TestItem {
    const earlier = source.children.get(idOf(name));
    const item =
      earlier?.uri?.fsPath === file
        ? earlier
        : this.controller.createTestItem(idOf(name), plainLabel(name), vscode.Uri.file(file));
    item.range = new vscode.Range(line, 0, lastLine, 0);
    item.sortText = `${place}`.padStart(6, '0');
    return item;
  }
}
