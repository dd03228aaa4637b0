C     The text is a chain of entries, one for each line that it has or
C     had. Entry 1 stands before the first line, entry N+1 is line N of
C     the NOLD in the old file, and new lines take the entries after.
C     NEXT is the entry that follows, or 0. PLACE is -1 if the line is
C     deleted, 0 if it is as in the old file, and otherwise where it is
C     in STORE: its length, and then its characters, packed.
      COMMON /CHAIN/ NOLD, NENTRY, NEXT(8001), PLACE(8001)
      COMMON /STORED/ NSTORE, STORE(22000)
C     The current line: its entry, and its address as NUMBER+EXTRA. Its
C     text is in WORDS once it has been fetched. NREAD lines of the old
C     file have been read since that was rewound.
      COMMON /CURSOR/ HERE, NUMBER, EXTRA, LENGTH, WORDS(128), NREAD
C     The command: the last entry of its range, or 0 for all the rest;
C     the columns at which its two texts begin, and their lengths; and
C     how many lines it has acted on. VALID is false once it has been
C     refused, and FAILED is true once any has been.
      LOGICAL VALID, FAILED
      COMMON /ORDER/ LAST, OLD, NOLDCH, NEW, NNEWCH, COUNT, VALID,
     +  FAILED
