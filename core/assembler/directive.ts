// The shape of a row in the tables of directives.
import type { Signature, Slot } from '../isa/slots';

export interface Directive extends Signature {
  readonly effect: string;
}

export function directive(
  syntax: string,
  name: string,
  effect: string,
  operands: Slot[],
  repeats = false,
): Directive {
  return {
    mnemonic: /[A-Z]{2,}/.exec(syntax)?.[0] ?? '',
    syntax,
    name,
    effect,
    fields: [],
    operands,
    repeats,
  };
}
