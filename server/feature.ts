import type { ClientCapabilities, Connection, Range, ServerCapabilities } from 'vscode-languageserver';
import type { Span } from '../core/assembler/syntax';
import type { Workspace } from './workspace';

export interface FeatureContext {
  readonly connection: Connection;
  readonly workspace: Workspace;
  readonly client: ClientCapabilities;
}

/** Registers its handlers and returns the capabilities that they serve. */
export type Feature = (context: FeatureContext) => ServerCapabilities;

export function rangeOf(line: number, { start, end }: Span): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}
