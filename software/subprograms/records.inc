C     The reader's own state. It has read NRECS records of the module,
C     and the last of them if FINAL. HELD has NHELD words of items, of
C     which TAKEN have been used. While HOLDS is true, a new record is
C     added to them instead of taking their place.
      LOGICAL FINAL, HOLDS
      COMMON /OBJREC/ NRECS, FINAL, HOLDS, NHELD, TAKEN, HELD(6000)
