// Each program runs with and without optimisation. List-directed output is compared word by word.
import assert from 'node:assert/strict';
import { printedBy } from '../../support/fortran';

const words = (text) => text.trim().split(/\s+/).join(' ');

function prints(title, expected, statements, surroundings = {}) {
  it(title, () => assert.equal(words(printedBy(statements, surroundings)), expected));
}

describe('FORTRAN: expressions', () => {
  prints(
    'follow the precedence of operators, and group powers from the right',
    '14 -4 512 2 1 T',
    `I = 2
     PRINT *, I+3*4, -I**2, I**3**I, 12/I/3, 6-I-3, .TRUE. .OR. I.EQ.2 .AND. .NOT. I.GT.1
     END`,
  );
  prints(
    'truncate a quotient toward zero, and wrap at 16 bits',
    '3 -3 -3 -1 -32768 -25536 0 -1',
    `READ *, I, J, K
     PRINT *, I/J, -I/J, (-I)/2, MOD(-I,J), K+1, 200*(J*100), J**(-1), (-1)**I
     END`,
    { keys: '7 2 32767\n' },
  );
  prints(
    'convert each operand of mixed mode only when it meets a wider one',
    '3.0 3.5 3 0.333333254 0.333333333',
    `DOUBLE PRECISION D, E
     I = 7
     K = I/2.0
     D = 1.0/3
     E = 1D0/3
     PRINT 1, I/2*1.0, 1.0*I/2, K, D - 2D0**(-23), E
     1 FORMAT (2F5.1, I3, 2F13.9)
     END`,
  );
  prints(
    'compute with complex numbers',
    '-5.0 10.0 2.2 -0.4 4.0 2.0 -3.0 4.0 5.0 1.0 -2.0 0.0 2.0',
    `COMPLEX A, B
     DATA A, B /(1.0,2.0), (3.0,4.0)/
     PRINT 1, A*B, B/A, A+3, A**2, CABS(B), CONJG(A), CSQRT((-4.0,0.0))
     1 FORMAT (13F6.1)
     END`,
  );
  prints(
    'take hexadecimal, octal and text, and logical operators on integers',
    '-32768 127 8 14 6 -13 T 16706',
    `I = 12
     K = 2HAB
     PRINT *, 4Z8000, "177, I.AND.10, I.OR.10, I.XOR.10, .NOT.I, K.EQ.'AB', K
     END`,
  );
  prints(
    'have two-word integers by declaration',
    '479001600 -7 100000',
    `INTEGER*4 N, M
     N = 1
     DO 1 I = 1, 12
     1 N = N*I
     M = 1E5
     PRINT *, N, MOD(-N-7,100), M
     END`,
  );
  prints(
    'have the storage units of the standard with integer=4',
    '90000 7 9',
    `DOUBLE PRECISION D
     DIMENSION K(6)
     COMMON X, D, I, J
     EQUIVALENCE (K, X)
     I = 7
     J = 9
     N = 300
     PRINT *, N*N, K(4), K(5)
     END`,
    { options: { integer: 4 } },
  );
  prints(
    'call each intrinsic function that is compiled in line',
    '3 -2 4 9 1 7 2 2.5 -2.5 0.0 9.0 1.0 -2.0 4.0',
    `DATA I, X /-3, -2.5/
     PRINT 1, IABS(I), ISIGN(2,I), IDIM(1,I), MAX0(I,9,4), MIN0(1,4,2), MAX1(7.9,X), -IFIX(X)
     PRINT 2, ABS(X), SIGN(2.5,X), DIM(X,1.), AMAX0(9,I), AMIN0(1,2), AINT(X), AIMAG(CMPLX(X,4.))
     1 FORMAT (7I3)
     2 FORMAT (7F5.1)
     END`,
  );
  prints(
    'convert a number of any type by INT, REAL, DBLE and CMPLX',
    '7 -2 1 7.0 -2.5 1.5 7.0 1.5 7.0 0.0 1.5 4.0 -2.5 7.0',
    `DOUBLE PRECISION D
     COMPLEX C
     DATA I, D, C /7, -2.5D0, (1.5,4.0)/
     PRINT 1, INT(I), INT(D), INT(C), REAL(I), REAL(D), REAL(1.5), DBLE(I), DBLE(C), CMPLX(I), CMPLX(C), CMPLX(D,I)
     1 FORMAT (3I3, 11F5.1)
     END`,
  );
  prints(
    'use statement functions, whose dummy arguments hide other names',
    '25 100',
    `ISQ(I) = I*I
     ISUM(I,J) = ISQ(I) + ISQ(J)
     I = 100
     PRINT *, ISUM(3, ISQ(2)), I
     END`,
  );
});

