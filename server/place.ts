// What belongs at the cursor, in a line that is still being typed.
import { parseLine } from '../core/assembler/parser';
import { type Argument, type Statement, termAt, touches } from '../core/assembler/syntax';
import type { Signature, Slot } from '../core/isa/slots';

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
export function placeAt(text: string, column: number): Place {
  const statement = parseLine(`${text.slice(0, column)}_${text.slice(column)}`);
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
