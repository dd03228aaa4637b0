// Everything that can stand in the operation column: instructions, shorthands and directives.
import { type Instruction, instructionNamed, INSTRUCTIONS } from '../isa/instructions';
import { optional, type Signature, slot, type Slot, slotsOf, TAKES_ADDRESS, TAKES_WORD } from '../isa/slots';

export interface Directive extends Signature {
  readonly effect: string;
}

function directive(
  syntax: string,
  name: string,
  effect: string,
  operands: Slot[],
  repeats = false,
): Directive {
  return { mnemonic: /[A-Z]+/.exec(syntax)?.[0] ?? '', syntax, name, effect, fields: [], operands, repeats };
}

const VALUE = slot('value', 'value', 'value', TAKES_WORD);

export const DIRECTIVES: readonly Directive[] = [
  directive('PGM name', 'Program name', 'Names the program.', [slot('name', 'name', 'name', 'a name')]),
  directive(
    'END [start]',
    'End of program',
    'Ends the source. The program starts at the given address, or else at its first instruction.',
    [optional(slot('start', 'branch', 'start address', TAKES_ADDRESS))],
  ),
  directive(
    'ORG address',
    'Origin',
    'Assembles what follows at this address. Before any ORG, assembly starts at #0100.',
    [slot('address', 'address', 'address', TAKES_ADDRESS)],
  ),
  directive('label EQU value', 'Equate', 'Gives the label this value, or makes it a name for a register.', [
    VALUE,
  ]),
  directive(
    'RES count[,value]',
    'Reserve words',
    'Sets words aside, filled with the value if one is given.',
    [slot('count', 'number', 'count', '0 to 65536 words'), optional(VALUE)],
  ),
  directive(
    'DFC value,...',
    'Define constants',
    'Assembles one word for each value. Text in quotes packs two characters a word, padded with a blank.',
    [VALUE],
    true,
  ),
];

/** `ZRR,a` assembles as `XOR,a,a`. */
export const ZERO_REGISTER: Signature = {
  mnemonic: 'ZRR',
  name: 'Zero register',
  syntax: 'ZRR,a',
  fields: slotsOf('a'),
  operands: [],
};

export const SIGNATURES: readonly Signature[] = [...INSTRUCTIONS, ZERO_REGISTER, ...DIRECTIVES];

const BY_MNEMONIC = new Map(SIGNATURES.map((signature) => [signature.mnemonic, signature]));

/** Takes the mnemonic in upper case. */
export function signatureNamed(key: string): Signature | undefined {
  return BY_MNEMONIC.get(key);
}

/** The instruction that a signature assembles to; a directive has none. */
export function instructionFor(signature: Signature | undefined): Instruction | undefined {
  return signature && instructionNamed(signature === ZERO_REGISTER ? 'XOR' : signature.mnemonic);
}

export function directiveFor(signature: Signature | undefined): Directive | undefined {
  return DIRECTIVES.find((each) => each === signature);
}
