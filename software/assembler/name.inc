C     The name that was scanned last. It has NCHARS characters from
C     column NAMEAT, packed by TRIPLE into NWORDS words, and blanks fill
C     at least four words. REGNO is its number if it is a register, and
C     otherwise -1.
      COMMON /NAMES/ NAME(88), NWORDS, NCHARS, NAMEAT, REGNO
