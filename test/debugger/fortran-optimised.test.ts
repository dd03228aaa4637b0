import assert from 'node:assert/strict';
import { cards, useFortranDebugger } from '../support/fortran-debugging';

const SUMS = cards(`COMMON /C/ KOUNT
DIMENSION A(4)
DOUBLE PRECISION TOTAL
DATA A/1.,2.,3.,4./
KOUNT=0
UNUSED=5
TOTAL=0
CALL ADD(A,4,TOTAL)
WRITE(6,*) TOTAL,KOUNT
END
SUBROUTINE ADD(V,N,SUM)
COMMON /C/ KOUNT
DIMENSION V(N)
DOUBLE PRECISION SUM
DO 10 I=1,N
SUM=SUM+V(I)
   10 KOUNT=KOUNT+I
END`);

const LOOPS = cards(`DOUBLE PRECISION D
COMMON M
DIMENSION LIST(8),B(3,3)
DATA LIST/5,3,8,1,9,2,7,4/
DO 30 I=2,8
KEY=LIST(I)
J=I-1
   10 IF (LIST(J).LE.KEY) GO TO 20
LIST(J+1)=LIST(J)
J=J-1
IF (J.GT.0) GO TO 10
   20 LIST(J+1)=KEY
   30 CONTINUE
K=J
J=77
M=K+1
D=1
DO 50 I=1,3
X=I
DO 40 J=1,3
X=X*2-J
M=M*3-I
IF (X.LT.0) D=D/3+M
   40 B(I,J)=X
KEY=I*I
   50 K=K+KEY
WRITE(6,*) LIST,B,D,K,M
END`);

const OPTIMISED = { fortran: { optimize: true } };

describe('optimised FORTRAN in the debugger', () => {
  let client;
  useFortranDebugger((made) => (client = made));

  const inFrame = async (expression, frameId) =>
    (await client.ask('evaluate', { expression, frameId })).result;

  it("shows a loop's variables from their registers, and no other name for their words", async () => {
    await client.load(SUMS, OPTIMISED);
    await client.breakIf('SUM=SUM', { condition: 'I.EQ.3' });
    await client.go('configurationDone');
    assert.deepEqual([await client.value('SUM'), await client.value('KOUNT')], ['3.0D0', '3']);
    for (const name of ['TOTAL', 'KOUNT', 'UNUSED']) assert.equal(await inFrame(name, 2), '<optimised away>');
    await assert.rejects(inFrame('TOTAL+1', 2), /TOTAL is optimised away/);
    await client.go('stepOut');
    assert.deepEqual([await client.value('TOTAL'), await client.value('KOUNT')], ['10.0D0', '10']);
  });

  it('refuses to change a value in a register, and warns after any other edit', async () => {
    await client.runTo(SUMS, 'SUM=SUM', OPTIMISED);
    await assert.rejects(client.edit(['Arguments'], 'SUM', '7'), /Optimised code holds SUM in R\d+/);
    const warning = client.waitForEvent('output');
    await client.edit(['Arguments', 'V'], 'V(4)', '40');
    assert.match((await warning).body.output, /may go on with a copy of the old value of V\(4\)/);
  });

  it('shows at each statement either what unoptimised code has there, or nothing', async () => {
    const names = ['I', 'J', 'K', 'KEY', 'M', 'X', 'D'];
    const logMessage = names.map((name) => `{${name}}`).join('|');
    await client.enter(LOOPS);
    const lines = client.lines.flatMap((text, at) =>
      text.includes('=') && !text.includes('DO ') ? at + 1 : [],
    );
    const breakpoints = lines.map((line) => ({ line, logMessage: `${line}|${logMessage}` }));
    const traceOf = async (optimize) => {
      await client.go('restart', {
        arguments: { program: client.program, stopOnEntry: true, fortran: { optimize } },
      });
      const set = await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints });
      client.output.console = '';
      await client.go('continue');
      const rows = client.output.console.replaceAll(' (never set)', '').split('\n');
      // A statement that has lost its code has its breakpoint on a later one.
      const kept = lines.filter((line, at) => set.breakpoints[at].line === line);
      return new Map(kept.map((line) => [line, rows.filter((row) => row.startsWith(`${line}|`))]));
    };
    const [plain, optimised] = [await traceOf(false), await traceOf(true)];
    const shown = new Set();
    for (const [line, rows] of optimised) {
      assert.equal(rows.length, plain.get(line).length);
      for (const [visit, row] of rows.entries()) {
        const expected = plain.get(line)[visit].split('|').slice(1);
        for (const [at, value] of row.split('|').slice(1).entries()) {
          if (value === '<optimised away>') continue;
          assert.equal(value, expected[at], `${names[at]} at line ${line}, visit ${visit}`);
          shown.add(names[at]);
        }
      }
    }
    assert.deepEqual([...shown].sort(), names.toSorted());
  });
});
