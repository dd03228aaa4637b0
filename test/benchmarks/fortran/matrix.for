C     Sets C to the product of the N by N matrices A and B.
      SUBROUTINE KERNEL(A, B, C, N)
      DIMENSION A(N,N), B(N,N), C(N,N)
      DO 20 J = 1, N
        DO 20 I = 1, N
          SUM = 0.0
          DO 10 K = 1, N
   10     SUM = SUM + A(I,K)*B(K,J)
   20 C(I,J) = SUM
      END
