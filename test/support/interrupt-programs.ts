/** Level 8 requests 9, which must wait, and 7, which cuts in. It halts after 21.4 µs. */
export const NESTED = `
        ORG     #21+2*7
        DFC     HIGH,0,MID,0,LOW
        ORG     #100
START   SIE,7
        SIE,8
        SIE,9
        SIR,8
        HLT
MID     SIR,9
        SIR,7
        CIR     ends MID
HIGH    CIR     ends HIGH
LOW     NOP
        CIR     ends LOW
        END     START`;
