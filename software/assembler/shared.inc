C     What every routine shares: the pass, the line and the characters.
C     A word is kept in the low 16 bits of an integer and a character as
C     its ASCII code, so that the size of an integer does not matter.
C     Values have up to 33 bits, which double precision holds exactly.
      IMPLICIT INTEGER (A-Z)
C
C     COUNTR  The location counter.
C     LINEAT  Its value at the start of the line, which is that of "$".
C     SECTN   The symbol of the open common block, or 0.
C     SCOPE   The line of the last ordinary label.
C     FINAL   This pass lists, reports errors and writes the object.
C     ABSOL   The module is taken to be absolute.
C     HASORG  This pass has met an ORG.
C     MOVING  This pass has taken an address to be relocatable.
C     MISSED  This pass has met a name that it did not know.
C     GUESSD  A symbol or the layout has used a name from further down.
C     CHANGD  A symbol is not as the pass before left it.
      DOUBLE PRECISION COUNTR, LINEAT
      LOGICAL FINAL, ABSOL, HASORG, MOVING, MISSED, GUESSD, CHANGD
      COMMON /PASS/ COUNTR, LINEAT, LINENO, ERRORS, SECTN, SCOPE,
     +  FINAL, ABSOL, HASORG, MOVING, MISSED, GUESSD, CHANGD
C
C     RAW     The line as it was written, in NRAW characters.
C     CARD    Its first LENGTH characters, which leave out a sequence
C             number, in upper case and with blanks for tabs.
C             Semicolons follow, so that it ends as if with a comment.
C     AT      The next character to scan.
C     OPAT    Where the operation starts.
C     BROKEN  A syntax error has ended the scan.
      LOGICAL BROKEN
      COMMON /LINES/ RAW(256), NRAW, CARD(258), LENGTH, AT, OPAT,
     +  BROKEN
C
C     CANOF(C+1) is the CAN code of a character that a name may have,
C     and otherwise 0. The underscore has the code of the colon.
      COMMON /CHARS/ CANOF(256), KTAB, KFEED, KBLANK, KQUOTE, KHASH,
     +  KDOLLR, KAPOST, KOPEN, KCLOSE, KSTAR, KPLUS, KCOMMA, KMINUS,
     +  KDOT, KZERO, KNINE, KCOLON, KSEMI, KQUERY, KAT, KA, KB, KE, KR,
     +  KX, KZ, KUNDER, KRUB
C
C     A base is what a loader must add to a value: one of these, or the
C     symbol of an external or a common block. No loader can add MIXED.
C     A relocatable module is assembled as if it were loaded at LOADAT.
      DOUBLE PRECISION LOADAT
      COMMON /BASES/ LOADAT, NOBASE, MODULE, MIXED
