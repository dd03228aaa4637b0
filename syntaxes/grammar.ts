// The TextMate grammar, built from the instruction table. A comment needs no mark after complete
// operands, so each operation's rule has to know how many fields and operands it takes.
import { directiveFor, isUnreserved, SIGNATURES } from '../core/assembler/operations';
import type { Signature } from '../core/isa/slots';

const NAME = String.raw`\.?[A-Za-z_][\w$]*+`;
const END_OF_NAME = String.raw`(?![\w$])`;
const STRING = String.raw`"[^"]*+"?|'[^']*+'?`;
const parenthesized = (depth: number): string =>
  String.raw`\((?:${STRING}|${depth > 0 ? `${parenthesized(depth - 1)}|` : ''}[^);])*+\)?`;
const EXPRESSION = String.raw`(?:${STRING}|${parenthesized(3)}|[^\s,;])*+`;
const SEPARATOR = String.raw`(?:,\s*+|\s++)`;
const LIST = String.raw`${EXPRESSION}(?:,\s*+${EXPRESSION})*+`;

const scope = (name: string) => ({ name: `${name}.modcomp` });
const anyOf = (signatures: readonly Signature[]) =>
  `(?i:${signatures.map((signature) => signature.mnemonic).join('|')})${END_OF_NAME}`;

function argumentsPattern({ mnemonic, fields, operands }: Signature): string {
  if (mnemonic === 'MACRO') return String.raw`(?:,\s*+${LIST})?(?:\s++${LIST})?`;
  if (mnemonic === 'EXPECT') return `(?:${STRING}|[^;])*+`;
  if (fields.length + operands.length === 0) return '';
  if (fields.length === 0 || operands.length === 0) return `(?:${SEPARATOR}${LIST})?`;
  const moreFields = String.raw`(?:,\s*+${EXPRESSION}){0,${fields.length - 1}}`;
  return `(?:${SEPARATOR}${EXPRESSION}${fields.length > 1 ? moreFields : ''}(?:${SEPARATOR}${LIST})?)?`;
}

function operationRules(): object[] {
  const groups = new Map<string, { kind: string; pattern: string; members: Signature[] }>();
  for (const signature of SIGNATURES) {
    const kind = directiveFor(signature) ? 'keyword.control.directive' : 'keyword.other.mnemonic';
    const pattern = argumentsPattern(signature);
    const group = groups.get(kind + pattern) ?? { kind, pattern, members: [] };
    group.members.push(signature);
    groups.set(kind + pattern, group);
  }
  return Array.from(groups.values(), ({ kind, pattern, members }) => ({
    match: String.raw`(${anyOf(members)})(\*?${pattern})\s*(.*)`,
    captures: { 1: scope(kind), 2: { patterns: [{ include: '#terms' }] }, 3: scope('comment.line') },
  }));
}

export function grammar(): object {
  // In column 1 an unreserved name is always a label.
  const operation = anyOf(SIGNATURES.filter((signature) => !isUnreserved(signature)));
  const label = scope('entity.name.function.label');
  return {
    name: 'MODCOMP assembly',
    scopeName: 'source.modcomp',
    patterns: [
      { match: String.raw`^\*.*|;.*`, ...scope('comment.line') },
      { match: String.raw`^\s*(${NAME}):`, captures: { 1: label } },
      { match: String.raw`^(?!${operation})${NAME}(?![,*])|^${NAME}(?=\s+${operation})`, ...label },
      ...operationRules(),
      // Any other operation is a macro, if anything. The language server knows where its comment starts.
      {
        match: `(${NAME})((?:${STRING}|[^;])*+)`,
        captures: { 1: scope('entity.name.function.macro'), 2: { patterns: [{ include: '#terms' }] } },
      },
    ],
    repository: {
      terms: {
        patterns: [
          { match: STRING, ...scope('string.quoted') },
          { match: String.raw`@[A-Za-z\d:.$]+`, ...scope('string.other.can') },
          { match: String.raw`[Rr](?:1[0-5]|\d)${END_OF_NAME}`, ...scope('support.type.register') },
          { match: String.raw`${NAME}(?=\()`, ...scope('support.function') },
          { match: NAME, ...scope('variable.other') },
          { match: String.raw`\d*\.?\d+[eE][-+]\d+|[#\d][\w.]*|\.\d\w*|\$`, ...scope('constant.numeric') },
          { match: '[-+*/%&|^~!<>=?:]', ...scope('keyword.operator') },
        ],
      },
    },
  };
}
