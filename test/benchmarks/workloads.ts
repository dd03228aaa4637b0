// The rows of the emulator's benchmark. An assembly program runs for ever, and `result` gives what its word RESULT
// must hold after some instructions. A FORTRAN program reads a number of passes, and `output` gives what it must print.
import fs from 'node:fs';
import { systemOf } from '../support/executive';
import { OURS_ALONE, PAIRED, programOf } from './loads';

const LOOP = PAIRED['five-instruction loop'];
const upTo = (count) => Array.from({ length: count }, (_, n) => n + 1);
const sum = (values) => values.reduce((total, each) => total + each);

// Adds up six functions of x = 1/16 to 100/16, three of them in double precision.
const MATH = `
        INCLUDE "library.mcasm"
TERM    MACRO   ROUTINE
        LFM,R4  X
        CALL    ROUTINE
        FAMD,R4 SUM
        SFM,R4  SUM
        ENDM
START   STACK
AGAIN   LFM,R4  ZERO
        SFM,R4  X
        SFM,R4  SUM
        LDI,R12 100
NEXT    LFM,R4  X
        FAMD,R4 STEP
        SFM,R4  X
        TERM    SQRT
        TERM    DEXP
        TERM    LOG
        TERM    DSIN
        TERM    COS
        TERM    DATAN
        SBRB,R12,15 NEXT
        CALL    DFIX
        STM,R2  RESULT
        BRU     AGAIN
STEP    DFD     0.0625
ZERO    DFC     0,0,0,0
X       RES     4
SUM     RES     4
RESULT  DFC     0
        END     START`;
const { sqrt, exp, log, sin, cos, atan } = Math;

// Below the boundary a task wakes at each tick. Above it, one turns numbers to text and back, and asks for the time
// after every fourth.
const TASKS = systemOf(`
        INCLUDE "library.mcasm"
TICKER  TASK    1
        EVERY   1
.AGAIN  CYCLE
        BRU     .AGAIN

        UNPROTECTED #2000,EX$LIBRARY
WORKER  TASK    5
.AGAIN  ZRR,R7
        LDI,R8  1000
.NEXT   TRR,R2,R8
        LDI,R12 DIGITS
        ZRR,R13
        CALL    FMTINT
        ZRR,R13
        CALL    SCANINT
        ADR,R7,R2
        LDI,R2  3
        TERB,R2,R8 .COUNT
        TIME
.COUNT  SBRB,R8,15 .NEXT
        STM,R7  RESULT
        BRU     .AGAIN
DIGITS  RES     4
RESULT  DFC     0`);

const TABLE = `      READ (5, *) NPASS
      DO 10 IPASS = 1, NPASS
      DO 10 I = 1, 100
        X = I/8.0
   10 WRITE (6, 20) I, X, X*X, X
   20 FORMAT (1X, 'ROW', I5, F10.3, F14.6, 1PE14.4)
      END
`;
const rowOf = (i) =>
  `ROW${`${i}`.padStart(5)}${(i / 8).toFixed(3).padStart(10)}${((i / 8) ** 2).toFixed(6).padStart(14)}` +
  (i / 8).toExponential(4).replace(/e(.)/, 'E$10').padStart(14);

const paired = (name) => ({ ...PAIRED[name], source: programOf(PAIRED[name].modcomp) });

export const WORKLOADS = {
  'Five-instruction loop': paired('five-instruction loop'),
  Sieve: paired('sieve'),
  'Block copy': paired('block copy'),
  'Floating point': { source: programOf(OURS_ALONE['floating point']) },
  Calls: { source: programOf(OURS_ALONE.calls) },
  'Interrupts and DMP': { source: programOf(OURS_ALONE['interrupts and DMP']), hasDevices: true },
  'Protected loop': {
    source: programOf(` SPR,1\n BRU TOP\n ORG #1000\nTOP${LOOP.modcomp}`),
    machine: { protectKey: true },
    result: (instructions) => LOOP.result(instructions - 2),
  },
  'Math library': {
    source: MATH,
    result: () =>
      Math.trunc(sum(upTo(100).flatMap((n) => [sqrt, exp, log, sin, cos, atan].map((f) => f(n / 16))))),
  },
  'Whetstone in FORTRAN': {
    source: fs.readFileSync('test/benchmarks/fortran/whetstone.for', 'utf8'),
    output: () => ['  1  1  2  3  3.000  2.000  3.000 -1.103  0.490  1.000  0.835'],
  },
  'Task under the executive': {
    source: TASKS,
    machine: { protectKey: true },
    result: () => sum(upTo(1000)) % 0x10000,
  },
  'Formatted output in FORTRAN': {
    source: TABLE,
    output: (passes) => Array(passes).fill(upTo(100).map(rowOf)).flat(),
  },
  'Both processors of a III/70': {
    source: programOf(LOOP.modcomp),
    machine: { model: 'III/70' },
    isOnBoth: true,
    result: LOOP.result,
  },
};
