C     The line that was last read from unit 5, unpacked. A command ends
C     at column LIMIT. AHEAD is its character at COLUMN, in upper case,
C     or 0 beyond its end.
      COMMON /CMDLIN/ CARD(256), NCARD, LIMIT, COLUMN, AHEAD