describe('FORTRAN: statements', () => {
  prints(
    'have no reserved words, and no meaning in blanks',
    '1.5 3 5 4',
    `DIMENSION IF(2), FORMAT(2)
     INTEGER GO TO, READ
     DO 10 I = 1.5
     GOTO = 3
     IF(1) = 2
     IF (IF(1) .EQ. 2) IF(2) = 5
     FORMAT(1) = 4.0
     R E A D = FORMAT(1)
     PRINT 1, DO10I, G OTO, IF(2), READ
     1 FORMAT (F4.1, 3I2)
     END`,
  );
  prints(
    'run a DO at least once, by any step, and up to the largest integer',
    '5 1 4 7 3 2 1 32766 32767',
    `READ *, N, K
     DO 1 I = 5, N
     1 PRINT *, I
     DO 2 I = 1, 8, K
     2 PRINT *, I
     DO 3 I = K, N, -1
     3 PRINT *, I
     DO 4 I = 32766, 32767
     4 PRINT *, I
     END`,
    { keys: '1 3\n' },
  );
  prints(
    'leave a DO for its extended range, and come back',
    '46',
    `N = 0
     DO 2 I = 1, 4
     IF (MOD(I,2) .EQ. 0) GO TO 3
     1 N = N + I
     2 CONTINUE
     PRINT *, N
     STOP
     3 DO 4 J = 1, 6
     4 N = N + I
     GO TO 1
     END`,
  );
  prints(
    'go to by an index, an ASSIGN and a sign',
    '0 1 2 3',
    `DO 5 I = 1, 4
     GO TO (1, 2, 3), I - 1
     PRINT *, 0
     GO TO 5
     1 ASSIGN 99999 TO K
     GO TO K, (5, 99999)
     99999 PRINT *, 1
     2 IF (I - 3) 5, 4, 3
     4 PRINT *, 2
     GO TO 5
     3 PRINT *, 3
     5 CONTINUE
     END`,
  );
  prints('print the text of a STOP', 'STOP 77', 'STOP 77\nEND');
  prints(
    'read and write by a format in an array, and by implied DO loops',
    '11 12 21 22 3 ABCD',
    `DIMENSION IFMT(5), M(2,2), NAME(2)
     READ (5,1) IFMT, NAME
     1 FORMAT (7A2)
     DO 2 I = 1, 2
     DO 2 J = 1, 2
     2 M(I,J) = 10*I + J
     WRITE (6,IFMT) ((M(I,J), J=1,2), I=1,2), 3
     WRITE (6,'(1X,2A2)') NAME
     END`,
    { keys: '(5I3)     ABCD\n' },
  );
  prints(
    'encode and decode, and leave by END= and ERR=',
    '12 34 BAD DONE',
    `DIMENSION IBUF(2)
     ENCODE (4,1,IBUF) 1234
     1 FORMAT (I4)
     DECODE (4,2,IBUF) I, J
     2 FORMAT (2I2)
     PRINT *, I, J
     3 READ (5,1,END=5,ERR=4) I
     GO TO 3
     4 TYPE *, 'BAD'
     GO TO 3
     5 TYPE *, 'DONE'
     END`,
    { keys: '1\n1X\n\x04' },
  );
});

