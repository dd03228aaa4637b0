// Completes a control card: its verb, and as an operand the types, the devices and the files that the deck names.
import {
  type CompletionItem,
  CompletionItemKind,
  CompletionRequest,
  type Position,
} from 'vscode-languageserver';
import type { Span } from '../../../core/assembler/syntax';
import { faultInName, FILE_TYPES } from '../../../core/media/volume/volume';
import { completionItemFor } from '../../client-forms';
import { rangeOf } from '../../ranges';
import { COMMANDS, DEVICES, type Operand } from '../commands';
import { type Deck, splitCard } from '../deck';
import { commandMarkdown, SIGN_CARDS } from '../descriptions';
import type { Feature } from '../feature';

const VERBS: readonly CompletionItem[] = [
  ...COMMANDS.map((command) => ({ label: `$${command.verb}`, documentation: commandMarkdown(command) })),
  ...Object.entries(SIGN_CARDS).map(([sign, documentation]) => ({ label: `$${sign}`, documentation })),
].map((item, at) => ({ ...item, kind: CompletionItemKind.Keyword, sortText: `${at}`.padStart(2, '0') }));

function filesNamed({ controls }: Deck, exceptLine: number): string[] {
  const names = controls
    .filter(({ line }) => line !== exceptLine)
    .flatMap(({ command, operands }) => operands.filter((_, at) => command?.operands[at]?.kind === 'file'))
    .map(({ text }) => text);
  return [...new Set(names)].filter((name) => !DEVICES.has(name) && faultInName(name) === undefined);
}

function operandItems({ kind, devices = [] }: Operand, deck: Deck, line: number): CompletionItem[] {
  if (kind === 'type') return FILE_TYPES.map((label) => ({ label, kind: CompletionItemKind.EnumMember }));
  if (kind !== 'file') return [];
  return [
    ...filesNamed(deck, line).map((label) => ({
      label,
      kind: CompletionItemKind.File,
      sortText: `0${label}`,
    })),
    ...devices.map((label) => ({ label, kind: CompletionItemKind.Constant, detail: DEVICES.get(label) })),
  ];
}

function itemsAt(deck: Deck, { line, character }: Position): CompletionItem[] {
  const replacing = (span: Span, items: readonly CompletionItem[]) =>
    items.map((item) => ({ ...item, textEdit: { range: rangeOf(line, span), newText: item.label } }));
  const isUnder = ({ start, end }: Span) => start <= character && character <= end;
  const text = deck.lines[line] ?? '';
  if (text === '') return replacing({ start: 0, end: 0 }, VERBS);
  const card = splitCard(text, true);
  if (card?.kind !== 'command') return [];
  if (isUnder(card.verb)) return replacing(card.verb, VERBS);
  const at = card.operands.findIndex(isUnder);
  const [field, operand] = [card.operands[at], card.command?.operands[at]];
  return field && operand ? replacing(field, operandItems(operand, deck, line)) : [];
}

export const completion: Feature = ({ on, client, deckAt }) => {
  on(CompletionRequest.type, ({ textDocument: { uri }, position }) => {
    const deck = deckAt(uri);
    return deck && itemsAt(deck, position).map((item) => completionItemFor(client, item));
  });
  return { completionProvider: { triggerCharacters: [','] } };
};
