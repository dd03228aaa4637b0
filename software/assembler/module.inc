C     What the object says of the module as a whole.
C     RESUME  The location counter outside the open common block.
C     ENTRY   The start address, or -1. ENTRYB is its base.
C     SPANAT, SPANTO  The latest unbroken stretch of the module's words.
C     NEXTAT  The end of the first stretch that covers LOADAT, or -1.
C     MODNAM  The module's name, packed by TRIPLE.
      DOUBLE PRECISION RESUME, ENTRY, SPANAT, SPANTO, NEXTAT
      COMMON /WHOLE/ RESUME, ENTRY, SPANAT, SPANTO, NEXTAT, ENTRYB,
     +  MODNAM(2)
