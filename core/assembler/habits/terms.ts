// Numbers and other terms as other assemblers spell them.
import type { AssembledLine } from '../program';

interface Spelling {
  readonly pattern: RegExp;
  readonly rewrite: (digits: string) => string;
  readonly rule: string;
}

/** The pattern as a whole term. Its one group is passed to `rewrite`. */
const term = (pattern: string): RegExp => new RegExp(String.raw`(?<![\w$#@.)'"])${pattern}(?![\w$])`, 'gi');

const HEXADECIMAL = {
  rewrite: (digits: string) => `#${digits.replace(/^0(?=[a-f])/i, '').toUpperCase()}`,
  rule: 'A hexadecimal number starts with "#".',
};
const BINARY = { rewrite: (digits: string) => `0b${digits}`, rule: 'A binary number starts with "0b".' };
const OCTAL = { rewrite: (digits: string) => `${parseInt(digits, 8)}`, rule: 'There are no octal numbers.' };

const SPELLINGS: readonly Spelling[] = [
  { pattern: term(String.raw`(?:\$|&h)([\da-f]+)`), ...HEXADECIMAL },
  // Without a digit, a name such as EACH would pass for a number.
  { pattern: term(String.raw`([a-f]*\d[\da-f]*|f+)h`), ...HEXADECIMAL },
  { pattern: /^[xh]'([\da-f]+)'$/gi, ...HEXADECIMAL },
  { pattern: term('%([01]+)'), ...BINARY },
  { pattern: term('([01]+)b'), ...BINARY },
  { pattern: term('([0-7]+)[oq]'), ...OCTAL },
  { pattern: term('0o([0-7]+)'), ...OCTAL },
  { pattern: /^([*.])(?=[-+]|$)/g, rewrite: () => '$', rule: 'The address of this line is "$".' },
];

export const IMMEDIATE_RULE = 'An immediate value has no mark, and "#" means hexadecimal.';

/** An operand in this assembler's spelling, with the rule that it broke, if any. */
export function respelled(operand: string, line: AssembledLine): { text: string; rule?: string } {
  if (/^["']/.test(operand)) return { text: operand };
  let text = operand;
  let broken: string | undefined;
  for (const { pattern, rewrite, rule } of SPELLINGS) {
    text = text.replace(pattern, (whole, digits: string) => {
      if (line.scope.entry(whole.toUpperCase())) return whole;
      broken ??= rule;
      return rewrite(digits);
    });
  }
  return { text, rule: broken };
}

/** What follows the mark in `=5`, `#-1`, `#$10` or `#COUNT`. A plain `#10` is a number here, and has no mark. */
export function afterImmediateMark(operand: string, line: AssembledLine): string | undefined {
  const rest = operand.slice(1);
  if (operand.startsWith('=')) return rest;
  if (!operand.startsWith('#')) return undefined;
  const [first = ''] = /^[\w$]*/.exec(rest) ?? [];
  if (/^[\da-f]+$/i.test(first)) return undefined;
  const isTerm = !/^[a-z_]/i.test(first) || line.scope.entry(first.toUpperCase()) !== undefined;
  return isTerm && rest !== '' ? rest : undefined;
}
