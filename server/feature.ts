import type {
  ClientCapabilities,
  Connection,
  Location as ProtocolLocation,
  Range,
  ServerCapabilities,
} from 'vscode-languageserver';
import type { Location } from '../core/assembler/program';
import type { Span } from '../core/assembler/syntax';
import type { FileWatcher } from './file-watcher';
import type { Lifecycle } from './lifecycle';
import type { Settings } from './settings';
import type { Workspace } from './workspace';

export interface FeatureContext {
  readonly connection: Connection;
  readonly workspace: Workspace;
  readonly settings: Settings;
  readonly watcher: FileWatcher;
  readonly lifecycle: Lifecycle;
  readonly client: ClientCapabilities;
}

/** Registers its handlers and returns the capabilities that they serve. */
export type Feature = (context: FeatureContext) => ServerCapabilities;

export function rangeOf(line: number, { start, end }: Span): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}

/** A selection that ends at the start of a line does not include that line. */
export function lastLineOf({ start, end }: Range): number {
  return end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
}

export function locationOf(location: Location, { sources }: Workspace): ProtocolLocation {
  return { uri: sources.uriOf(location.file), range: rangeOf(location.line, location) };
}
