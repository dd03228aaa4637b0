// The intrinsic and basic external functions: tables 3 and 4 of the standard, and the dialect's additions.
import type { BaseType } from '../syntax/tree';

/** One that is not written in capitals is compiled in line. The others are routines of the run-time library. */
export type IntrinsicOperation =
  | 'convert'
  | 'abs'
  | 'sign'
  | 'dim'
  | 'max'
  | 'min'
  | 'mod'
  | 'imaginary'
  | 'complex'
  | 'conjugate'
  | 'and'
  | 'or'
  | 'xor'
  | 'not'
  | 'shift'
  | 'random'
  | Uppercase<string>;

export interface Intrinsic {
  readonly name: string;
  readonly operation: IntrinsicOperation;
  /** The type of each argument. */
  readonly takes: BaseType;
  /** `max` and `min` take any number from this on. */
  readonly count: number;
  readonly gives: BaseType;
  readonly isExtension: boolean;
}

const [I, R, D, C] = ['INTEGER', 'REAL', 'DOUBLE PRECISION', 'COMPLEX'] as const;

/** The names of an operation for each type of argument, and the result's type where that is another. */
type Row = readonly [
  IntrinsicOperation,
  count: number,
  Readonly<Record<string, BaseType | readonly [BaseType, BaseType]>>,
];

const STANDARD: readonly Row[] = [
  [
    'convert',
    1,
    { FLOAT: [I, R], IFIX: [R, I], INT: [R, I], IDINT: [D, I], SNGL: [D, R], DBLE: [R, D], REAL: [C, R] },
  ],
  ['abs', 1, { IABS: I, ABS: R, DABS: D, CABS: [C, R] }],
  ['sign', 2, { ISIGN: I, SIGN: R, DSIGN: D }],
  ['dim', 2, { IDIM: I, DIM: R }],
  ['max', 2, { MAX0: I, AMAX1: R, DMAX1: D, AMAX0: [I, R], MAX1: [R, I] }],
  ['min', 2, { MIN0: I, AMIN1: R, DMIN1: D, AMIN0: [I, R], MIN1: [R, I] }],
  ['mod', 2, { MOD: I, AMOD: R, DMOD: D }],
  ['imaginary', 1, { AIMAG: [C, R] }],
  ['complex', 2, { CMPLX: [R, C] }],
  ['conjugate', 1, { CONJG: C }],
  ['INT', 1, { AINT: R }],
  ['SQRT', 1, { SQRT: R, DSQRT: D, CSQRT: C }],
  ['EXP', 1, { EXP: R, DEXP: D, CEXP: C }],
  ['LOG', 1, { ALOG: R, DLOG: D, CLOG: C }],
  ['LOG10', 1, { ALOG10: R, DLOG10: D }],
  ['SIN', 1, { SIN: R, DSIN: D, CSIN: C }],
  ['COS', 1, { COS: R, DCOS: D, CCOS: C }],
  ['TANH', 1, { TANH: R }],
  ['ATAN', 1, { ATAN: R, DATAN: D }],
  ['ANGLE', 2, { ATAN2: R, DATAN2: D }],
];

const EXTENSIONS: readonly Row[] = [
  ['convert', 1, { DFLOAT: [I, D] }],
  ['dim', 2, { DDIM: D }],
  ['INT', 1, { DINT: D }],
  ['TAN', 1, { TAN: R, DTAN: D }],
  ['ASIN', 1, { ASIN: R, DASIN: D }],
  ['ACOS', 1, { ACOS: R, DACOS: D }],
  ['SINH', 1, { SINH: R, DSINH: D }],
  ['COSH', 1, { COSH: R, DCOSH: D }],
  ['TANH', 1, { DTANH: D }],
  ['and', 2, { IAND: I }],
  ['or', 2, { IOR: I }],
  ['xor', 2, { IEOR: I }],
  ['not', 1, { NOT: I }],
  ['shift', 2, { ISHFT: I }],
  ['random', 1, { RAN: [I, R] }],
];

function intrinsicsOf(rows: readonly Row[], isExtension: boolean): Intrinsic[] {
  return rows.flatMap(([operation, count, names]) =>
    Object.entries(names).map(([name, types]) => {
      const [takes, gives] = typeof types === 'string' ? [types, types] : types;
      return { name, operation, takes, count, gives, isExtension };
    }),
  );
}

export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  [...intrinsicsOf(STANDARD, false), ...intrinsicsOf(EXTENSIONS, true)].map((each) => [each.name, each]),
);

/** As an extension, these take a number of any type, and CMPLX may take one alone. */
export const GENERIC_CONVERSIONS: ReadonlySet<string> = new Set(['INT', 'REAL', 'DBLE', 'CMPLX']);

/** Functions of FORTRAN 77, each with what to write here. */
export const LATER_FUNCTIONS: Readonly<Partial<Record<string, string>>> = {
  MAX: 'Use MAX0, AMAX1 or DMAX1.',
  MIN: 'Use MIN0, AMIN1 or DMIN1.',
  LOG: 'Use ALOG or DLOG.',
  LOG10: 'Use ALOG10 or DLOG10.',
  NINT: 'Use IFIX(X+SIGN(0.5,X)).',
  IDNINT: 'Use IDINT(X+DSIGN(0.5D0,X)).',
  ANINT: 'Use AINT(X+SIGN(0.5,X)).',
  DNINT: 'Use DINT(X+DSIGN(0.5D0,X)).',
  DPROD: 'Use DBLE(X)*Y.',
  CHAR: '',
  ICHAR: '',
  LEN: '',
  INDEX: '',
};

/** The routine that stands for an intrinsic function which is passed as an argument. */
export const adapterName = ({ name }: Intrinsic): string => `${name}$`;
