// The directives by which assembly carries the debug information of another language. They take no words, and their
// names are not reserved: a label or a macro of the same name wins.
import { ENCODINGS } from '../../debug-info/variables';
import { optional, slot, TAKES_ADDRESS } from '../../isa/slots';
import { directive } from '../directive';

const text = (name: string, takes = 'text in quotes') => slot(`"${name}"`, 'text', name, takes);
const lineNumber = (name: string) => slot(name, 'number', 'line number', 'a line of the SOURCE, from 1');
const bound = (name: string) => slot(name, 'value', 'bound', 'a number, or the name of a variable in quotes');
const operand = (name: string) =>
  slot(name, 'argument', 'operand', 'a number, a register, or the name of a variable in quotes');
const WORDS = slot('words', 'number', 'length', 'the words of one value');
const PLACE = slot('place', 'argument', 'place', 'an address or a register');
const VARIABLE = [text('name'), text('type', ENCODINGS.map((each) => `"${each}"`).join(', ')), WORDS, PLACE];

export const DebugDirective = {
  SOURCE: directive(
    'SOURCE "file","language"',
    'Source of another language',
    'Names the file that the following `LINE` directives refer to. It is sought as an included file is.',
    [text('file', 'a path in quotes'), text('language')],
  ),
  LINE: directive(
    'LINE first[,last]',
    'Begin a foreign statement',
    'The statement on these lines of the `SOURCE` begins here. Steps and breakpoints stop at this point.',
    [lineNumber('first'), optional(lineNumber('last'))],
  ),
  LINEPART: directive(
    'LINEPART first',
    'Continue a foreign statement',
    'The code that follows is more of the statement on this line, which begins elsewhere.',
    [lineNumber('first')],
  ),
  LINEIN: directive(
    'LINEIN address',
    'Begin an interpreted statement',
    'An interpreter begins a statement here. The word at the address holds its line in the `SOURCE`.',
    [slot('address', 'address', 'address', TAKES_ADDRESS)],
  ),
  ROUTINE: directive(
    'ROUTINE "name"[,"options"]',
    'Begin a foreign routine',
    'The statements and variables as far as `ENDROUTINE` belong to the routine of this name.',
    [text('name'), optional(text('options', 'words with blanks between, in quotes'))],
  ),
  ENDROUTINE: directive(
    'ENDROUTINE',
    'End a foreign routine',
    'Ends a `ROUTINE` and its last statement.',
    [],
  ),
  VARIABLE: directive(
    'VARIABLE "name","type",words,place',
    'Describe a variable',
    'The routine has a variable of this type and length at an address or in a register.',
    VARIABLE,
  ),
  ARGUMENT: directive(
    'ARGUMENT "name","type",words,place',
    'Describe a dummy argument',
    'As `VARIABLE`, but the place holds the address of the value.',
    VARIABLE,
  ),
  BOUNDS: directive(
    'BOUNDS lower,upper',
    'Add a dimension',
    'Makes the last variable an array, or gives it a further dimension. The first subscript varies fastest.',
    [bound('lower'), bound('upper')],
  ),
  VALUEIN: directive(
    'VALUEIN "name"[,place]',
    'Move a variable',
    'From here on, optimised code has the value of the variable in this place. Without a place, it has it nowhere.',
    [text('name'), optional(PLACE)],
  ),
  CHECKFIT: directive(
    'CHECKFIT "text",words,left[,"operator",right]',
    'Check for overflow',
    'The debugger may stop here if the result does not fit its words, or without an operator one word.',
    [text('text'), WORDS, operand('left'), optional(text('operator')), optional(operand('right'))],
  ),
  CHECKSUB: directive(
    'CHECKSUB "array",dimension,words,subscript',
    'Check a subscript',
    'The debugger may stop here if the subscript is outside the bounds of this dimension of the array.',
    [
      text('array'),
      slot('dimension', 'number', 'dimension', 'its number, from 1'),
      WORDS,
      operand('subscript'),
    ],
  ),
} as const;

export type DebugMnemonic = keyof typeof DebugDirective;

export const DEBUG_DIRECTIVES = Object.values(DebugDirective);
