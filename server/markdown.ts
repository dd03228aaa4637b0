// The texts of hovers and completion details.
import { MarkupKind, type MarkupContent } from 'vscode-languageserver';
import { directiveFor, instructionFor, ZERO_REGISTER } from '../core/assembler/operations';
import { affectedBy, effectOf, layoutOf, timingOf } from '../core/isa/describe';
import type { Instruction } from '../core/isa/instructions';
import { isPrivileged, optionOf } from '../core/isa/operation';
import type { Signature } from '../core/isa/slots';

const OPTION_NAMES = { multiplyDivide: 'multiply/divide option', floatingPoint: 'floating-point option' };

export function markdown(...paragraphs: (string | undefined | false)[]): MarkupContent {
  return { kind: MarkupKind.Markdown, value: paragraphs.filter(Boolean).join('\n\n') };
}

/** The fence is longer than any run of backticks inside, so users' text stays text. */
export function codeBlock(text: string, language: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

function instructionFacts(instruction: Instruction): string {
  const option = optionOf(instruction.operation);
  const notes = [
    `Manual page ${instruction.page}`,
    option && OPTION_NAMES[option],
    isPrivileged(instruction.operation) && 'privileged',
  ];
  return [
    `**Bits** \`${layoutOf(instruction)}\``,
    `**Time** ${timingOf(instruction)}`,
    `**Affects** ${affectedBy(instruction)}`,
    notes.filter(Boolean).join(' · '),
  ].join('  \n');
}

/** `assembled` says what the line under the cursor became. */
export function operationMarkdown(signature: Signature, assembled?: string): MarkupContent {
  const instruction = instructionFor(signature);
  const slots = [...signature.fields, ...signature.operands];
  const effect = instruction ? effectOf(instruction) : directiveFor(signature)?.effect;
  return markdown(
    `\`${signature.syntax}\` **${signature.name}**`,
    signature === ZERO_REGISTER ? 'Sets Ra to zero. Shorthand for `XOR,a,a`.' : effect,
    instruction &&
      slots.map((slot) => `\`${slot.letter}\` ${slot.optional ? 'optional ' : ''}${slot.name}`).join(', '),
    assembled,
    instruction && instructionFacts(instruction),
  );
}
