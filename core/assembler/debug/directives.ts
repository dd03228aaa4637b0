// The directives by which assembly carries the debug information of another language. They take no words, and their
// names are not reserved: a label or a macro of the same name wins.
import { ENCODINGS } from '../../debug-info/variables';
import { optional, slot, TAKES_ADDRESS } from '../../isa/slots';
import { directive } from '../directive';

const text = (name: string, takes = 'text in quotes') => slot(`"${name}"`, 'text', name, takes);
const lineNumber = (name: string) => slot(name, 'number', 'line number', 'a line of the SOURCE, from 1');
const bound = (name: string) => slot(name, 'value', 'bound', 'a number, or the name of a variable in quotes');
const VARIABLE = [
  text('name'),
  text('type', ENCODINGS.map((each) => `"${each}"`).join(', ')),
  slot('words', 'number', 'length', 'the words of one value'),
  slot('place', 'argument', 'place', 'an address or a register'),
];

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
    'ROUTINE "name"',
    'Begin a foreign routine',
    'The statements and variables as far as `ENDROUTINE` belong to the routine of this name.',
    [text('name')],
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
} as const;

export type DebugMnemonic = keyof typeof DebugDirective;

export const DEBUG_DIRECTIVES = Object.values(DebugDirective);
