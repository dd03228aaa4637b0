import { Pack } from '../../core';

/** The clock, a disc on the DMP, the keyboard, the line printer and a main loop, all feeding one another. */
export const BUSY = `
        ORG     #2D
        DFC     TICK
        ORG     #8A
        DFC     KEY
        ORG     #C1
        DFC     DISC
        ORG     #100
START   LDI,2   #AC00
        OCA,2,#A
        LDI,2   #8000
        OCA,2,7
        BLM,10  MOVE
        SIE,6
        SIE,#C
        SIE,#D
LOOP    BLM,8   MIX
        ABR,4,15
        BRU     LOOP
MIX     TRR,3,4
        ETI,3   ~127
        LDM,2   BUFFER,3
        ADM,2   SUM
        ADM,2   #E000
        STM,2   SUM
        ADMM,4  BUFFER,3
        BRX,8
TICK    ABMM,15 TICKS
        LDM,9   SUM
        ETI,9   ~15
        ADI,9   "A"
        ODA,9,7
        CIR
KEY     IDA,7,#A
        ADMM,7  KEYS
        ADMM,7  SUM
        CIR
DISC    ABMM,15 BLOCKS
        BLM,10  MOVE
        CIR
MOVE    LDI,6   -128
        STM,6   #61
        LDI,6   BUFFER
        STM,6   #71
        LDM,6   COMMAND
        XOI,6   #0800
        STM,6   COMMAND
        OCA,6,1
        BRX,10
COMMAND DFC     #D800
SUM     DFC     1
TICKS   DFC     0
KEYS    DFC     0
BLOCKS  DFC     0
BUFFER  RES     128
        END     START`;

/** For a III/70's second processor: it keeps changing a shared word that BUSY reads. */
export const BUSY_PARTNER = 'LOOP ABMM,15 #E000\n MPR,3,3\n BRU LOOP';

export const BUSY_DEVICES = ['disc', 'printer'];
export const blankDisc = () => ({ kind: 'mount', drive: 'disc', medium: new Pack(true) });
