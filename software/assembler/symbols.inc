C     The symbol table. Symbol S has the words of POOL from SNAME(S) to
C     SNAME(S+1)-1 for its name, and SNEXT chains those of one BUCKET.
C     SBASE   The base of its value. For an external or a common block,
C             its number in the object.
C     SWORD   Its value, or the length of a common block, as SETVAL
C             packs it. The few that need more than 17 bits are in WIDE.
C     The limits in constants.mcfor repeat these dimensions.
      DOUBLE PRECISION WIDE
      COMMON /TABLE/ WIDE(64), SFLAGS(2400), SBASE(2400), SWORD(2400),
     +  SNEXT(2400), SNAME(2401), POOL(6600), BUCKET(251), NSYMS, NWIDE
      COMMON /LIMITS/ MAXSYM, MAXPOL, MAXWID
C
C     The bits of SFLAGS. These last from one pass to the next:
C     ISLAB, ISEQU, ISSET  It is a label, a constant or a variable.
C     DEFIND  Any of those three.
C     ISREG   The constant names a register.
C     KNOWN   It has a value.
C     LATE    Its EQU looks ahead in a way that the layout may not.
C     NATURE  All of the above.
C     ISEXT   An EXT names it.
C     SHARED  The object declares it.
C     ISNEG, ISWIDE  Its value is negative, or is in WIDE.
C     The higher bits say what the present pass has met so far:
C     METDEF, METINT, METEXT, METCOM  Its definition, INT, EXT, COMMON.
C     METUSE  A use of it as an external.
      COMMON /FLAGS/ ISLAB, ISEQU, ISSET, DEFIND, ISREG, KNOWN, LATE,
     +  NATURE, ISEXT, SHARED, ISNEG, ISWIDE, METDEF, METINT, METEXT,
     +  METCOM, METUSE
