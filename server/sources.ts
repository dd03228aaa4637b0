// The text of files: an open document's as it stands in the editor, and any other's from disk.
import fs from 'node:fs';
import path from 'node:path';
import { type Connection, TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import type { SourceFile } from '../core/assembler/program';
import { parseFile } from '../core/assembler/source';
import { isSameFile, readSource, statusOf } from '../host/files';

/** The search for sources stops after this many folder entries. */
const MOST_ENTRIES = 20_000;

/** A document that is not a file, such as an untitled one, has its URI for a path. */
export function pathOf(uri: string): string {
  return uri.startsWith('file:') ? URI.parse(uri).fsPath : uri;
}

function stampOf(file: string): string | undefined {
  const status = statusOf(file);
  return status?.isFile() ? `${status.size} ${status.mtimeNs}` : undefined;
}

export class Sources {
  readonly documents = new TextDocuments(TextDocument);
  private readonly open = new Map<string, TextDocument>();
  private readonly cache = new Map<string, { stamp: string; source: SourceFile }>();

  constructor(connection: Connection) {
    this.documents.onDidOpen(({ document }) => {
      this.open.set(pathOf(document.uri), document);
      this.cache.delete(pathOf(document.uri));
    });
    this.documents.onDidClose(({ document }) => this.open.delete(pathOf(document.uri)));
    this.documents.listen(connection);
  }

  get openPaths(): string[] {
    return [...this.open.keys()];
  }

  uriOf(file: string): string {
    return this.open.get(file)?.uri ?? URI.file(file).toString();
  }

  /** The same object for as long as the text is the same. */
  readonly find = (spelling: string): SourceFile | undefined => {
    const file = this.openPathOf(spelling) ?? spelling;
    const document = this.open.get(file);
    const stamp = document ? `open ${document.version}` : stampOf(file);
    const earlier = this.cache.get(file);
    if (stamp === undefined) return undefined;
    if (earlier?.stamp === stamp) return earlier.source;
    const source = document ? { path: file, text: document.getText() } : readSource(file);
    if (document) parseFile(source, earlier?.source);
    this.cache.set(file, { stamp, source });
    return source;
  };

  /** Where names ignore case, an include or a project may spell an open document's path otherwise. */
  private openPathOf(file: string): string | undefined {
    if (this.open.has(file)) return file;
    const folded = file.toLowerCase();
    return this.openPaths.find((open) => open.toLowerCase() === folded && isSameFile(open, file));
  }

  /** The .mcasm files in these folders and below. Hidden folders and node_modules are passed over. */
  scan(folders: readonly string[]): string[] {
    const pending = [...folders];
    const files: string[] = [];
    let seen = 0;
    for (const folder of pending) {
      const entries = seen < MOST_ENTRIES ? entriesOf(folder) : [];
      seen += entries.length;
      for (const entry of entries) {
        const { name } = entry;
        if (entry.isDirectory() && !name.startsWith('.') && name !== 'node_modules')
          pending.push(path.join(folder, name));
        else if (/\.mcasm$/i.test(name)) files.push(path.join(folder, name));
      }
    }
    return files;
  }
}

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
