// A beginner's clock program, and the same with one mistake each.
export const SOUND = `        INCLUDE "library.mcasm"
        ORG     #2D
        DFC     TICK
        ORG     #100
START   STACK
        SIE,6
WAIT    LDM,R2  COUNT
        CRMB,R2 LIMIT,DONE,WAIT
DONE    CALL    PUTINT
        HLT
TICK    ABMM,15 COUNT
        CIR
COUNT   DFC     0
LIMIT   DFC     12
        END     START`;

export const NO_ENTRY_WORD = SOUND.replace(/ +ORG[^]*#100\n/, '');
export const NO_CIR = SOUND.replace('CIR', 'BRU     WAIT');
export const NO_STACK = SOUND.replace('STACK', 'NOP');
export const SMALL_STACK = SOUND.replace('STACK', 'STACK   20');
export const NO_HALT = `        INCLUDE "library.mcasm"
START   STACK
        LDI,R2  42
        CALL    PUTINT
        END     START`;
export const ENDLESS_RECURSION = `        INCLUDE "library.mcasm"
START   STACK
        CALL    AGAIN
        HLT
AGAIN   ENTER   30
        CALL    AGAIN
        LEAVE   30
        END     START`;
