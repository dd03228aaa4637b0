// The library's functions and subroutines, as the editor describes them.
import { type Intrinsic, type IntrinsicOperation, INTRINSICS } from '../../core/fortran/library/intrinsics';
import {
  LIBRARY_SUBROUTINES,
  type LibrarySubroutine,
  type ParameterKind,
} from '../../core/fortran/library/subroutines';
import type { BaseType } from '../../core/fortran/syntax/tree';

/** How something is called or subscripted. */
export interface Usage {
  /** What stands before the parenthesis. */
  readonly head: string;
  readonly parameters: readonly { readonly name: string; readonly meaning: string }[];
  readonly summary?: string;
  /** The last parameter may be repeated. */
  readonly repeats?: boolean;
}

export const usageText = ({ head, parameters, repeats }: Usage): string =>
  parameters.length === 0
    ? head
    : `${head}(${parameters.map(({ name }) => name).join(', ')}${repeats ? ', ...' : ''})`;

/** The compiler makes a STOP of it, so the library has no module for it. */
const EXIT: LibrarySubroutine = {
  name: 'EXIT',
  symbol: 'F$STOP',
  summary: 'Ends the program, as STOP does.',
  parameters: [],
};

export const LIBRARY_SUBROUTINE_NAMED: ReadonlyMap<string, LibrarySubroutine> = new Map(
  [...LIBRARY_SUBROUTINES, EXIT].map((each) => [each.name, each]),
);

const MEANINGS: Readonly<Record<ParameterKind, string>> = {
  integer: 'INTEGER',
  'integer-out': 'INTEGER variable, which the call sets',
  integers: 'INTEGER*2 array',
  real: 'REAL',
  'real-out': 'REAL variable, which the call sets',
  reals: 'REAL array',
  text: 'text, or an array that holds it',
  external: 'a name that is declared EXTERNAL',
};

/** `$1` and `$2` stand for the arguments. */
const RESULTS: Readonly<Partial<Record<IntrinsicOperation, string>>> = {
  abs: 'The absolute value of $1.',
  sign: 'The magnitude of $1 with the sign of $2.',
  dim: '$1 minus $2 if that is positive, and otherwise 0.',
  max: 'The largest of the arguments.',
  min: 'The smallest of the arguments.',
  mod: 'The remainder of $1 divided by $2, with the sign of $1.',
  imaginary: 'The imaginary part of $1.',
  complex: 'The complex number with the real part $1 and the imaginary part $2.',
  conjugate: 'The complex conjugate of $1.',
  and: 'The bits that are set in both $1 and $2.',
  or: 'The bits that are set in $1, in $2 or in both.',
  xor: 'The bits that are set in just one of $1 and $2.',
  not: '$1 with each bit inverted.',
  shift: '$1 shifted left by $2 bits, or right if $2 is negative. Zeros are shifted in.',
  random: 'The next random number between 0 and 1.',
  INT: '$1 without its fraction.',
  SQRT: 'The square root of $1.',
  EXP: 'e to the power $1.',
  LOG: 'The natural logarithm of $1.',
  LOG10: 'The logarithm of $1 to base 10.',
  SIN: 'The sine of $1, which is in radians.',
  COS: 'The cosine of $1, which is in radians.',
  TAN: 'The tangent of $1, which is in radians.',
  ASIN: 'The arcsine of $1, in radians.',
  ACOS: 'The arccosine of $1, in radians.',
  ATAN: 'The arctangent of $1, in radians.',
  ANGLE: 'The arctangent of $1/$2, in radians from -π to π.',
  SINH: 'The hyperbolic sine of $1.',
  COSH: 'The hyperbolic cosine of $1.',
  TANH: 'The hyperbolic tangent of $1.',
};

const LETTERS: Readonly<Record<BaseType, string>> = {
  INTEGER: 'I',
  LOGICAL: 'L',
  REAL: 'X',
  'DOUBLE PRECISION': 'D',
  COMPLEX: 'C',
};

function conversionText({ takes, gives }: Intrinsic): string {
  if (takes === 'COMPLEX') return 'The real part of $1.';
  return `$1 as ${gives}${gives === 'INTEGER' ? ', without its fraction' : ''}.`;
}

function functionUsage(intrinsic: Intrinsic): Usage {
  const { name, operation, takes, count, gives, isExtension } = intrinsic;
  const nameOf = (place: string) => LETTERS[takes] + (count > 1 ? place : '');
  const result = (RESULTS[operation] ?? conversionText(intrinsic)).replace(/\$(\d)/g, (_, place: string) =>
    nameOf(place),
  );
  return {
    head: `${gives} FUNCTION ${name}`,
    parameters: Array.from({ length: count }, (_, at) => ({ name: nameOf(`${at + 1}`), meaning: takes })),
    summary: isExtension ? `${result} It is not in the 1966 standard.` : result,
    repeats: operation === 'max' || operation === 'min',
  };
}

function subroutineUsage({ name, parameters, summary }: LibrarySubroutine): Usage {
  return {
    head: `SUBROUTINE ${name}`,
    parameters: parameters.map((each) => ({ name: each.name, meaning: MEANINGS[each.kind] })),
    summary,
  };
}

const assertion = (
  name: string,
  parameters: Record<string, string>,
  summary: string,
  repeats = false,
): [string, Usage] => [
  name,
  {
    head: `SUBROUTINE ${name}`,
    parameters: Object.entries(parameters).map(([each, meaning]) => ({ name: each, meaning })),
    summary,
    repeats,
  },
];

/** The subroutines that only a file of tests can call. */
export const ASSERTION_USAGES: ReadonlyMap<string, Usage> = new Map([
  assertion(
    'EXPECT',
    { ACTUAL: 'a value or an array', EXPECTED: 'a value, an array or text', TOLERANCE: 'optional number' },
    'Fails the test unless the values are equal, or differ by no more than the tolerance. With one argument, it checks a condition.',
  ),
  assertion(
    'PRINTS',
    { LINE: 'text' },
    'Fails the test unless the console has printed just these lines since the last PRINTS.',
    true,
  ),
  assertion('FAIL', { MESSAGE: 'text' }, 'Fails the test.'),
  assertion('KEYS', { LINE: 'text' }, 'Types these lines on the console before the test starts.', true),
]);

export function libraryUsageOf(name: string): Usage | undefined {
  const [intrinsic, subroutine] = [INTRINSICS.get(name), LIBRARY_SUBROUTINE_NAMED.get(name)];
  if (intrinsic) return functionUsage(intrinsic);
  return subroutine ? subroutineUsage(subroutine) : ASSERTION_USAGES.get(name);
}
