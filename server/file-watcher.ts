// Has the client tell of changes on disk, and keeps the sources in step with them.
import path from 'node:path';
import {
  type ClientCapabilities,
  type Connection,
  DidChangeWatchedFilesNotification,
  type Disposable,
  FileChangeType,
  type FileEvent,
  type GlobPattern,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { statusOf } from '../host/files';
import { isLink, isWithin, realPathOf } from '../host/paths';
import { PROJECT_FILE } from '../host/project';
import { isShipped } from '../host/software';
import { pathOf, type Sources } from './sources';

/** Each costs the client a watch, of which the system has a limited number. */
const MOST_OUTSIDE_FOLDERS = 200;

/** A folder that is missing cannot be watched, but its creation shows in the one above. */
function nearestFolderAbove(file: string): string {
  let folder = path.dirname(file);
  while (!statusOf(folder)?.isDirectory() && path.dirname(folder) !== folder) folder = path.dirname(folder);
  return folder;
}

export class FileWatcher {
  private isStarted = false;
  /** By glob pattern, as JSON. A registration that the client refused gives undefined. */
  private readonly registrations = new Map<string, Promise<Disposable | undefined>>();
  /** The real paths on which the diagnostics that the client has depend. */
  private followed: ReadonlySet<string> = new Set();
  private readonly listeners: (() => void)[] = [];

  constructor(
    private readonly connection: Connection,
    private readonly client: ClientCapabilities,
    private readonly sources: Sources,
  ) {
    connection.onDidChangeWatchedFiles(({ changes }) => {
      // A running program may write its output many times a second.
      if (changes.length > 0 && changes.every((change) => this.isUnrelated(change))) return;
      this.rescan();
    });
  }

  /** Call once the client is ready for requests. */
  start(): void {
    this.isStarted = this.client.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
    this.update();
  }

  /** Takes the disk and the workspace's folders afresh. */
  rescan(): void {
    this.sources.rescan();
    for (const listener of this.listeners) listener();
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** Call when programs have been assembled, since they may have looked for files in new places. */
  update(): void {
    this.followed = new Set(this.sources.sought);
    if (!this.isStarted) return;
    // An include may have any name, and a folder that is moved or deleted gives one event for all that it holds.
    const patterns = ['**/*', ...this.outsidePatterns()];
    const wanted = new Map(patterns.map((pattern) => [JSON.stringify(pattern), pattern]));
    for (const [key, registration] of this.registrations) {
      if (wanted.has(key)) continue;
      this.registrations.delete(key);
      void registration.then((registered) => registered?.dispose());
    }
    for (const [key, globPattern] of wanted) {
      if (this.registrations.has(key)) continue;
      const options = { watchers: [{ globPattern }] };
      const registration = this.connection.client.register(DidChangeWatchedFilesNotification.type, options);
      this.registrations.set(
        key,
        registration.catch(() => undefined),
      );
    }
  }

  /** A client watches only its workspace, and does not follow links out of it, unless it is given other folders. */
  private outsidePatterns(): GlobPattern[] {
    const watched = this.sources.folders.map(realPathOf);
    const patterns = new Map<string, string>();
    for (const file of this.followed) {
      if (!path.isAbsolute(file) || isShipped(file) || watched.some((folder) => isWithin(folder, file)))
        continue;
      const folder = nearestFolderAbove(file);
      // modcomp.json is looked for in every folder up to the root, and those are busy with other things.
      const isOnlyForProject = file === path.join(folder, PROJECT_FILE) && patterns.get(folder) !== '*';
      patterns.set(folder, isOnlyForProject ? PROJECT_FILE : '*');
    }
    return [...patterns]
      .slice(0, MOST_OUTSIDE_FOLDERS)
      .map(([folder, pattern]) => this.globIn(folder, pattern));
  }

  private globIn(folder: string, pattern: string): GlobPattern {
    if (this.client.workspace?.didChangeWatchedFiles?.relativePatternSupport)
      return { baseUri: URI.file(folder).toString(), pattern };
    // The protocol's globs have no escapes.
    return path.posix.join(folder.replaceAll(path.sep, '/').replace(/[*[\]{}]/g, '?'), pattern);
  }

  private isUnrelated({ uri, type }: FileEvent): boolean {
    const file = pathOf(uri);
    if (type !== FileChangeType.Changed || this.sources.isNamedAsSource(file) || isLink(file)) return false;
    const real = realPathOf(file);
    return !this.followed.has(real) && !this.sources.sought.has(real);
  }
}
