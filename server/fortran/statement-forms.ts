// FORTRAN's statements, as completion, hover and signature help present them.
export interface StatementForm {
  readonly keyword: string;
  /** What the writer supplies is in lower case, and what is optional in brackets. */
  readonly syntax: string;
  readonly summary: string;
  /** In the protocol's snippet syntax. */
  readonly snippet: string;
  /** A logical IF can hold it. */
  readonly isAction: boolean;
  /** The words of the syntax between which its commas stand. */
  readonly parameters: readonly string[];
}

type Row = readonly [syntax: string, snippet: string, summary: string, parameters?: readonly string[]];

const TRANSFER = ['unit', 'format', 'END=n', 'ERR=n'];
const CONVERSION = ['count', 'format', 'array'];

const ACTIONS: Readonly<Record<string, Row>> = {
  ACCEPT: ['ACCEPT format, list', 'ACCEPT ${1:*}, $0', 'Reads from the console.'],
  ASSIGN: [
    'ASSIGN n TO i',
    'ASSIGN ${1:10} TO ${2:I}',
    'Keeps statement number n in the integer i, for a later GO TO i.',
  ],
  BACKSPACE: ['BACKSPACE unit', 'BACKSPACE $0', 'Moves a tape or a disc file back by one record.'],
  CALL: [
    'CALL name[(arguments)]',
    'CALL $0',
    'Runs a subroutine, which can change the variables that it is given.',
  ],
  CONTINUE: [
    'CONTINUE',
    'CONTINUE',
    'Does nothing. It carries a statement number, as at the end of a DO loop.',
  ],
  DECODE: [
    'DECODE (count, format, array) list',
    'DECODE (${1:80},${2:10},${3:LINE}) $0',
    'Reads from count characters of an array, as if they were a record.',
    CONVERSION,
  ],
  'DEFINE FILE': [
    'DEFINE FILE unit (records, size, U, next)',
    'DEFINE FILE ${1:7}(${2:100},${3:20},U,${4:NEXT})',
    'Makes a unit a disc file of numbered records, each of size words. With E for U they are formatted, and size counts characters.',
    ['records', 'size', 'U', 'next'],
  ],
  ENCODE: [
    'ENCODE (count, format, array) list',
    'ENCODE (${1:80},${2:10},${3:LINE}) $0',
    'Writes into count characters of an array, as if they were a record.',
    CONVERSION,
  ],
  'END FILE': ['END FILE unit', 'END FILE $0', 'Writes the mark that ends a file.'],
  FIND: [
    "FIND (unit'record)",
    "FIND (${1:7}'${2:N})",
    'Chooses the next record of a file that DEFINE FILE has described.',
  ],
  'GO TO': [
    'GO TO n\nGO TO (n1, n2, ...), i\nGO TO i, (n1, n2, ...)',
    'GO TO $0',
    'Goes to statement n, to the i-th statement of the list, or to the one that ASSIGN has put in i.',
  ],
  IF: [
    'IF (condition) statement\nIF (number) n1, n2, n3',
    'IF ($1) $0',
    'Executes one statement if a condition is true, or goes to n1, n2 or n3 as a number is negative, zero or positive.',
  ],
  PAUSE: ['PAUSE [digits or text]', 'PAUSE', 'Prints its message and waits for the operator.'],
  PRINT: ['PRINT format, list', 'PRINT ${1:*}, $0', 'Writes to unit 6.'],
  PUNCH: ['PUNCH format, list', 'PUNCH ${1:10}, $0', 'Writes to unit 7.'],
  READ: [
    'READ (unit[, format][, END=n][, ERR=n]) list',
    'READ (${1:5},${2:*}) $0',
    'Reads a record into the list. The format is the number of a FORMAT, an array, or * for values with blanks or commas between them.',
    TRANSFER,
  ],
  RETURN: [
    'RETURN [i]',
    'RETURN',
    'Goes back to the caller, or to the i-th statement number among the arguments of the call.',
  ],
  REWIND: ['REWIND unit', 'REWIND $0', 'Moves a tape or a disc file to its start.'],
  STOP: ['STOP [digits or text]', 'STOP', 'Ends the program, and prints the message if there is one.'],
  TYPE: ['TYPE format, list', 'TYPE ${1:*}, $0', 'Writes to the console.'],
  WRITE: [
    'WRITE (unit[, format][, END=n][, ERR=n]) list',
    'WRITE (${1:6},${2:*}) $0',
    'Writes the list as a record. The format is the number of a FORMAT, an array, or * for a standard layout.',
    TRANSFER,
  ],
};

const typeRow = (type: string, values: string): Row => [
  `${type} name[(bounds)], ...`,
  `${type} $0`,
  `Declares ${values}.`,
];

