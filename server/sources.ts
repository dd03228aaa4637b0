// The text of files: an open document's as it stands in the editor, and any other's from disk.
//
// Many paths may lead to one file, and the server knows it by just one of them: that under which it was opened, or
// else that through the workspace, or else its real path. Every SourceFile, and so every Program, has such paths.
import { sep } from 'node:path';
import { type Connection, TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { isObjectFile, type SourceFile } from '../core/assembler/program';
import { isSameFile, readSourceBytes, statusOf } from '../host/files';
import { readModuleFile } from '../host/module-file';
import { foldCase, realPathOf, unambiguousPath } from '../host/paths';
import { SOFTWARE_FOLDER } from '../host/software';
import { isDecodedFromTape } from '../host/text';
import type { Language } from './language';
import { SourceTree } from './source-tree';

const isFileUri = (uri: string): boolean => uri.startsWith('file:');

/** The path as the URI spells it. A document that is not a file, such as an untitled one, has its URI for a path. */
export function pathOf(uri: string): string {
  return isFileUri(uri) ? unambiguousPath(URI.parse(uri).fsPath) : uri;
}

const REAL_SOFTWARE_FOLDER = realPathOf(SOFTWARE_FOLDER);

/** A shipped file is recognised by its path, so it keeps that path however it is reached. */
function shippedPathOf(real: string): string | undefined {
  const isShipped = foldCase(real).startsWith(foldCase(REAL_SOFTWARE_FOLDER + sep));
  return isShipped ? SOFTWARE_FOLDER + real.slice(REAL_SOFTWARE_FOLDER.length) : undefined;
}

function stampOf(file: string): string | undefined {
  const status = statusOf(file);
  return status?.isFile() ? `${status.ino} ${status.size} ${status.mtimeNs}` : undefined;
}

interface OpenFile {
  readonly path: string;
  /** An editor has a separate document, with its own text, for each path by which the file is open. */
  readonly documents: [TextDocument, ...TextDocument[]];
}

export class Sources {
  readonly documents = new TextDocuments(TextDocument);
  /** The real paths that have been looked for since the last rescan, whether or not anything was there. */
  readonly sought = new Set<string>();
  /** The workspace's folders. Call `rescan` after changing them. */
  folders: readonly string[] = [];
  /** Goes up at each rescan. What was worked out from the files before that is stale. */
  generation = 0;
  private scanned?: SourceTree;
  private openByKey?: Map<string, OpenFile>;
  private selected?: TextDocument;
  /** When each document was last edited, on a count of all edits. Opening it is not one. */
  private readonly editTimes = new WeakMap<TextDocument, number>();
  private editCount = 0;
  private readonly cache = new Map<string, { stamp: string; document?: TextDocument; source: SourceFile }>();

  constructor(
    connection: Connection,
    private readonly languages: readonly Language[],
  ) {
    this.documents.onDidOpen(this.rescan);
    this.documents.onDidClose(this.rescan);
    this.documents.onDidSave(this.rescan);
    this.documents.onDidChangeContent(({ document }) => {
      this.editTimes.set(document, this.editTimes.has(document) ? ++this.editCount : 0);
    });
    this.documents.listen(connection);
  }

  /** Call when files have come, gone or changed on disk. */
  readonly rescan = (): void => {
    this.generation++;
    this.scanned = this.openByKey = undefined;
    this.sought.clear();
  };

  readonly isNamedAsSource = (file: string): boolean => this.languageByEnding(file) !== undefined;

  /** The editor's choice if the file is open, or else by its ending. */
  languageAt(path: string): Language | undefined {
    const chosen = this.openAt(path)?.documents[0].languageId;
    return this.languages.find(({ id }) => id === chosen) ?? this.languageByEnding(path) ?? this.languages[0];
  }

  inLanguage(id: string, paths: readonly string[]): string[] {
    return paths.filter((file) => this.languageAt(file)?.id === id);
  }

  get openPaths(): string[] {
    return Array.from(this.open.values(), ({ path }) => path);
  }

  /** The sources in the workspace, in every language. */
  get workspacePaths(): string[] {
    return this.tree.files.map((file) => this.canonicalPath(file));
  }

  /** The one path by which the server knows the file that this one leads to. */
  canonicalPath(spelling: string): string {
    return this.locate(spelling).path;
  }

  /**
   * Gives a document's canonical path. If its file is open under several URIs, `find` and `uriOf` go by this one until
   * the next call, so that an answer fits the text that it was asked about.
   */
  select(uri: string): string {
    this.selected = this.documents.get(uri);
    return this.canonicalPath(pathOf(uri));
  }

  deselect(): void {
    this.selected = undefined;
  }

  /** The URI under which the user has the file open, or would open it. */
  uriOf(file: string): string {
    const open = this.openAt(file);
    return open ? this.documentOf(open).uri : URI.file(file).toString();
  }

  /** The same object for as long as the text is the same. Its path is the canonical one. */
  readonly find = (spelling: string): SourceFile | undefined => {
    const { path, real, open } = this.locate(spelling);
    this.sought.add(real);
    const document = open && this.documentOf(open);
    const stamp = document ? `${document.version}` : stampOf(path);
    const earlier = this.cache.get(path);
    if (stamp === undefined) return undefined;
    if (earlier?.stamp === stamp && earlier.document === document) return earlier.source;
    const read = document ? { path, text: document.getText() } : readModuleFile(path);
    const isText = !isObjectFile(read) && !(earlier && isObjectFile(earlier.source));
    const source = isText && earlier?.source.text === read.text ? earlier.source : read;
    if (document) this.languageAt(path)?.reread?.(source, earlier?.source);
    this.cache.set(path, { stamp, document, source });
    return source;
  };

  /** A closed file that has fill or parity bits. An editor would open it with other columns than `find` gives. */
  isTapeImage(path: string): boolean {
    const source = this.openAt(path) ? undefined : this.find(path);
    return source !== undefined && isDecodedFromTape(readSourceBytes(path), source.text);
  }

  private languageByEnding(file: string): Language | undefined {
    return this.languages.find(({ endings }) =>
      endings.some((ending) => file.toLowerCase().endsWith(ending)),
    );
  }

  private locate(spelling: string): { path: string; real: string; open?: OpenFile } {
    const real = this.documents.get(spelling) ? spelling : realPathOf(spelling);
    const open = this.open.get(foldCase(real)) ?? this.openInOtherCase(real);
    return { path: open?.path ?? shippedPathOf(real) ?? this.tree.pathTo(real) ?? real, real, open };
  }

  /** A file system that ignores case may leave a real path as it was spelt. */
  private openInOtherCase(real: string): OpenFile | undefined {
    const folded = real.toLowerCase();
    return [...this.open].find(([key]) => key.toLowerCase() === folded && isSameFile(key, real))?.[1];
  }

  private openAt(path: string): OpenFile | undefined {
    return [...this.open.values()].find((open) => open.path === path);
  }

  /** The selected document, or else the one that was edited last, or else the one that was opened first. */
  private documentOf({ documents }: OpenFile): TextDocument {
    const rank = (each: TextDocument) =>
      each === this.selected ? Infinity : (this.editTimes.get(each) ?? 0);
    return documents.reduce((best, each) => (rank(each) > rank(best) ? each : best));
  }

  private get tree(): SourceTree {
    return (this.scanned ??= new SourceTree(this.folders, this.isNamedAsSource));
  }

  private get open(): Map<string, OpenFile> {
    if (this.openByKey) return this.openByKey;
    const open = new Map<string, OpenFile>();
    for (const document of this.documents.all()) {
      const spelling = pathOf(document.uri);
      const real = isFileUri(document.uri) ? realPathOf(spelling) : spelling;
      const known = open.get(foldCase(real));
      if (known) known.documents.push(document);
      else open.set(foldCase(real), { path: shippedPathOf(real) ?? spelling, documents: [document] });
    }
    return (this.openByKey = open);
  }
}
