// A document's symbols and folds, and the search for a symbol in the workspace, as each client takes them.
import {
  type DocumentSymbol,
  DocumentSymbolRequest,
  type FoldingRange,
  FoldingRangeKind,
  FoldingRangeRequest,
  type ServerCapabilities,
  type SymbolInformation,
  type SymbolKind,
  type WorkspaceSymbol,
  WorkspaceSymbolRequest,
} from 'vscode-languageserver';
import type { Location } from '../core/assembler/program';
import type { LanguageContext } from './language';
import { locationOf } from './ranges';

const MOST_MATCHES = 1000;

export interface Definition {
  readonly name: string;
  readonly kind: SymbolKind;
  readonly location: Location;
}

/** The query's letters appear in the name in order. */
function matches(name: string, query: string): boolean {
  let found = 0;
  for (const letter of name.toUpperCase()) if (letter === query[found]) found++;
  return found >= query.length;
}

function flattened(
  symbols: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}

export function serveSymbols(
  context: LanguageContext,
  outlineOf: (uri: string) => DocumentSymbol[] | undefined,
  allDefinitions: () => readonly Definition[],
): ServerCapabilities {
  const { on, client } = context;
  on(DocumentSymbolRequest.type, ({ textDocument: { uri } }) => {
    const symbols = outlineOf(uri);
    return client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport
      ? symbols
      : symbols && flattened(symbols, uri);
  });
  on(WorkspaceSymbolRequest.type, ({ query }) => {
    const found = new Map<string, WorkspaceSymbol>();
    for (const { name, kind, location } of allDefinitions()) {
      if (found.size === MOST_MATCHES || !matches(name, query.toUpperCase())) continue;
      found.set(`${location.file}:${location.line}:${name}`, {
        name,
        kind,
        location: locationOf(location, context),
      });
    }
    return [...found.values()];
  });
  return { documentSymbolProvider: true, workspaceSymbolProvider: true };
}

/** The fold of the run of comment lines that starts here, if one does. */
export function commentFoldAt(startLine: number, isComment: (line: number) => boolean): FoldingRange[] {
  if (!isComment(startLine) || isComment(startLine - 1)) return [];
  let endLine = startLine;
  while (isComment(endLine + 1)) endLine++;
  return [{ startLine, endLine, kind: FoldingRangeKind.Comment }];
}

export function serveFolding(
  { on, client }: LanguageContext,
  foldsOf: (uri: string) => FoldingRange[] | undefined,
): ServerCapabilities {
  const length = ({ startLine, endLine }: FoldingRange) => endLine - startLine;
  on(FoldingRangeRequest.type, ({ textDocument }) => {
    const folds = foldsOf(textDocument.uri)?.filter((fold) => length(fold) > 0);
    // Where the client takes only so many, the longest are the most use.
    const limit = client.textDocument?.foldingRange?.rangeLimit;
    const kept = new Set(folds?.toSorted((a, b) => length(b) - length(a)).slice(0, limit));
    return folds?.filter((fold) => kept.has(fold));
  });
  return { foldingRangeProvider: true };
}
