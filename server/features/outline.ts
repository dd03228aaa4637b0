import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import type { Program, ProgramSymbol } from '../../core/assembler/program';
import { hex } from '../../core/isa/numbers';
import { type Feature, rangeOf } from '../feature';

/** A label's range runs over the words that follow it, so the breadcrumb names the routine. */
function lastLineOf({ kind, location }: ProgramSymbol, program: Program): number {
  let last = location.line;
  for (let at = last + 1; kind === 'label'; at++) {
    const line = program.lines[at];
    if (!line || line.statement.label || line.statement.signature?.mnemonic === 'ORG') break;
    if (line.length > 0) last = at;
  }
  return last;
}

function entryOf(symbol: ProgramSymbol, program: Program): DocumentSymbol {
  const { name, kind, location, value = 0 } = symbol;
  const last = lastLineOf(symbol, program);
  const labelKind = program.originOf(value)?.instruction ? SymbolKind.Function : SymbolKind.Variable;
  const reading = { label: hex(value), constant: `= ${value}`, register: `= R${value}` }[kind];
  return {
    name,
    detail: symbol.value === undefined ? undefined : reading,
    kind: kind === 'label' ? labelKind : SymbolKind.Constant,
    range: {
      start: { line: location.line, character: 0 },
      end: { line: last, character: program.lines[last]?.statement.text.length ?? 0 },
    },
    selectionRange: rangeOf(location.line, location),
  };
}

export const outline: Feature = ({ connection, workspace }) => {
  connection.onDocumentSymbol(({ textDocument }) => {
    const program = workspace.programOf(textDocument.uri);
    return program ? Array.from(program.symbols.values(), (symbol) => entryOf(symbol, program)) : null;
  });
  return { documentSymbolProvider: true };
};
