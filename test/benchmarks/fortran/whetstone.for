C     The Whetstone mix of Curnow and Wichmann (1976), in single
C     precision. A pass is a million Whetstone instructions. The program
C     reads the number of passes, and prints the results of the last.
      PROGRAM WHET
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      T = 0.499975
      T1 = 0.50025
      T2 = 2.0
      READ (5, *) NPASS
      DO 10 IPASS = 1, NPASS
        CALL ELEMS(120)
        CALL PARAMS(140)
        CALL JUMPS(3450, JUMPED)
        CALL INTS(2100)
        CALL TRIG(320, ANGLE)
        CALL CALLS(8990, CALLED)
        CALL REFS(6160)
        CALL FUNCS(930, ROOT)
   10 CONTINUE
      WRITE (6, 20) JUMPED, J, K, L, E, ANGLE, CALLED, ROOT
   20 FORMAT (1X, 4I3, 7F7.3)
      END

C     Array elements.
      SUBROUTINE ELEMS(N)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      E(1) = 1.0
      E(2) = -1.0
      E(3) = -1.0
      E(4) = -1.0
      DO 10 I = 1, N
        E(1) = (E(1) + E(2) + E(3) - E(4))*T
        E(2) = (E(1) + E(2) - E(3) + E(4))*T
        E(3) = (E(1) - E(2) + E(3) + E(4))*T
        E(4) = (-E(1) + E(2) + E(3) + E(4))*T
   10 CONTINUE
      END

C     An array as an argument.
      SUBROUTINE PARAMS(N)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      DO 10 I = 1, N
   10 CALL RELAX(E)
      END

      SUBROUTINE RELAX(A)
      DIMENSION A(4)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      NDONE = 0
   10 A(1) = (A(1) + A(2) + A(3) - A(4))*T
      A(2) = (A(1) + A(2) - A(3) + A(4))*T
      A(3) = (A(1) - A(2) + A(3) + A(4))*T
      A(4) = (-A(1) + A(2) + A(3) + A(4))/T2
      NDONE = NDONE + 1
      IF (NDONE .LT. 6) GO TO 10
      END

C     Conditional jumps.
      SUBROUTINE JUMPS(N, M)
      M = 1
      DO 60 I = 1, N
        IF (M .EQ. 1) GO TO 10
        M = 3
        GO TO 20
   10   M = 2
   20   IF (M .GT. 2) GO TO 30
        M = 1
        GO TO 40
   30   M = 0
   40   IF (M .LT. 1) GO TO 50
        M = 0
        GO TO 60
   50   M = 1
   60 CONTINUE
      END

C     Integer arithmetic.
      SUBROUTINE INTS(N)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      J = 1
      K = 2
      L = 3
      DO 10 I = 1, N
        J = J*(K - J)*(L - K)
        K = L*K - (L - J)*K
        L = (L - K)*(K + J)
        E(L-1) = J + K + L
        E(K-1) = J*K*L
   10 CONTINUE
      END

C     Trigonometric functions.
      SUBROUTINE TRIG(N, X)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      X = 0.5
      Y = 0.5
      DO 10 I = 1, N
        X = T*ATAN(T2*SIN(X)*COS(X)/(COS(X + Y) + COS(X - Y) - 1.0))
        Y = T*ATAN(T2*SIN(Y)*COS(Y)/(COS(X + Y) + COS(X - Y) - 1.0))
   10 CONTINUE
      END

C     Calls with arguments.
      SUBROUTINE CALLS(N, Z)
      X = 1.0
      Y = 1.0
      DO 10 I = 1, N
   10 CALL BLEND(X, Y, Z)
      END

      SUBROUTINE BLEND(X, Y, Z)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      U = T*(X + Y)
      V = T*(U + Y)
      Z = (U + V)/T2
      END

C     Array references.
      SUBROUTINE REFS(N)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      J = 1
      K = 2
      L = 3
      E(1) = 1.0
      E(2) = 2.0
      E(3) = 3.0
      DO 10 I = 1, N
   10 CALL ROTATE
      END

      SUBROUTINE ROTATE
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      E(J) = E(K)
      E(K) = E(L)
      E(L) = E(J)
      END

C     Standard functions.
      SUBROUTINE FUNCS(N, X)
      COMMON /MIX/ T, T1, T2, E(4), J, K, L
      X = 0.75
      DO 10 I = 1, N
   10 X = SQRT(EXP(ALOG(X)/T1))
      END
