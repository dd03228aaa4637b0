C     A number as decimal digits, with the point after number UNITS.
C     Those outside HIGH to LOW are zero, and the number is zero if HIGH
C     is the greater. There is room for a whole line of digits from the
C     least float on.
      COMMON /DECIML/ DIGITS(420), HIGH, LOW, UNITS
