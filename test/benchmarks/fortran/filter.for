C     Filters samples with NTAPS integer weights that add up to 64, and
C     gives N results.
      SUBROUTINE KERNEL(IN, IOUT, N, IWGHT, NTAPS)
      DIMENSION IN(1), IOUT(N), IWGHT(NTAPS)
      DO 20 I = 1, N
        ISUM = 0
        DO 10 K = 1, NTAPS
   10   ISUM = ISUM + IWGHT(K)*IN(I+K-1)
   20 IOUT(I) = ISUM/64
      END
