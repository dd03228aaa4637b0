// What only a language can answer. Everything else that the debugger knows of a program is its debug information.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Statement } from '../../core/debug-info/debug-info';
import type { Debuggee } from '../debuggee';
import type { Variable } from '../variables';
import type { Notation } from './typed-variables';

/** An expression that has been read once, to be evaluated at each hit of a breakpoint. */
export interface ParsedExpression {
  isTrue(debuggee: Debuggee): boolean;
  text(debuggee: Debuggee): string;
}

/** Each method reads names as they are at `debuggee.line`, or else at PR. A bad expression throws a UserError. */
export interface Language {
  parse(text: string): ParsedExpression;
  /** What Watch, hover and the debug console show for an expression. */
  watch(text: string, isHover: boolean, debuggee: Debuggee): Variable;
  /** How it spells typed values, if it has any. */
  readonly notation?: Notation;
  /** The names that an expression may use. */
  names(debuggee: Debuggee): Pick<Dap.CompletionItem, 'label' | 'type' | 'detail'>[];
  /** Its own scopes in the Variables view, which come before the machine's. */
  scopes(debuggee: Debuggee): Record<string, () => Variable[]>;
  /** What a statement uses, each as `NAME=value`, to show beside it. */
  operands(statement: Statement, debuggee: Debuggee): string[];
}
