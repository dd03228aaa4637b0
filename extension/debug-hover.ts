// Tells VS Code what to evaluate under the mouse. Left to itself it would read #10 as 10, and 1.EQ.J as one name.
import * as vscode from 'vscode';
import { parseLine } from '../core/assembler/parser';
import { type Span, termAt, touches } from '../core/assembler/syntax';
import type { Range } from '../core/fortran/diagnostics';
import { referencesIn } from '../core/fortran/references';
import { FORTRAN, MODCOMP } from './identifiers';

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

/** Enough for the cards of any usual statement. */
const REACH = 40;

/** On the name of an array with subscripts, that is the element. */
function fortranAt(
  document: vscode.TextDocument,
  position: vscode.Position,
): vscode.EvaluatableExpression | undefined {
  const first = Math.max(position.line - REACH, 0);
  const lines = document.getText(new vscode.Range(first, 0, position.line + REACH, 0)).split(/\r\n|\r|\n/);
  const rangeOf = ({ line, start, lastLine, end }: Range) =>
    new vscode.Range(first + line, start, first + lastLine, end);
  const found = referencesIn(lines).find(({ name }) => rangeOf(name.range).contains(position));
  return found && new vscode.EvaluatableExpression(rangeOf(found.range), found.text);
}

export function registerDebugHover(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.languages.registerEvaluatableExpressionProvider(MODCOMP, {
      provideEvaluatableExpression(document, { line, character }) {
        const found = expressionAt(document.lineAt(line).text, character);
        const range = found && new vscode.Range(line, found.span.start, line, found.span.end);
        return range && new vscode.EvaluatableExpression(range, found.expression);
      },
    }),
    vscode.languages.registerEvaluatableExpressionProvider(FORTRAN, {
      provideEvaluatableExpression: fortranAt,
    }),
  );
}
