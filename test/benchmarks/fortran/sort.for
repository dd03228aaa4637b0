C     Sorts N integers by insertion.
      SUBROUTINE KERNEL(LIST, N)
      DIMENSION LIST(N)
      DO 30 I = 2, N
        KEY = LIST(I)
        J = I - 1
   10   IF (LIST(J) .LE. KEY) GO TO 20
        LIST(J+1) = LIST(J)
        J = J - 1
        IF (J .GT. 0) GO TO 10
   20   LIST(J+1) = KEY
   30 CONTINUE
      END
