// Explains a control card's verb or operand, and an operation in the cards after $ASSEMBLE.
import { HoverRequest, type MarkupContent, type Position } from 'vscode-languageserver';
import { parseLine } from '../../../core/assembler/parser';
import type { Span } from '../../../core/assembler/syntax';
import { inFormat, markdown, operationMarkdown } from '../../markdown';
import { rangeOf } from '../../ranges';
import { DEVICES } from '../commands';
import { type Deck, isInlineAssembly } from '../deck';
import { commandMarkdown, operandText, SIGN_CARDS } from '../descriptions';
import type { Feature } from '../feature';

function explanationAt(deck: Deck, { line, character }: Position): [Span, MarkupContent] | undefined {
  const isUnder = ({ start, end }: Span) => start <= character && character <= end;
  const card = deck.controls.findLast((each) => each.line <= line);
  if (!card) return undefined;
  if (card.line < line) {
    const { operation, signature } = parseLine(deck.lines[line] ?? '');
    const isOperation = isInlineAssembly(card) && operation && signature && isUnder(operation);
    return isOperation ? [operation, operationMarkdown(signature)] : undefined;
  }
  const { kind, verb, command, operands } = card;
  if (isUnder(verb) && kind !== 'command') return [verb, markdown(SIGN_CARDS[verb.text])];
  if (isUnder(verb)) return command && [verb, commandMarkdown(command)];
  const at = operands.findIndex(isUnder);
  const [field, operand] = [operands[at], command?.operands[at]];
  if (!field || !operand) return undefined;
  const device = operand.devices && DEVICES.get(field.text);
  return [field, markdown(operandText(operand), device && `\`${field.text}\` ${device}`)];
}

export const hover: Feature = ({ on, client, deckAt }) => {
  on(HoverRequest.type, ({ textDocument, position }) => {
    const deck = deckAt(textDocument.uri);
    const [span, content] = (deck && explanationAt(deck, position)) ?? [];
    const formats = client.textDocument?.hover?.contentFormat;
    return span && content && { range: rangeOf(position.line, span), contents: inFormat(content, formats) };
  });
  return { hoverProvider: true };
};
