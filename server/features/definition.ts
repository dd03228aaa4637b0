import type { ProgramSymbol } from '../../core/assembler/program';
import { type Span, termAt, touches } from '../../core/assembler/syntax';
import { type Feature, rangeOf } from '../feature';
import type { Cursor } from '../workspace';

/** The symbol that is defined or used at the cursor. */
export function symbolAt({
  program,
  line,
  column,
}: Cursor): { symbol: ProgramSymbol; span: Span } | undefined {
  const { label } = line.statement;
  const found = termAt(line.statement, column);
  const use = found?.term.kind === 'symbol' && found.argument.slot.kind !== 'name' ? found.term : undefined;
  const name = touches(label, column) ? label : use;
  const symbol = name && program.symbols.get(name.key);
  return symbol && { symbol, span: name };
}

export const definition: Feature = ({ connection, workspace }) => {
  connection.onDefinition((params) => {
    const cursor = workspace.cursorAt(params);
    const location = cursor && symbolAt(cursor)?.symbol.location;
    return location ? { uri: location.file, range: rangeOf(location.line, location) } : null;
  });
  return { definitionProvider: true };
};