describe('FORTRAN: storage and routines', () => {
  prints(
    'stores an array by columns, and overlays it by EQUIVALENCE',
    '11 21 12 22 13 23 13',
    `DIMENSION M(2,3), K(6)
     EQUIVALENCE (M, K), (L, M(1,3))
     DO 1 I = 1, 2
     DO 1 J = 1, 3
     1 M(I,J) = 10*I + J
     PRINT *, K, L
     END`,
  );
  prints(
    'shares COMMON by position, with values from BLOCK DATA',
    '1 2 3 9',
    `COMMON /A/ I, J, K // N
     CALL SET
     PRINT *, I, J, K, N
     END
     SUBROUTINE SET
     COMMON M
     M = 9
     END
     BLOCK DATA
     COMMON /A/ L(3)
     DATA L /1, 2, 3/
     END`,
  );
  prints(
    'takes repeats, implied DO loops and text in DATA',
    '7 7 7 0 4 0 5 HELLO!',
    `DIMENSION I(3), J(4), K(3)
     DATA I /3*7/, (J(N), N=2,4,2) /4, 5/, K /6HHELLO!/
     PRINT 1, I, J, K
     1 FORMAT (7I2, 1X, 3A2)
     END`,
  );
  prints(
    'passes by address, but a value in parentheses as a copy',
    '2 1 0 1',
    `DIMENSION K(2)
     DATA I, J, K /1, 1, 0, 0/
     CALL BUMP(I)
     CALL BUMP((J))
     CALL BUMP(K(I))
     PRINT *, I, J, K
     END
     SUBROUTINE BUMP(N)
     N = N + 1
     END`,
  );
  prints(
    'keeps the variables of a routine between calls',
    '1 2 3',
    `PRINT *, NEXT(0), NEXT(0), NEXT(0)
     END
     FUNCTION NEXT(IDUMMY)
     DATA N /0/
     N = N + 1
     NEXT = N
     END`,
  );
  prints(
    'shapes an adjustable array on entry',
    '4 3',
    `DIMENSION K(6)
     DATA K /1, 2, 3, 4, 5, 6/
     I = 3
     J = 2
     PRINT *, ISECND(K, I), ISECND(K, J)
     END
     FUNCTION ISECND(M, N)
     DIMENSION M(N,2)
     N = 1
     ISECND = M(1,2)
     END`,
  );
  prints(
    'passes routines, those of the library included',
    '3.0 6561.0',
    `EXTERNAL SQRT, SQUARE
     PRINT 1, TWICE(SQRT, 81.0), TWICE(SQUARE, 9.0)
     1 FORMAT (2F8.1)
     END
     FUNCTION TWICE(F, X)
     TWICE = F(F(X))
     END
     FUNCTION SQUARE(X)
     SQUARE = X*X
     END`,
  );
  prints(
    "prefers the user's routine to the library's",
    '42 43',
    `CALL PLOT(I)
     PRINT *, I, IAND(I)
     END
     SUBROUTINE PLOT(N)
     N = 42
     END
     FUNCTION IAND(N)
     IAND = N + 1
     END`,
  );
  prints(
    'has ENTRY and alternate returns',
    '5 2 12',
    `CALL BEGIN(5)
     CALL ADD(0, *1)
     CALL SHOW
     CALL ADD(7, &1)
     STOP
     1 PRINT *, 2
     CALL SHOW
     END
     SUBROUTINE BEGIN(N)
     ITOTAL = N
     RETURN
     ENTRY ADD(N, *)
     ITOTAL = ITOTAL + N
     IF (N .GT. 0) RETURN 1
     RETURN
     ENTRY SHOW
     PRINT *, ITOTAL
     END`,
  );
  prints(
    'allows routines the names of registers and instructions',
    '1 2 3',
    `INTEGER R1, SUM, HLT
     PRINT *, R1(0), SUM(0), HLT(0)
     END
     ${['R1', 'SUM', 'HLT'].map((name, at) => `INTEGER FUNCTION ${name}(N)\n${name} = ${at + 1}\nEND`).join('\n')}`,
  );
  prints(
    'lets assembly name variables and statement numbers',
    '42',
    `N = 21
     INLINE
     LDM,R2 N
     ADMM,R2 N
     BRU $10
     FINI
     N = 0
     10 PRINT *, N
     END`,
  );
  prints(
    'computes alike on a machine without floating point, multiply or divide',
    '1.41421 0.3333333333 6 700',
    `READ *, X, N
     PRINT 1, SQRT(X), 1D0/(X+1), N/16/1*N/N, N*7
     1 FORMAT (F8.5, F13.10, 2I4)
     END`,
    { keys: '2 100\n', machine: { floatingPoint: false, multiplyDivide: false } },
  );
});

describe('FORTRAN: a run-time error', () => {
  const fails = (cause, statement, surroundings = {}) =>
    it(`gives its cause, routine and line: ${statement}`, () => {
      const program = `CALL WORK(0, 0.0, 1E60)\nEND\nSUBROUTINE WORK(N, X, BIG)\nDIMENSION A(3)\n${statement}\nEND`;
      const printed = printedBy(program, surroundings);
      assert.match(printed, /^Error: .*, in WORK at line 5\n$/);
      assert.match(printed, cause);
    });
  fails(/division by zero/, 'N = 1/N');
  fails(/division by zero/, 'X = 1/X');
  fails(/overflow/, 'X = BIG*BIG');
  fails(/overflow/, 'X = BIG*BIG', { machine: { floatingPoint: false, multiplyDivide: false } });
  fails(/logarithm/, 'X = ALOG(X)');
  fails(/square root/, 'X = SQRT(X - 1)');
  fails(/too large for an INTEGER/, 'N = BIG');
  fails(/unit 9/, 'WRITE (9,*) N');
  fails(/bad integer "1X"/, "READ (5,'(I2)') N", { keys: '1X\n' });
  fails(/end of file/, 'READ *, N', { keys: '\x04' });
  fails(/GO TO/, 'GO TO N');
  fails(/subscript 0 of A is outside 1 to 3/, 'X = A(N)', { options: { checks: true } });
  fails(/subscript 4 of A is outside 1 to 3/, 'A(N+4) = 1', { options: { checks: true } });

  prints(
    'is not made of the bound 1 of a dummy array',
    '3',
    `DIMENSION K(3)
     DATA K /1, 2, 3/
     PRINT *, LAST(K, 3)
     END
     FUNCTION LAST(K, N)
     DIMENSION K(1)
     LAST = K(N)
     END`,
    { options: { checks: true } },
  );
});
