C     The stack of values. An expression leaves its result at TOP.
C     A value has the load address added WMOD times, and the base OTHER
C     added WOTHER times. FIRST is the column where an operand starts.
C     FLAW is 0, or says why there is no value, with the cause in column
C     PLACE. It is reported only if the value is used, as 1/0 is not in
C     0&&1/0. FORM says if the value is one term and nothing more.
C     USAGE says what the operand is for, and AHEAD that it has used a
C     name that the layout could not.
      DOUBLE PRECISION VALUE
      LOGICAL AHEAD
      COMMON /STACK/ VALUE(72), WMOD(72), OTHER(72), WOTHER(72),
     +  FIRST(72), FLAW(72), PLACE(72), FORM(72), TOP, USAGE, AHEAD
C
C     The quoted text that was scanned last.
      COMMON /QUOTED/ TEXT(256), NTEXT
C
C     The forms: anything else, nothing at all, a whole number, a
C     register, quoted text, and a float with any signs and parentheses.
C     A float has its sign for a value, and its digits at PLACE.
      COMMON /FORMS/ FPLAIN, FEMPTY, FWHOLE, FREG, FTEXT, FFLOAT
C
C     The usages: a word or field, an EQU, and the layout of the module.
      COMMON /USAGES/ UWORD, UEQU, ULAYOT
C
C     The flaws. SOUND has their messages.
      COMMON /FLAWS/ EUNDEF, ENOVAL, EUNSET, EEARLY, ETEXT, EFLOAT,
     +  EZERO, ESHIFT, ELARGE
