// What hovers and completions say of control cards.
import type { MarkupContent } from 'vscode-languageserver';
import { markdown } from '../markdown';
import { type Command, type Operand, syntaxOf } from './commands';

/** The two cards that have a sign in place of a verb, by that sign. */
export const SIGN_CARDS: Readonly<Record<string, string>> = {
  '*': 'A comment, which is logged. It ends the source or data before it.',
  $: 'The end of the deck.',
};

export const operandText = ({ name, meaning }: Operand): string => `\`${name}\` ${meaning}`;

export const commandMarkdown = (command: Command): MarkupContent =>
  markdown(`\`${syntaxOf(command)}\``, command.effect, command.operands.map(operandText).join('  \n'));
