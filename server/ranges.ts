// Places in a source, as the protocol writes them.
import type { Location as ProtocolLocation, Range } from 'vscode-languageserver';
import type { Location } from '../core/assembler/program';
import type { Span } from '../core/assembler/syntax';
import type { Sources } from './sources';

export function rangeOf(line: number, { start, end }: Span): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}

/** A selection that ends at the start of a line does not include that line. */
export function lastLineOf({ start, end }: Range): number {
  return end.character === 0 && end.line > start.line ? end.line - 1 : end.line;
}

export function locationOf(location: Location, { sources }: { readonly sources: Sources }): ProtocolLocation {
  return { uri: sources.uriOf(location.file), range: rangeOf(location.line, location) };
}
