// The texts of hovers and completion details.
import { MarkupKind, type MarkupContent } from 'vscode-languageserver';
import { directiveFor, instructionFor, ZERO_REGISTER } from '../core/assembler/operations';
import { affectedBy, effectOf, layoutOf, timingOf } from '../core/isa/describe';
import { type Instruction, Mode } from '../core/isa/instructions';
import { isPrivileged, optionOf } from '../core/isa/operation';
import type { Signature, Slot } from '../core/isa/slots';

const OPTION_NAMES = { multiplyDivide: 'multiply/divide option', floatingPoint: 'floating-point option' };
const ADDRESSING =
  'Without `x` the address is A. With `*` after the mnemonic, the word there holds the address to use.';

export function markdown(...paragraphs: (string | undefined | false)[]): MarkupContent {
  return { kind: MarkupKind.Markdown, value: paragraphs.filter(Boolean).join('\n\n') };
}

/** The fence is longer than any run of backticks inside, so users' text stays text. */
export function codeBlock(text: string, language: string): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** Each piece of markup that the server writes: a code block, a code span, an escape, bold, and a line break. */
const MARKUP = /^(`{3,})\w*\n([^]*?)\n\1$|`([^`\n]+)`|\\([\\`*_$<[])|\*\*| {2}$/gm;

function plainTextOf(text: string): string {
  return text.replace(
    MARKUP,
    (_markup, _fence, block?: string, span?: string, escaped?: string) => block ?? span ?? escaped ?? '',
  );
}

/** `formats` are the client's, best first. One that names none takes plain text. */
export function inFormat(content: MarkupContent, formats: readonly MarkupKind[] = []): MarkupContent {
  return formats.find(MarkupKind.is) === MarkupKind.Markdown
    ? content
    : { kind: MarkupKind.PlainText, value: plainTextOf(content.value) };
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

export function effectOfOperation(signature: Signature): string | undefined {
  if (signature === ZERO_REGISTER) return 'Sets Ra to zero. Shorthand for `XOR,a,a`.';
  const instruction = instructionFor(signature);
  return instruction ? effectOf(instruction) : directiveFor(signature)?.effect;
}

function slotText({ letter, optional, name, kind, takes }: Slot): string {
  // Most machines number their bits from the other end.
  return `\`${letter}\` ${optional ? 'optional ' : ''}${name}${kind === 'bit' ? ` from ${takes}` : ''}`;
}

/** `assembled` says what the line under the cursor became. */
export function operationMarkdown(signature: Signature, assembled?: string): MarkupContent {
  const instruction = instructionFor(signature);
  const slots = [...signature.fields, ...signature.operands];
  return markdown(
    `\`${signature.syntax}\` **${signature.name}**`,
    effectOfOperation(signature),
    instruction?.mode === Mode.Memory && ADDRESSING,
    instruction && slots.map(slotText).join(', '),
    assembled,
    instruction && instructionFacts(instruction),
  );
}
