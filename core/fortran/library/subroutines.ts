// The subroutines of software/fortran/subroutines, as FORTRAN calls them. Their integers are one word.

/**
 * `integer` and `real` are read; `-out` ones are written; `integers` is an INTEGER*2 array; `reals` is a REAL
 * array; `text` is Hollerith, an array or a character's code; `external` is a name from EXTERNAL.
 */
export type ParameterKind =
  'integer' | 'integer-out' | 'integers' | 'real' | 'real-out' | 'reals' | 'text' | 'external';

export interface LibrarySubroutine {
  /** As FORTRAN calls it. */
  readonly name: string;
  /** The name that its module offers. */
  readonly symbol: string;
  /** One sentence, for hover. */
  readonly summary: string;
  readonly parameters: readonly { readonly name: string; readonly kind: ParameterKind }[];
  /** A call may have any arguments, which it does not read. */
  readonly ignoresArguments?: boolean;
}

function subroutine(
  name: string,
  symbol: string,
  parameters: Record<string, ParameterKind>,
  summary: string,
): LibrarySubroutine {
  return {
    name,
    symbol,
    summary,
    parameters: Object.entries(parameters).map(([parameter, kind]) => ({ name: parameter, kind })),
  };
}

const STATUS = { ISTAT: 'integer-out' } as const;
const INTERVAL = { N: 'integer', IUNITS: 'integer' } as const;
const READING = { ICHAN: 'integer', VOLTS: 'real-out', ...STATUS } as const;
const PLACE = { X: 'real', Y: 'real' } as const;
const UNITS = 'ticks, milliseconds, seconds or minutes, for IUNITS of 0 to 3';

const REAL_TIME = [
  subroutine(
    'START',
    'F$ACTIVATE',
    { TASK: 'external', ...STATUS },
    "Starts the executive's task whose body is the subroutine TASK.",
  ),
  subroutine('DELAY', 'F$DELAY', { ...INTERVAL, ...STATUS }, `Waits for N ${UNITS}.`),
  subroutine('EVERY', 'F$EVERY', { ...INTERVAL, ...STATUS }, `Gives CYCLE a period of N ${UNITS}.`),
  subroutine('CYCLE', 'F$CYCLE', STATUS, 'Waits for the next period that EVERY set, without drift.'),
  subroutine(
    'WAIT',
    'F$WAIT',
    { EVENT: 'external', ...INTERVAL, ...STATUS },
    `Waits for an event of the executive: for ever if N is 0, and otherwise for at most N ${UNITS}.`,
  ),
  subroutine('SIGNAL', 'F$SIGNAL', { EVENT: 'external', ...STATUS }, 'Signals an event of the executive.'),
  subroutine(
    'TIME',
    'F$TIME',
    { IHMS: 'integers' },
    "Sets three integers to the hours, minutes and seconds since the clock's start.",
  ),
  subroutine('CLOCK', 'F$CLOCK', { SECS: 'real-out' }, "Sets SECS to the seconds since the clock's start."),
];

const PROCESS_SIGNALS = [
  subroutine('AIN', 'F$AIN', READING, 'Reads a high-level analog input, 0 to 127, in volts.'),
  subroutine('AINW', 'F$AINW', READING, 'Reads a wide-range analog input, 0 to 127, in volts.'),
  subroutine('AINR', 'F$AINR', READING, 'Reads a relay analog input, 0 to 511, in volts.'),
  subroutine(
    'AOUT',
    'F$AOUT',
    { ICHAN: 'integer', VOLTS: 'real', ...STATUS },
    'Sets an analog output, 0 to 3, to between -10 and 10 volts.',
  ),
  subroutine(
    'DIN',
    'F$DIN',
    { ICHAN: 'integer', IWORD: 'integer-out', ...STATUS },
    'Reads the 16 bits of a digital input, 0 to 3.',
  ),
  subroutine(
    'DOUT',
    'F$DOUT',
    { ICHAN: 'integer', IWORD: 'integer', ...STATUS },
    'Sets the 16 bits of a digital output, 0 to 3.',
  ),
];

