import assert from 'node:assert/strict';
import { systemOf } from '../support/executive';
import { cards, OVERWRITING, useFortranDebugger } from '../support/fortran-debugging';

const WRITE = 'WRITE(6,100) TOTAL,HALF(TOTAL)';

describe('running FORTRAN in the debugger', () => {
  let client;
  useFortranDebugger((made) => (client = made));

  /** Launches the FORTRAN with a module of assembly, which comes first. */
  async function loadWith(assembly, fortran, text) {
    client.scratch('sub földer/system.mcasm', assembly);
    const programs = [{ modules: ['system.mcasm', 'main.for'] }];
    client.scratch('sub földer/modcomp.json', JSON.stringify({ programs }));
    return client.runTo(fortran, text, { speed: 'unthrottled' });
  }

  it('stops on entry at the first statement, and steps by statement both ways', async () => {
    assert.equal(await client.enter(OVERWRITING), 'entry: LIMIT=7');
    const [outer, inner, body] = ['DO 10 I=1,2', 'DO 10 J=1,3', '10 A(I,J)=I*10+J'];
    // The body calls the library for its conversion.
    const steps = await client.walk('next', 'stepIn', 'stepIn', 'stepIn', 'next', 'next');
    assert.deepEqual(steps, [outer, inner, body, body, body, inner]);
    assert.deepEqual(await client.walk('stepBack', 'stepBack'), [body, body]);
    assert.equal(await client.value('J'), '2');
  });

  it('steps into a routine after it has its arguments, and out again', async () => {
    await client.runTo(OVERWRITING, '2,3)'.padStart(6));
    assert.deepEqual(await client.walk('stepIn'), ['TOTAL=0']);
    assert.deepEqual(await client.stack(), ['ADD:17', 'TALLY:8']);
    assert.equal(await client.value('N'), '3');
    assert.deepEqual(await client.walk('stepOut', 'stepIn', 'stepOut', 'next'), [
      WRITE,
      'HALF=X/2',
      WRITE,
      'STOP',
    ]);
  });

  it('steps back from a breakpoint through the statements that ran, and over the library', async () => {
    await client.runTo(OVERWRITING, 'STOP');
    const steps = await client.walk('stepBack', 'stepBack', 'stepBack', 'stepBack');
    assert.deepEqual(steps, ['RETURN', 'HALF=X/2', WRITE, 'RETURN']);
  });

  it('goes into the library by instruction, or if it is asked to', async () => {
    await client.runTo(OVERWRITING, 'WRITE');
    for (let step = 0; step < 5; step++) await client.go('stepIn', { granularity: 'instruction' });
    const frames = await client.frames();
    assert.deepEqual(
      frames.map(({ name, presentationHint }) => [name.replace(/\+.*/, ''), presentationHint]).slice(-2),
      [
        ['F$WFORMAT', 'subtle'],
        ['TALLY', undefined],
      ],
    );
    await client.go('next');
    assert.equal((await client.frames()).length, 2);
    await client.breakAt('WRITE');
    await client.go('restart', { arguments: { program: client.program, justMyCode: false } });
    await client.go('stepIn');
    assert.match((await client.frames())[0].name, /^F\$WFORMAT/);
  });

  it('shows a pause in the library at its statement, and steps on from there', async () => {
    await client.load(cards('READ(5,*) N\nM=N+1\nEND'));
    const listening = client.waitForEvent('output');
    await client.ask('configurationDone');
    await listening;
    assert.equal(await client.go('pause'), 'pause: READ(5,*) N');
    assert.deepEqual(await client.stack(), ['MAIN:1']);
    await client.value('>41', 'repl');
    assert.deepEqual(await client.walk('next', 'next'), ['M=N+1', 'END']);
    assert.equal(await client.value('M'), '42');
  });

  it('breaks on a routine by name, with a condition on its arguments', async () => {
    await client.enter(OVERWRITING);
    const breakpoints = [
      { name: 'add', condition: 'M.EQ.3' },
      { name: 'Half', condition: 'X .GT. 100' },
    ];
    await client.ask('setFunctionBreakpoints', { breakpoints });
    assert.equal(await client.go('continue'), 'function breakpoint: HALF=X/2');
  });

  it('keeps a breakpoint within its routine, and finds an ENTRY and an included statement', async () => {
    const included = client.scratch('sub földer/part.for', cards('N=N+1\n'));
    const source =
      "CALL TWO(K)\nSTOP\nEND\nSUBROUTINE ONE(M)\nM=1\nENTRY TWO(N)\nN=2\nINCLUDE 'part.for'\nRETURN\nEND";
    await client.enter(cards(source));
    const asked = [3, 4, 10].map((line) => ({ line }));
    const { breakpoints } = await client.ask('setBreakpoints', {
      source: { path: client.program },
      breakpoints: asked,
    });
    assert.deepEqual(
      breakpoints.map(({ line }) => line),
      [2, 5, 9],
    );
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'TWO' }] });
    await client.ask('setBreakpoints', { source: { path: included }, breakpoints: [{ line: 1 }] });
    assert.equal(await client.go('continue'), 'function breakpoint: N=2');
    assert.deepEqual(await client.variables('Arguments'), { M: '<not passed>', N: '0 (never set)' });
    await client.go('continue');
    assert.equal((await client.frames())[0].source.path, included);
  });

  it('ends the session at STOP, with all the output', async () => {
    await client.load(OVERWRITING);
    assert.equal(await client.go('configurationDone'), 'ended');
    assert.deepEqual([client.exitCode, client.output.stdout.trim()], [0, '102.00   51.00']);
  });

  const ERRORS = {
    'K=1/N': 'Integer division by zero.',
    'X=1.0/N': 'Floating division by zero.',
    'X=1E60*1E30*(N+1)': 'Floating overflow.',
    'X=SQRT(N-1.0)': /^Square root/i,
    'READ(9,*) X': /unit 9/i,
  };
  for (const [statement, explanation] of Object.entries(ERRORS))
    it(`stops at the error in ${statement}, and then ends with status 4`, async () => {
      await client.load(cards(`CALL FAIL(0)\nEND\nSUBROUTINE FAIL(N)\nL=5\n${statement}\nEND`));
      assert.equal(await client.go('configurationDone'), `exception: ${statement}`);
      const { exceptionId, description } = await client.ask('exceptionInfo', { threadId: 1 });
      assert.equal(exceptionId, 'Run-time error');
      assert[typeof explanation === 'string' ? 'equal' : 'match'](description, explanation);
      assert.deepEqual(await client.stack(), ['FAIL:5', 'MAIN:1']);
      assert.deepEqual([await client.variables('Arguments'), await client.value('L')], [{ N: '0' }, '5']);
      assert.deepEqual(await client.walk('stepBack', 'next', 'continue'), [
        statement,
        `exception: ${statement}`,
        'ended',
      ]);
      assert.equal(client.exitCode, 4);
      assert.match(client.output.stdout, /Error: .*, in FAIL at line 5/);
    });

  it('holds assembly, an interrupt and FORTRAN in one stack', async () => {
    const assembly = `        INCLUDE "definitions.mcasm"
        INT     RAISE
        EXT     SERVE
RAISE   STM,R15 LINK
        LDI,R2  HANDLER
        STM,R2  #21+2*7
        SIE,7
        SIR,7
        NOP
        BRU*    LINK
HANDLER BLM,R15 SERVE
        CIR
LINK    DFC     0`;
    await loadWith(assembly, cards('CALL RAISE\nSTOP\nEND\nSUBROUTINE SERVE\nN=1\nEND'), 'N=1');
    const stack = (await client.stack()).join(' < ');
    assert.match(stack, /^SERVE:5 < HANDLER:11 < level 7.*:0 < RAISE\+\d+:\d+ < MAIN:1$/);
    assert.deepEqual(await client.walk('next', 'next'), ['END', 'HANDLER+2']);
  });

  describe('under the executive', () => {
    const SYSTEM = systemOf(`        INCLUDE "fortran/tasks.mcasm"
TTY     FILE    DV$CONSOLE
        UNITS   TTY
        ENDUNITS
FIRST   FORTRAN ASKER,1
SECOND  FORTRAN WORKER,2`);
    const TASKS = cards(`SUBROUTINE ASKER
K=11
CALL ASK(K)
END
SUBROUTINE ASK(N)
READ(5,*) N
END
SUBROUTINE WORKER
X=0
WRITE(6,*) X
Y=1/X
END
BLOCK DATA
COMMON /SHARED/ L
DATA L/1/
END`);

    it('shows each task at its own statement, with its own variables', async () => {
      await loadWith(SYSTEM, TASKS, 'X=0');
      const { id } = (await client.ask('threads')).threads.find(({ name }) => name.startsWith('FIRST'));
      assert.deepEqual(
        (await client.stack(id)).map((row) => row.replace(/\+.*/, '')),
        ['ASK:6', 'ASKER:3', 'F$TASK'],
      );
      const [{ id: frameId }] = (await client.ask('stackTrace', { threadId: id })).stackFrames;
      assert.equal((await client.ask('evaluate', { expression: 'N+1', frameId })).result, '12');
    });

    it("steps over a task's output, and stops at its error", async () => {
      await loadWith(SYSTEM, TASKS.replace('READ(5,*) N', 'N=1'), 'X=0');
      assert.deepEqual(await client.walk('stepIn', 'stepIn', 'continue'), [
        'WRITE(6,*) X',
        'Y=1/X',
        'exception: Y=1/X',
      ]);
      assert.equal(client.stop.text, 'Floating division by zero.');
      assert.equal((await client.variables('Locals')).X, '0.0');
    });
  });
});
