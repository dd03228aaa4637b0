// Debugging a test, and profiling a launch. LDI takes 1.6 µs, and NOP, ABR and HLT 0.8.
import assert from 'node:assert/strict';
import { sourceOf } from '../support/assembly-tests';
import { useDebugger } from '../support/debug-client';

describe('a test in the debugger', () => {
  let client, results, exitCode;
  useDebugger((made) => {
    [client, results, exitCode] = [made, [], undefined];
    client.on('modcomp/testResult', ({ body }) => results.push(body));
    client.on('exited', ({ body }) => (exitCode = body.exitCode));
  });

  async function run(body, settings = {}) {
    await client.load(sourceOf(`TEST "other" | FAIL "not this" | ENDT | TEST "t" | ${body}`), {
      test: 't',
      ...settings,
    });
    return client.go('configurationDone');
  }
  const statuses = () => results.map(({ status }) => status);

  it('ends the session when it passes', async () => {
    assert.equal(await run('SWITCHES 3 | LDI,R2 3 | EXPECT R2 == R0 | ENDT'), 'ended');
    assert.deepEqual([statuses(), results[0].nanoseconds, exitCode], [['passed'], 1600, 0]);
  });

  it('stops on the false assertion, and can go on to the end', async () => {
    assert.equal(
      await run('LDI,R2 3 | EXPECT R2 == 4 | NOP | EXPECT R2 == 5 | ENDT'),
      'exception: EXPECT R2 == 4',
    );
    assert.equal((await client.frames())[0].name, 'TEST+2');
    assert.match(
      (await client.ask('exceptionInfo', { threadId: 1 })).description,
      /to be #0004 \(4\), but it is #0003/,
    );
    assert.equal(await client.go('continue'), 'ended');
    assert.deepEqual([statuses(), exitCode], [['failed'], 1]);
  });

  describe('that is written in FORTRAN', () => {
    async function launch(expected, ...breakpoints) {
      client.lines = [
        'FUNCTION HALF(X)',
        'HALF = 1.0/X',
        'END',
        'SUBROUTINE TEST IT',
        'Y = 2.0',
        `CALL EXPECT(HALF(Y), ${expected})`,
        'Y = HALF(0.0)',
        'END',
      ];
      const program = client.scratch('a.test.mcfor', client.lines.map((line) => `      ${line}\n`).join(''));
      await client.initializeRequest();
      await client.send('launch', { program, test: 'TEST IT' });
      const lines = breakpoints.map((text) => ({ line: client.lineOf(text) }));
      await client.ask('setBreakpoints', { source: { path: program }, breakpoints: lines });
      return client.go('configurationDone');
    }

    it('stops at a false assertion, with its variables', async () => {
      assert.equal(await launch('0.25'), 'exception: CALL EXPECT(HALF(Y), 0.25)');
      assert.equal((await client.variables('Locals')).Y, '2.0');
      assert.deepEqual([results[0].complaints[0].expected, results[0].complaints[0].actual], ['0.25', '0.5']);
    });

    it('steps by statement, and fails at a run-time error', async () => {
      assert.equal(await launch('0.5', 'Y = 2.0'), 'breakpoint: Y = 2.0');
      const steps = [];
      for (let count = 0; count < 4; count++) steps.push(await client.go('stepIn'));
      assert.deepEqual(
        steps,
        ['CALL EXPECT(HALF(Y), 0.5)', 'HALF = 1.0/X', 'END', 'Y = HALF(0.0)'].map((line) => `step: ${line}`),
      );
      assert.equal(await client.go('continue'), 'exception: HALF = 1.0/X');
      assert.match(results[0].complaints[0].message, /floating division by zero/);
    });
  });

  it('is judged afresh after a step back and an edit', async () => {
    await run('LDI,R2 3 | ABR,R2,15 | EXPECT R2 == 5 | ENDT');
    assert.equal(await client.go('stepBack'), 'step: ABR,R2,15');
    await client.edit(['Registers'], 'R2', '4');
    assert.equal(await client.go('continue'), 'ended');
    assert.deepEqual([statuses(), exitCode], [['failed', 'passed'], 0]);
  });

  it('fails alike on a replay, having taken its output only once', async () => {
    const body =
      'LDI,R2 #8000 | OCA,R2,#A | LDI,R3 "A" | @W ISA,R2,#A | TBRB,R2,8 W | ODA,R3,#A | PRINTS "A" | NOP | FAIL "end" | ENDT';
    assert.equal(await run(body), 'exception: FAIL "end"');
    await client.go('reverseContinue');
    assert.equal(await client.go('continue'), 'exception: FAIL "end"');
  });

  for (const [body, line, cause] of [
    ['UNTIL 1ms | EXPECT time() < 1ms | ENDT', 'EXPECT time() < 1ms', /1.0000 ms/],
    ['UNTIL HALT | HLT | EXPECT R2 | ENDT', 'EXPECT R2', /R2 is false/],
    ['NOP | HLT | ENDT', 'HLT', /before it reached ENDT/],
    ['LIMIT 1000 | @L ABRB,R2,15 L | ENDT', 'L ABRB,R2,15 L', /limit of 1000 instructions/],
    ['LDI,R2 #8C00 | OCA,R2,#A | @W HOP W | ENDT', 'W HOP W', /all its KEYS/],
  ])
    it(`stops at the end of ${body}`, async () => {
      assert.equal(await run(body), `exception: ${line}`);
      assert.match(results[0].complaints[0].message, cause);
      assert.equal(await client.go('continue'), 'ended');
      assert.deepEqual([statuses(), exitCode], [['failed'], 1]);
    });

  it('does not stop without debugging', async () => {
    assert.equal(await run('FAIL "no" | ENDT', { noDebug: true }), 'ended');
    assert.equal(exitCode, 1);
  });

  it('is refused by a name that it lacks', async () => {
    await assert.rejects(client.load(' HLT', { test: 'absent' }), /no test named "absent"/);
  });
});

