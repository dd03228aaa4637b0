C     Counts the primes up to N.
      SUBROUTINE KERNEL(IFLAGS, N, NPRIME)
      DIMENSION IFLAGS(N)
      DO 10 I = 1, N
   10 IFLAGS(I) = 1
      NPRIME = 0
      DO 30 I = 2, N
        IF (IFLAGS(I) .EQ. 0) GO TO 30
        NPRIME = NPRIME + 1
        K = I + I
        IF (K .GT. N) GO TO 30
        DO 20 J = K, N, I
   20   IFLAGS(J) = 0
   30 CONTINUE
      END
