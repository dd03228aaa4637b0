// Everything that can stand in the operation column: instructions, shorthands and directives.
import { type Instruction, instructionNamed, INSTRUCTIONS } from '../isa/instructions';
import { optional, type Signature, slot, slotsOf, TAKES_ADDRESS, TAKES_WORD } from '../isa/slots';
import { DEBUG_DIRECTIVES } from './debug/directives';
import { type Directive, directive } from './directive';
import { TEST_DIRECTIVES } from './test-directives';

const VALUE = slot('value', 'value', 'value', TAKES_WORD);

const NAME = slot('name', 'name', 'name', 'a name');
const CONDITION = slot('condition', 'value', 'condition', 'an expression; 0 is false');
const FLOAT = slot('number', 'float', 'number', 'such as 1.5 or -2E-3');
const TARGET = slot('target', 'name', 'target', 'the label of an ANOP');
/** A parameter that a call joins to the macro's name with a comma. */
export const MACRO_FIELD = slot('fields', 'parameter', 'field', 'a name');

export const DIRECTIVES: readonly Directive[] = [
  directive('PGM name', 'Program name', 'Names the program.', [NAME]),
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
  directive('DFF number,...', 'Define floats', 'Assembles each number as a two-word float.', [FLOAT], true),
  directive(
    'DFD number,...',
    'Define doubles',
    'Assembles each number as a three-word float.',
    [FLOAT],
    true,
  ),
  directive('label SET value', 'Set a variable', 'Gives the label a value until its next SET.', [VALUE]),
  directive(
    'INCLUDE "file"',
    'Include a file',
    'Assembles another file here. It is sought beside this one, then on the include paths.',
    [slot('"file"', 'text', 'file', 'a path in quotes')],
  ),
  directive(
    'label MACRO[,fields] [parameters]',
    'Define a macro',
    'The lines as far as ENDM become the operation that the label names. A parameter written NAME=default, or NAME=, may be left out of a call.',
    [optional(slot('parameters', 'parameter', 'parameter', 'NAME, NAME=default or NAME='))],
    true,
  ),
  directive('EXITM', 'Exit the macro', 'Ends this call of the macro early.', []),
  directive('ENDM', 'End of macro', 'Ends the body of a MACRO.', []),
  directive('IF condition', 'Assemble if', 'Assembles what follows if the condition is not zero.', [
    CONDITION,
  ]),
  directive(
    'IFDEF name',
    'Assemble if defined',
    'Assembles what follows if the symbol or macro is defined above, or the argument was given.',
    [NAME],
  ),
  directive('IFNDEF name', 'Assemble if not defined', 'The opposite of IFDEF.', [NAME]),
  directive('ELSEIF condition', 'Otherwise if', 'A further branch of an IF.', [CONDITION]),
  directive('ELSE', 'Otherwise', 'The branch of an IF that is assembled when no other was.', []),
  directive('ENDIF', 'End of IF', 'Ends an IF.', []),
  directive('REPT count', 'Repeat', 'Assembles the lines as far as ENDR this many times.', [
    slot('count', 'number', 'count', '0 to 65536'),
  ]),
  directive('ENDR', 'End of REPT', 'Ends a REPT.', []),
  directive('label ANOP', 'Assembly-time label', 'Marks a place for AGO and AIF.', []),
  directive(
    'AGO target',
    'Assembly-time branch',
    'Goes on assembling at an ANOP in the same file, macro or REPT.',
    [TARGET],
  ),
  directive('AIF condition,target', 'Assembly-time branch if', 'As AGO, if the condition is not zero.', [
    CONDITION,
    TARGET,
  ]),
  directive('ERROR "text"', 'Report an error', 'Fails the assembly with this message.', [
    slot('"text"', 'text', 'message', 'text in quotes'),
  ]),
  directive('INT name,...', 'Internal names', 'Offers these symbols to other modules.', [NAME], true),
  directive(
    'EXT name,...',
    'External names',
    'Lets this module use symbols that another offers with INT.',
    [NAME],
    true,
  ),
  directive(
    'COMMON name',
    'Common block',
    'The lines as far as ENDC lay out a block that all modules naming it share.',
    [NAME],
  ),
  directive('ENDC', 'End of common block', 'Ends a COMMON.', []),
  ...TEST_DIRECTIVES,
  ...DEBUG_DIRECTIVES,
];

const UNRESERVED = new Map<string, Signature>(
  [...TEST_DIRECTIVES, ...DEBUG_DIRECTIVES].map((each) => [each.mnemonic, each]),
);

/** A directive of tests or of debug information. These give way to a label or a macro of the same name. */
export const unreservedNamed = (key: string): Signature | undefined => UNRESERVED.get(key);
export const isUnreserved = (signature: Signature): boolean =>
  UNRESERVED.get(signature.mnemonic) === signature;

/** `ZRR,a` assembles as `XOR,a,a`. */
export const ZERO_REGISTER: Signature = {
  mnemonic: 'ZRR',
  name: 'Zero register',
  syntax: 'ZRR,a',
  fields: slotsOf('a'),
  operands: [],
};

export const SIGNATURES: readonly Signature[] = [...INSTRUCTIONS, ZERO_REGISTER, ...DIRECTIVES];

const BY_MNEMONIC = new Map(
  SIGNATURES.filter((each) => !isUnreserved(each)).map((signature) => [signature.mnemonic, signature]),
);

/** Takes the mnemonic in upper case. The unreserved directives are not found here. */
export function signatureNamed(key: string): Signature | undefined {
  return BY_MNEMONIC.get(key);
}

/** The instruction that a signature assembles to; a directive has none. */
export function instructionFor(signature: Signature | undefined): Instruction | undefined {
  if (signature === ZERO_REGISTER) return instructionNamed('XOR');
  return signature && 'code' in signature ? (signature as Instruction) : undefined;
}

const NAMING_DIRECTIVES = new Set(['EQU', 'SET', 'MACRO', 'ANOP']);

export const labelIsAddress = (signature: Signature | undefined): boolean =>
  !NAMING_DIRECTIVES.has(signature?.mnemonic ?? '');

export function directiveFor(signature: Signature | undefined): Directive | undefined {
  return DIRECTIVES.find((each) => each === signature);
}