describe('a profiled launch', () => {
  let client, profile;
  useDebugger((made) => {
    [client, profile] = [made, undefined];
    client.on('modcomp/profile', ({ body }) => (profile = body));
  });
  const SOURCE = sourceOf('LDI,R2 1 | NOP | HLT');
  const times = () => Object.fromEntries(profile.lines.map(({ line, nanoseconds }) => [line, nanoseconds]));

  for (const kind of [true, 'sampled'])
    it(`follows steps in both directions with ${kind}`, async () => {
      await client.enter(SOURCE, { profile: kind });
      await client.go('next');
      await client.go('next');
      assert.deepEqual(times(), { 1: 1600, 2: 800 });
      await client.go('stepBack');
      assert.deepEqual(times(), { 1: 1600 });
      await client.go('continue');
      assert.deepEqual(times(), { 1: 1600, 2: 800, 3: 800 });
    });

  for (const kind of [true, 'sampled'])
    it(`reports at the end of a run without debugging with ${kind}`, async () => {
      // The character is still being printed at the HLT, and that time is not the program's.
      await client.load(sourceOf('LDI,R2 #8000 | OCA,R2,#A | @W ISA,R3,#A | TBRB,R3,8 W | ODA,R2,#A | HLT'), {
        profile: kind,
        noDebug: true,
      });
      assert.equal(await client.go('configurationDone'), 'ended');
      assert.deepEqual(
        profile.levels.map(({ total }) => total),
        [profile.nanoseconds],
      );
      assert.equal(times()[6], 800);
    });

  /** 2,000 rounds of 65,536 SBRB, at 1.6 µs each, and then as long again in AGAIN. */
  const LONG = sourceOf(`@MAIN BLM,R8 FIRST | BLM,R8 AGAIN | HLT
    @FIRST LDI,R3 2000 | @.WAIT SBRB,R2,15 .WAIT | SBRB,R3,15 .WAIT | BRX,R8
    @AGAIN LDI,R4 2000 | @.WAIT SBRB,R2,15 .WAIT | SBRB,R4,15 .WAIT | BRX,R8`);
  const seconds = (wanted) =>
    Math.round(profile.routines.find(({ name }) => name === wanted).self / 1e10) * 10;

  it('estimates a long run from samples, and has the same figures after going back', async () => {
    await client.load(LONG, { profile: 'sampled' });
    await client.breakAt('BLM,R8 AGAIN');
    await client.go('configurationDone');
    const halfway = profile;
    assert.equal(await client.go('continue'), 'halt: HLT');
    const whole = profile;
    assert.deepEqual([seconds('FIRST'), seconds('AGAIN')], [210, 210]);
    assert.ok(whole.sampled < whole.nanoseconds / 10);
    await client.go('reverseContinue');
    assert.deepEqual(profile, halfway);
    await client.go('continue');
    assert.deepEqual(profile, whole);
  });

  it('counts all of a long run if it is to be exact', async () => {
    await client.load(LONG, { profile: true });
    await client.go('configurationDone');
    assert.deepEqual([profile.lines[0].count, profile.sampled], [2000 * 65_536, undefined]);
  });

  it('refuses any other kind', async () => {
    await assert.rejects(
      client.load(SOURCE, { profile: 'fast' }),
      /"profile" must be true, false or "sampled"/,
    );
  });
});
