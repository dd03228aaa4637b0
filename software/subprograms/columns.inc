C     The line of a list that is being filled, unpacked.
      COMMON /ROW/ NCODES, CODES(72)
