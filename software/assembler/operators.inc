C     The operators, by number. The binary ones are 1 to 18:
C       1 ||   2 &&   3 ==   4 !=   5 <=   6 >=   7 <   8 >   9 <<
C      10 >>  11 |   12 ^   13 &   14 +   15 -   16 *  17 /  18 %
C     Then come the prefixes - + ~ !, the three openings ( LEN( ISREG(,
C     and the two parts of a choice, ? and :.
C     A binary one is spelt CHAR1 and CHAR2, or CHAR1 alone if that is
C     0. The higher its RANK, the more tightly an operator binds.
      COMMON /OPERS/ CHAR1(18), CHAR2(18), RANK(27), OOR, OAND, OEQUAL,
     +  OMORE, OADD, OSUB, OMUL, OMINUS, OPLUS, OINV, ONOT, OPAREN,
     +  OLEN, OISREG, OQUERY, OCOLON
