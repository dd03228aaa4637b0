// What belongs at the cursor, in a line that is still being typed.
import type { TextDocumentPositionParams } from 'vscode-languageserver';
import { parseLine } from '../../core/assembler/parser';
import type { Module } from '../../core/assembler/program';
import { type Argument, type Statement, termAt, touches } from '../../core/assembler/syntax';
import type { Signature, Slot } from '../../core/isa/slots';
import type { View, Workspace } from './workspace';

/** In a larger program, typing is answered from the last assembly rather than waiting for a new one. */
const MOST_LINES_TO_WAIT_FOR = 5000;

export type Place =
  | { readonly kind: 'label' | 'operation' | 'nothing' }
  /** `slots` has two entries after `A,`, where either an index or a branch address may follow. */
  | {
      readonly kind: 'argument';
      readonly signature: Signature;
      readonly slots: Slot[];
      readonly inText: boolean;
    };

function slotsFor(argument: Argument, statement: Statement, signature: Signature): Slot[] {
  const index = signature.operands.find((slot) => slot.kind === 'index');
  const previous = statement.arguments[statement.arguments.indexOf(argument) - 1];
  const mayBeIndex = index && argument.slot !== index && previous?.slot.kind === 'address';
  return mayBeIndex ? [index, argument.slot] : [argument.slot];
}

/** Types a letter at the cursor and asks the parser where it went. */
function placeAt(text: string, column: number, macros: Module['macros']): Place {
  const statement = parseLine(`${text.slice(0, column)}_${text.slice(column)}`, 0, undefined, macros);
  const { signature } = statement;
  if (touches(statement.label, column)) return { kind: 'label' };
  if (touches(statement.operation, column)) return { kind: 'operation' };
  const argument = statement.arguments.findLast((each) => touches(each, column) && column < each.end);
  if (!argument || !signature) return { kind: 'nothing' };
  const inText = argument.expression
    ? termAt(statement, column)?.term.kind === 'string'
    : /["']/.test(text.slice(argument.start, column));
  return { kind: 'argument', signature, slots: slotsFor(argument, statement, signature), inText };
}

export interface Typing extends View {
  readonly line: number;
  readonly text: string;
  readonly column: number;
  readonly place: Place;
}

export function typingAt(
  { textDocument: { uri }, position }: TextDocumentPositionParams,
  workspace: Workspace,
): Typing | undefined {
  const last = workspace.lastViewOf(uri);
  const view =
    last && last.analysis.program.lines.length > MOST_LINES_TO_WAIT_FOR ? last : workspace.viewOf(uri);
  const { line } = position;
  const range = { start: { line, character: 0 }, end: { line: line + 1, character: 0 } };
  const text = workspace.sources.documents
    .get(uri)
    ?.getText(range)
    .replace(/[\r\n]+$/, '');
  if (!view || text === undefined) return undefined;
  const column = Math.min(position.character, text.length);
  return { ...view, line, text, column, place: placeAt(text, column, view.module.macros) };
}
