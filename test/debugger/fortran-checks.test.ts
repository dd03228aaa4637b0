import assert from 'node:assert/strict';
import { cards, OVERWRITING, useFortranDebugger } from '../support/fortran-debugging';

const ALL = ['integerOverflow', 'subscript', 'unsetVariable'];

describe("the debugger's checks of FORTRAN", () => {
  let client;
  useFortranDebugger((made) => (client = made));

  const tick = async (...filters) => (await client.ask('setExceptionBreakpoints', { filters })).breakpoints;

  /** Runs to the end, and gives each stop as its line's text and its explanation. */
  async function stopsOf(source, filters, settings = {}) {
    await client.load(cards(source), settings);
    await tick(...filters);
    const stops = [];
    for (
      let stop = await client.go('configurationDone');
      stop !== 'ended';
      stop = await client.go('continue')
    )
      stops.push(`${stop.replace('exception: ', '')} | ${client.stop.text}`);
    return stops;
  }

  it('stops at each kind of integer overflow, and the program goes on as it would have', async () => {
    const SHORT = 'but a 16-bit integer holds only -32768 to 32767.';
    const source = `INTEGER*4 LONG
ISQ(N)=N*N
I=200
J=-32768
LONG=70000
K=I*I/4
K=-J
K=J/(I-201)
K=3+IABS(J+1)
K=I**3
K=LONG
K=ISQ(I)
K=8*
     1  NEXT(I)
LONG=LONG*LONG
WRITE(6,*) K
END
FUNCTION NEXT(N)
NEXT=N*25
END`;
    assert.deepEqual(await stopsOf(source, ['integerOverflow']), [
      `K=I*I/4 | I*I is 200 * 200 = 40000, ${SHORT}`,
      `K=-J | -J is 0 - -32768 = 32768, ${SHORT}`,
      `K=J/(I-201) | J/(I-201) is -32768 / -1 = 32768, ${SHORT}`,
      `K=3+IABS(J+1) | 3+IABS(J+1) is 3 + 32767 = 32770, ${SHORT}`,
      `K=I**3 | I**3 is 200 ** 3 = 8000000, ${SHORT}`,
      `K=LONG | LONG is 70000, ${SHORT}`,
      `K=ISQ(I) | N*N is 200 * 200 = 40000, ${SHORT}`,
      `K=8* | 8*NEXT(I) is 8 * 5000 = 40000, ${SHORT}`,
      'LONG=LONG*LONG | LONG*LONG is 70000 * 70000 = 4900000000, but a 32-bit integer holds only -2147483648 to 2147483647.',
    ]);
    assert.equal(Number(client.output.stdout), 40000 - 65536);
  });

  it('stops at a subscript outside fixed, adjustable and passed bounds', async () => {
    const source = `DIMENSION A(2,3),K(4),PAD(20)
I=3
A(I,1)=0
WRITE(6,*) (K(J),J=4,5)
CALL FILL(A,2,K(3))
END
SUBROUTINE FILL(V,N,L)
DIMENSION V(N,N),L(1)
N=1
V(2,2)=1
V(1,N-1)=2
L(2)=3
L(3)=4
END`;
    assert.deepEqual(await stopsOf(source, ['subscript']), [
      'A(I,1)=0 | Subscript 1 of A is 3, but its bounds are 1 to 2.',
      'WRITE(6,*) (K(J),J=4,5) | The subscript of K is 5, but its bounds are 1 to 4.',
      'V(1,N-1)=2 | Subscript 2 of V is 0, but its bounds are 1 to 2.',
      'L(3)=4 | The subscript of L is 3, but its bounds are 1 to 2. It ends where K in MAIN does.',
    ]);
  });

  it('stops at the use of a variable, an element, COMMON or an argument that was never set', async () => {
    const source = `COMMON /C/ GIVEN,LOST
DIMENSION A(3)
A(1)=GIVEN
N=N+1
X=A(2)
CALL USE(A)
WRITE(6,*) LOST
END
SUBROUTINE USE(V)
DIMENSION V(3)
Y=V(1)+V(3)
END
BLOCK DATA
COMMON /C/ GIVEN,LOST
DATA GIVEN/0.0/
END`;
    const stops = await stopsOf(source, ['unsetVariable']);
    assert.deepEqual(
      [...new Set(stops)].map((stop) => stop.replace(' is used here, but has never been set.', '')),
      ['N=N+1 | N', 'X=A(2) | A(2)', 'Y=V(1)+V(3) | V(3), which is A(3) in MAIN,', 'WRITE(6,*) LOST | LOST'],
    );
  });

  const CORRECT = `DOUBLE PRECISION D(2)
DIMENSION K(20),L(3),TEXT(3),PAIR(2)
COMPLEX Z
EQUIVALENCE (Z,PAIR(1))
DATA K/20*0/
DO 10 I=32765,32767
   10 J=I-K(20)
N=4
IF (N.LE.3 .AND. L(N).GT.0) STOP 1
CALL SET(L,D)
ENCODE(12,20,TEXT) L
   20 FORMAT(3I4)
DECODE(12,20,TEXT) N,(K(I),I=1,N)
Z=(1.0,2.0)
M=32767+(K(1)-K(2))
WRITE(6,*) PAIR,D,M,TEXT(3).EQ.4H   3
END
SUBROUTINE SET(L,D)
DOUBLE PRECISION D(1)
DIMENSION L(1)
DO 10 I=1,3
   10 L(I)=MAX0(I,2)
D(1)=1
D(2)=D(1)
END`;
  for (const integer of [2, 4])
    it(`finds nothing in a correct program, with integer=${integer}`, async () => {
      assert.deepEqual(await stopsOf(CORRECT, ALL, { fortran: { integer } }), []);
      assert.equal(client.exitCode, 0);
    });

  it('can be ticked late, and then finds an earlier fault in reverse', async () => {
    await client.runTo(OVERWRITING, 'STOP');
    await tick('subscript');
    assert.equal(await client.go('reverseContinue'), 'exception: 20 K(I+2)=I*M+1');
    assert.equal((await client.ask('exceptionInfo', { threadId: 1 })).exceptionId, 'Subscript out of bounds');
    await tick();
    assert.equal(await client.go('continue'), 'ended');
  });

  it('knows what was set before the box was ticked, and unsets it again on the way back', async () => {
    const source = 'DIMENSION A(3000)\nDO 10 I=1,2999\n   10 A(I)=I\nX=A(2999)\nY=A(3000)\nSTOP\nEND';
    await client.runTo(cards(source), 'X=A');
    await tick('unsetVariable');
    assert.deepEqual(await client.walk('next', 'stepBack'), ['Y=A(3000)', 'X=A(2999)']);
    assert.equal(await client.value('X'), '0.0 (never set)');
    const FAULT = 'exception: Y=A(3000)';
    assert.deepEqual(await client.walk('continue', 'stepBack'), [FAULT, FAULT]);
    await client.go('reverseContinue');
    assert.equal(await client.value('A(1)'), '0.0 (never set)');
    assert.deepEqual(await client.walk('continue', 'stepBack'), [FAULT, FAULT]);
    await client.value('A(3000)=1', 'repl');
    assert.equal(await client.go('continue'), 'ended');
  });

  it('says that optimised code has no checks', async () => {
    await client.load(OVERWRITING, { fortran: { optimize: true } });
    for (const { verified, message } of await tick(...ALL))
      assert.ok(!verified && message.includes('"optimize" off'));
  });
});