const OTHERS: Readonly<Record<string, Row>> = {
  DO: [
    'DO n i = first, last[, step]',
    'DO ${1:10} ${2:I}=${3:1},${4:N}',
    'Repeats the statements down to number n, counting in the integer i. They run at least once.',
    ['first', 'last', 'step'],
  ],
  END: ['END', 'END', 'Ends a program unit.'],
  'BLOCK DATA': [
    'BLOCK DATA',
    'BLOCK DATA',
    'Begins a unit whose DATA statements give COMMON its first values.',
  ],
  COMMON: [
    'COMMON [/block/] name[(bounds)], ...',
    'COMMON /${1:BLOCK}/ $0',
    'Lays variables end to end in storage that program units share. They are matched by position, and not by name.',
  ],
  DATA: [
    'DATA list /values/',
    'DATA ${1:X} /${2:0.0}/',
    'Gives variables the values with which the program starts. 3*0 stands for 0,0,0.',
  ],
  DIMENSION: [
    'DIMENSION name(bounds), ...',
    'DIMENSION ${1:A}(${2:10})',
    'Declares arrays. Subscripts start at 1, and the first varies fastest in storage.',
  ],
  ENTRY: [
    'ENTRY name[(arguments)]',
    'ENTRY $0',
    'Gives a subprogram a further name, by which it starts here.',
  ],
  EQUIVALENCE: [
    'EQUIVALENCE (name, name, ...), ...',
    'EQUIVALENCE (${1:A},${2:B})',
    'Makes the variables or elements in each list start at the same word.',
  ],
  EXTERNAL: [
    'EXTERNAL name, ...',
    'EXTERNAL $0',
    'Says that names are routines, so that they can be passed as arguments.',
  ],
  FORMAT: [
    'FORMAT (fields)',
    'FORMAT ($0)',
    'Lays out records for READ and WRITE, which name it by its statement number.',
  ],
  FUNCTION: [
    '[type] FUNCTION name(arguments)',
    'FUNCTION ${1:NAME}(${2:X})',
    'Begins a subprogram whose result is the value that it assigns to its own name.',
  ],
  IMPLICIT: [
    'IMPLICIT type (letters), ...',
    'IMPLICIT ${1:INTEGER} (${2:A-Z})',
    'Gives a type to the undeclared names that begin with these letters.',
  ],
  INCLUDE: ["INCLUDE 'file'", "INCLUDE '$0'", 'Reads the statements of another file here.'],
  INLINE: [
    'INLINE',
    'INLINE',
    "Begins assembly, which ends at FINI. It can name the unit's variables, and its statement numbers as in $10.",
  ],
  FINI: ['FINI', 'FINI', 'Ends the assembly that INLINE began.'],
  PROGRAM: ['PROGRAM name', 'PROGRAM $0', 'Names the main program.'],
  SUBROUTINE: ['SUBROUTINE name[(arguments)]', 'SUBROUTINE $0', 'Begins a subprogram for CALL.'],
  INTEGER: typeRow('INTEGER', 'whole numbers. INTEGER*2 takes one word, and INTEGER*4 two'),
  LOGICAL: typeRow('LOGICAL', 'values that are .TRUE. or .FALSE'),
  REAL: typeRow('REAL', 'floating-point numbers of two words, with a fraction of 22 bits'),
  'DOUBLE PRECISION': typeRow('DOUBLE PRECISION', 'floating-point numbers with a fraction of 38 bits'),
  COMPLEX: typeRow('COMPLEX', 'pairs of REAL values'),
};

const formsOf = (rows: Readonly<Record<string, Row>>, isAction: boolean): StatementForm[] =>
  Object.entries(rows).map(([keyword, [syntax, snippet, summary, parameters = []]]) => ({
    keyword,
    syntax,
    summary,
    snippet,
    isAction,
    parameters,
  }));

export const STATEMENT_FORMS: readonly StatementForm[] = [
  ...formsOf(ACTIONS, true),
  ...formsOf(OTHERS, false),
];

const LONGEST_FIRST = STATEMENT_FORMS.toSorted((one, other) => other.keyword.length - one.keyword.length);

export const codeOf = ({ keyword }: StatementForm): string => keyword.replace(' ', '');

/** The form with whose keyword some code, which has no blanks, begins. */
export const formStarting = (code: string): StatementForm | undefined =>
  LONGEST_FIRST.find((form) => code.startsWith(codeOf(form)));

export const OPERATORS: Readonly<Record<string, string>> = {
  '.EQ.': 'Is equal to',
  '.NE.': 'Is not equal to',
  '.LT.': 'Is less than',
  '.LE.': 'Is at most',
  '.GT.': 'Is greater than',
  '.GE.': 'Is at least',
  '.AND.': 'Both are true',
  '.OR.': 'At least one is true',
  '.XOR.': 'Just one is true',
  '.NOT.': 'The opposite',
  '.TRUE.': 'The logical constant',
  '.FALSE.': 'The logical constant',
};