const INDICATORS = [
  subroutine(
    'SSWTCH',
    'F$SWITCH',
    { I: 'integer', J: 'integer-out' },
    'Sets J to 1 if panel switch I, 0 to 15, is on, and to 2 if it is off.',
  ),
  subroutine(
    'SLITE',
    'F$LIGHT',
    { I: 'integer' },
    'Turns on sense light I, 1 to 16, or turns all off if I is 0.',
  ),
  subroutine(
    'SLITET',
    'F$LTEST',
    { I: 'integer', J: 'integer-out' },
    'Sets J to 1 if sense light I is on and to 2 if it is off, and turns it off.',
  ),
  subroutine(
    'OVERFL',
    'F$OVERFLOW',
    { J: 'integer-out' },
    'Sets J to 2, for no overflow, since a floating overflow ends the program.',
  ),
  subroutine(
    'DVCHK',
    'F$DVCHK',
    { J: 'integer-out' },
    'Sets J to 2, for no division by zero, since one ends the program.',
  ),
];

const SYSTEM_PROGRAMMING = [
  subroutine(
    'GETREC',
    'F$RRAW',
    { IUNIT: 'integer', IWORDS: 'integers', NBYTES: 'integer-out', ...STATUS },
    'Reads one record of at most 256 bytes as it stands, two bytes to a word. ISTAT is 2 at the end of the file.',
  ),
  subroutine(
    'PUTREC',
    'F$WRAW',
    { IUNIT: 'integer', IWORDS: 'integers', NBYTES: 'integer', ...STATUS },
    'Writes NBYTES bytes, at most 256 and two to a word, as one record.',
  ),
  subroutine('ABORT', 'F$ABORT', {}, 'Ends the program as a run-time error does, but without a message.'),
];

const PLOTTING = [
  {
    ...subroutine('PLOTS', 'F$PLINIT', {}, "Begins a plot, with the origin at the pen's place."),
    ignoresArguments: true,
  },
  subroutine(
    'PLOT',
    'F$PLOT',
    { ...PLACE, IPEN: 'integer' },
    'Moves the pen to X, Y inches: down if IPEN is 2 and up if it is 3. A negative IPEN makes that the origin, and 999 ends the plot.',
  ),
  subroutine(
    'FACTOR',
    'F$FACTOR',
    { FACT: 'real' },
    'Multiplies the size of all that is drawn next by FACT.',
  ),
  subroutine(
    'WHERE',
    'F$WHERE',
    { X: 'real-out', Y: 'real-out', FACT: 'real-out' },
    "Returns the pen's place and the present factor.",
  ),
  subroutine(
    'NEWPEN',
    'F$NEWPEN',
    { IPEN: 'integer' },
    'Raises the pen, which is the only one that the plotter has.',
  ),
  subroutine(
    'SYMBOL',
    'F$SYMBOL',
    { ...PLACE, HEIGHT: 'real', TEXT: 'text', ANGLE: 'real', NCHAR: 'integer' },
    'Draws NCHAR characters of TEXT at ANGLE degrees, or if NCHAR is negative the centred marker whose number is TEXT.',
  ),
  subroutine(
    'NUMBER',
    'F$PLNUMBER',
    { ...PLACE, HEIGHT: 'real', VALUE: 'real', ANGLE: 'real', NDEC: 'integer' },
    'Draws VALUE with NDEC decimals, or with no point if NDEC is -1.',
  ),
  subroutine(
    'SCALE',
    'F$PLSCALE',
    { ARRAY: 'reals', AXLEN: 'real', NPTS: 'integer', INC: 'integer' },
    'Chooses a first value and a step per inch that fit the data to an axis, and stores them after the data.',
  ),
  subroutine(
    'AXIS',
    'F$AXIS',
    {
      ...PLACE,
      TITLE: 'text',
      NCHAR: 'integer',
      AXLEN: 'real',
      ANGLE: 'real',
      FIRSTV: 'real',
      DELTAV: 'real',
    },
    'Draws an axis with a value at each inch and a title, on its clockwise side if NCHAR is negative.',
  ),
  subroutine(
    'LINE',
    'F$PLLINE',
    {
      XARRAY: 'reals',
      YARRAY: 'reals',
      NPTS: 'integer',
      INC: 'integer',
      LINTYP: 'integer',
      MARKER: 'integer',
    },
    'Draws data that SCALE has scaled: as a line, with a marker at every LINTYP points, or as markers alone if LINTYP is negative.',
  ),
];

export const LIBRARY_SUBROUTINES: readonly LibrarySubroutine[] = [
  ...REAL_TIME,
  ...PROCESS_SIGNALS,
  ...INDICATORS,
  ...SYSTEM_PROGRAMMING,
  ...PLOTTING,
];
