// The sources in the workspace's folders and in those that they link to, and the path by which the user knows each.
import fs from 'node:fs';
import path from 'node:path';
import { statusOf } from '../host/files';
import { fileKey, foldCase, realPathOf } from '../host/paths';

/** The search for sources stops after this many folder entries. */
const MOST_ENTRIES = 20_000;

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Hidden folders and node_modules are passed over. */
export class SourceTree {
  /** One path for each source. */
  readonly files: string[] = [];
  /** The workspace's folders, and its links to anything else, by the key of where they lead. */
  private readonly entrances = new Map<string, string>();
  private readonly searched = new Set<string>();
  private readonly links: string[] = [];
  private entryCount = 0;

  constructor(
    folders: readonly string[],
    private readonly isNamedAsSource: (file: string) => boolean,
  ) {
    for (const folder of folders) this.enterFolder(folder);
    // Links come last, so that a file which is also here without one goes by that path.
    for (const link of this.links)
      if (statusOf(link)?.isDirectory() && isSearchable(link)) this.enterFolder(link);
    for (const link of this.links) if (statusOf(link)?.isFile()) this.enterFile(link);
  }

  /** The path through the workspace to a real path, if there is one. */
  pathTo(real: string): string | undefined {
    for (let above = real; ; above = path.dirname(above)) {
      const entrance = this.entrances.get(foldCase(above));
      if (entrance !== undefined) return path.join(entrance, path.relative(above, real));
      if (path.dirname(above) === above) return undefined;
    }
  }

  private enterFolder(entrance: string): void {
    const top = realPathOf(entrance);
    if (this.searched.has(foldCase(top))) return;
    this.entrances.set(foldCase(top), entrance);
    const pending = [''];
    for (const relative of pending) {
      const key = foldCase(path.join(top, relative));
      if (this.searched.has(key) || this.entryCount >= MOST_ENTRIES) continue;
      this.searched.add(key);
      for (const entry of entriesOf(path.join(entrance, relative))) {
        this.entryCount++;
        const below = path.join(relative, entry.name);
        if (entry.isSymbolicLink()) this.links.push(path.join(entrance, below));
        else if (entry.isDirectory() && isSearchable(below)) pending.push(below);
        else if (this.isNamedAsSource(below)) this.files.push(path.join(entrance, below));
      }
    }
  }

  private enterFile(link: string): void {
    const key = fileKey(link);
    if (this.searched.has(path.dirname(key)) || this.entrances.has(key)) return;
    this.entrances.set(key, link);
    if (this.isNamedAsSource(link)) this.files.push(link);
  }
}

function isSearchable(folder: string): boolean {
  const name = path.basename(folder);
  return !name.startsWith('.') && name !== 'node_modules';
}
