C     The row of the listing that is being filled, as characters, with
C     NSHOWN words in it. LISTED says that the source line has been
C     printed, and FAULTY that it has had its error.
C     LETTER(C+1) is the character with the CAN code C, for A1.
      LOGICAL LISTED, FAULTY
      COMMON /ROWS/ ROW(256), NSHOWN, LISTED, FAULTY
      COMMON /LETTRS/ LETTER(40)
