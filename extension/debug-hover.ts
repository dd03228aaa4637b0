// Tells VS Code what to evaluate under the mouse. Left to itself it would read #10 as 10.
import * as vscode from 'vscode';
import { parseLine } from '../core/assembler/parser';
import { type Span, termAt, touches } from '../core/assembler/syntax';
import { MODCOMP } from './identifiers';

function expressionAt(text: string, column: number): { span: Span; expression: string } | undefined {
  const statement = parseLine(text);
  if (touches(statement.label, column)) return { span: statement.label, expression: statement.label.text };
  const found = termAt(statement, column);
  if (!found || found.argument.slot.kind === 'name') return undefined;
  const { term, argument } = found;
  if (term.kind === 'symbol') return { span: term, expression: term.text };
  const isRegister = term === argument.expression && ['register', 'index'].includes(argument.slot.kind);
  return isRegister && term.kind === 'number' ? { span: term, expression: `R${term.value}` } : undefined;
}

export function registerDebugHover(): vscode.Disposable {
  return vscode.languages.registerEvaluatableExpressionProvider(MODCOMP, {
    provideEvaluatableExpression(document, { line, character }) {
      const found = expressionAt(document.lineAt(line).text, character);
      const range = found && new vscode.Range(line, found.span.start, line, found.span.end);
      return range && new vscode.EvaluatableExpression(range, found.expression);
    },
  });
}
