// A deck's jobs, each with its control cards, as an outline and as folds.
import { type DocumentSymbol, SymbolKind } from 'vscode-languageserver';
import { serveFolding, serveSymbols } from '../../outlines';
import { rangeOf } from '../../ranges';
import type { ControlCard, Deck } from '../deck';
import type { Feature } from '../feature';

function symbolOf({ line, next, verb, operands }: ControlCard, { lines }: Deck): DocumentSymbol {
  return {
    name: `$${verb.text} ${operands.map(({ text }) => text).join()}`.trim(),
    kind: verb.text === 'JOB' ? SymbolKind.Module : SymbolKind.Function,
    range: {
      start: { line, character: 0 },
      end: { line: next - 1, character: lines[next - 1]?.length ?? 0 },
    },
    selectionRange: rangeOf(line, verb),
    children: [],
  };
}

function outlineOf(deck: Deck): DocumentSymbol[] {
  const outline: DocumentSymbol[] = [];
  let job: DocumentSymbol | undefined;
  for (const card of deck.controls) {
    const verb = card.command?.verb;
    if (card.kind === 'end' || verb === 'JOB' || verb === 'DECK') job = undefined;
    const symbol = symbolOf(card, deck);
    if (job) job.range.end = symbol.range.end;
    if (card.kind === 'command') (job?.children ?? outline).push(symbol);
    if (verb === 'JOB') job = symbol;
  }
  return outline;
}

export const outline: Feature = (context) => {
  const symbolsOf = (uri: string) => {
    const deck = context.deckAt(uri);
    return deck && outlineOf(deck);
  };
  const foldsOf = (uri: string) =>
    symbolsOf(uri)
      ?.flatMap((symbol) => [symbol, ...(symbol.children ?? [])])
      .map(({ range }) => ({ startLine: range.start.line, endLine: range.end.line }));
  return { ...serveSymbols(context, symbolsOf, () => []), ...serveFolding(context, foldsOf) };
};
