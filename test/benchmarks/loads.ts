// The short loops that are timed. The first three are written for both machines, and leave a word to check.

/** `nova` is deposited from address 100; its numbers are octal. */
export const PAIRED = {
  'five-instruction loop': {
    modcomp: `
        LDI,3   3
LOOP    LDM,2   RESULT
        ADR,2,3
        STM,2   RESULT
        ABR,4,15
        BRU     LOOP`,
    nova: ['LDA 1,54', 'LDA 0,53', 'ADD 1,0', 'STA 0,53', 'INC 2,2', 'JMP 101'],
    result: (instructions) => (3 * Math.floor((instructions + 1) / 5)) % 0x10000,
  },
  sieve: {
    modcomp: `
START   LDI,2   #1000
        XOR,6,6
CLEAR   STX,6,2
        ABR,2,15
        CRMB,2  TOP,COUNT,CLEAR
COUNT   LDI,3   1
NEXT    ABR,3,15
        LDI,2   #1000
        ADR,2,3
        CRMB,2  TOP,DONE,LOOK
LOOK    LDX,4,2
        TRRB,4,4 NEXT
        ABR,6,15
MARK    ADR,2,3
        CRMB,2  TOP,NEXT,STRIKE
        BRU     NEXT
STRIKE  STX,3,2
        BRU     MARK
DONE    STM,6   RESULT
        BRU     START
TOP     DFC     #3000`,
    nova: [
      ...['LDA 2,50', 'LDA 3,51', 'SUB 0,0', 'STA 0,0,2', 'INC 2,2', 'SUBZ# 3,2,SNC', 'JMP 103', 'STA 0,52'],
      ...[
        'SUBZL 1,1',
        'INC 1,1',
        'LDA 2,50',
        'ADD 1,2',
        'SUBZ# 3,2,SZC',
        'JMP 127',
        'LDA 0,0,2',
        'MOV 0,0,SZR',
      ],
      ...['JMP 111', 'ISZ 52', 'ADD 1,2', 'SUBZ# 3,2,SZC', 'JMP 111', 'STA 1,0,2', 'JMP 122', 'LDA 0,52'],
      ...['STA 0,53', 'JMP 100'],
    ],
    // The number of primes below 8192.
    result: () => 1028,
  },
  'block copy': {
    modcomp: `
        LDI,2   3
        STM,2   #1FFF
START   LDI,3   -#1000
COPY    LDM,2   #2000,3
        STM,2   #3000,3
        ABRB,3,15 COPY
        LDM,2   #2FFF
        STM,2   RESULT
        ABR,4,15
        BRU     START`,
    nova: [
      ...['LDA 0,54', 'STA 0,@56', 'LDA 0,55', 'STA 0,20', 'LDA 0,56', 'STA 0,21', 'LDA 1,50', 'NEG 1,1'],
      ...['LDA 0,@20', 'STA 0,@21', 'INC 1,1,SZR', 'JMP 110', 'LDA 0,@57', 'STA 0,53', 'JMP 102'],
    ],
    result: () => 3,
  },
};

/** Words 50 to 57 of the Nova: the sieve's bounds and count, the result, 3, and the copy's addresses. */
export const NOVA_CONSTANTS = [0x1000, 0x3000, 0, 0, 3, 0xfff, 0x1fff, 0x2fff];

export const OURS_ALONE = {
  // Six of each ten instructions are floating point, half of them double.
  'floating point': `
LOOP    LFM,6   X
        FMM,6   X
        FAM,6   Y
        FDM,6   Y
        LFM,12  XD
        FMMD,12 XD
        FSMD,12 YD
        FDMD,12 YD
        ABR,2,15
        BRU     LOOP
X       DFF     1.2345678
Y       DFF     -9.87654
XD      DFD     1.23456789012
YD      DFD     -9.87654321098
        DFC     0`,
  // The main loop computes, under an interrupt every 50 µs and a disc that is read without pause.
  'interrupts and DMP': `
        LDI,2   TICK
        STM,2   #AC
        LDI,2   READ
        STM,2   #C1
        SIE,#C
        SIE,#D
        LDI,2   5
        ODC,2,#C
        LDI,2   #A800
        OCC,2,#C
        LDI,2   #5000
        OCA,2,1
        LDI,2   #4400
        OCA,2,1
LOOP    LDM,3   RESULT
        ADR,3,4
        STM,3   RESULT
        ABR,4,15
        BRU     LOOP
TICK    IDC,5,#C
        CIR
READ    LDI,6   #F400
        STM,6   #61
        LDI,6   #4000
        STM,6   #71
        XOR,6,6
        OCA,6,1
        LDI,6   #D800
        OCA,6,1
        CIR`,
  // Two calls and two returns in each fifteen instructions.
  calls: `
LOOP    BLM,8   OUTER
        ABR,2,15
        LDM,3   RESULT
        ADR,3,2
        STM,3   RESULT
        BRU     LOOP
OUTER   BLM,9   INNER
        LDM,4   RESULT
        ADR,4,2
        TRR,5,4
        BRX,8
INNER   ABR,6,15
        XOR,7,6
        ADR,7,2
        BRX,9`,
};

/** Makes a load into a program. */
export const programOf = (load) => `${load}\nRESULT  DFC     0`;
