// Completion and hover for what an assertion can read, such as `elapsed()`.
import {
  type CompletionItem,
  CompletionItemKind,
  InsertTextFormat,
  type MarkupContent,
} from 'vscode-languageserver';
import type { Span, Statement } from '../../core/assembler/syntax';
import { TestDirective } from '../../core/assembler/test-directives';
import type { Signature } from '../../core/isa/slots';
import { readingAt } from '../../core/assembler/tests/expressions';
import { READINGS } from '../../core/assembler/tests/readings';
import { codeBlock, markdown } from '../markdown';

/** `before` is the line as far as the word that is being typed. */
export function readingItems(signature: Signature, before: string, snippets: boolean): CompletionItem[] {
  if (signature !== TestDirective.EXPECT) return [];
  const isMember = before.endsWith(')');
  return READINGS.flatMap(({ syntax, meaning }) => {
    const label = isMember ? /\.\w+$/.exec(syntax)?.[0] : syntax;
    if (label === undefined) return [];
    return {
      label,
      kind: CompletionItemKind.Method,
      documentation: meaning,
      insertText: snippets ? label.replace(/\((\w+)\)/, '($${1:$1})') : label,
      insertTextFormat: snippets ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      sortText: `1${label}`,
    };
  });
}

export function readingHover(
  statement: Statement,
  column: number,
): { contents: MarkupContent; span: Span } | undefined {
  const found = statement.arguments
    .map(({ expression }) => expression && readingAt(expression, column))
    .find(Boolean);
  return (
    found && {
      contents: markdown(codeBlock(found.reading.syntax, 'text'), found.reading.meaning),
      span: found.span,
    }
  );
}
