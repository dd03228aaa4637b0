// Ranges of FORTRAN source, which may run over several cards, and their forms in the protocol.
import type { Position, Location as ProtocolLocation, Range as ProtocolRange } from 'vscode-languageserver';
import type { Location } from '../../core/assembler/program';
import { LAST_COLUMN, type Range } from '../../core/fortran/diagnostics';
import type { Sources } from '../sources';

export const protocolRange = ({ line, start, lastLine, end }: Range): ProtocolRange => ({
  start: { line, character: start },
  end: { line: lastLine, character: end },
});

export const protocolLocation = (range: Range, sources: Sources): ProtocolLocation => ({
  uri: sources.uriOf(range.file),
  range: protocolRange(range),
});

export const asRange = ({ file, line, start, end }: Location): Range => ({
  file,
  line,
  start,
  lastLine: line,
  end,
});

/** The part that lies on the first card. */
export const startOf = ({ file, line, start, lastLine, end }: Range): Location => ({
  file,
  line,
  start,
  end: lastLine === line ? end : Math.max(LAST_COLUMN, start + 1),
});

/** A cursor just after the last character still touches the range. */
export function touches({ line, start, lastLine, end }: Range, position: Position): boolean {
  const isAfterStart = position.line > line || (position.line === line && position.character >= start);
  return (
    isAfterStart && (position.line < lastLine || (position.line === lastLine && position.character <= end))
  );
}
