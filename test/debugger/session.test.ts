import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { useDebugger } from '../support/debug-client';
import { eventually } from '../support/eventually';

const example = (name) => fs.readFileSync(`examples/${name}.mcasm`, 'utf8');

describe('debug session', () => {
  let client;
  useDebugger((made) => (client = made));

  describe('breakpoints', () => {
    const SOURCE = '* note\nN EQU 3\nGO LDI,2 N\nLOOP SBRB,2,15 LOOP\n HLT\nT DFC 1\n END GO';

    it('move to the next instruction, or say why they cannot', async () => {
      await client.load(SOURCE);
      const set = await client.breakAt('note', 'EQU', 'SBRB', 'DFC', 'END');
      assert.deepEqual(
        set.map(({ verified, line, message }) => (verified ? line : message)),
        [3, 3, 4, 'This line is data, which is not executed.', 'No instruction follows this line.'],
      );
      const other = await client.ask('setBreakpoints', {
        source: { path: client.scratch('other', '') },
        breakpoints: [{ line: 1 }],
      });
      assert.match(other.breakpoints[0].message, /not part of the program/);
    });

    it('stop at the first instruction, and each time round a loop', async () => {
      await client.load(SOURCE);
      await client.breakAt('GO LDI', 'SBRB');
      assert.equal(await client.go('configurationDone'), 'breakpoint: GO LDI,2 N');
      for (const left of ['#0003 (3)', '#0002 (2)', '#0001 (1)']) {
        assert.equal(await client.go('continue'), 'breakpoint: LOOP SBRB,2,15 LOOP');
        assert.equal(await client.value('R2'), left);
      }
      assert.equal(await client.go('continue'), 'halt: HLT');
    });

    it('bind when set before the launch, and through a link', async () => {
      client.write(SOURCE);
      fs.symlinkSync(client.program, client.scratch('link'));
      await client.initializeRequest();
      assert.equal((await client.breakAt('SBRB'))[0].verified, false);
      await client.send('configurationDone');
      const changed = once(client, 'breakpoint');
      assert.equal(
        await client.go('launch', { program: client.scratch('link') }),
        'breakpoint: LOOP SBRB,2,15 LOOP',
      );
      assert.equal((await changed)[0].body.breakpoint.verified, true);
    });

    it('take effect in a loop that is already idling', async () => {
      await client.enter(' NOP\n HOP $');
      await client.send('continue');
      const stopped = once(client, 'stopped');
      await client.breakAt('HOP');
      assert.equal((await stopped)[0].body.reason, 'breakpoint');
    });

    it('wait for a restart once the file has changed', async () => {
      await client.enter(SOURCE);
      client.write(SOURCE.replace('LOOP S', ' LDI,2 9\nLOOP S'));
      assert.match((await client.breakAt('SBRB'))[0].message, /changed since the launch/);
      assert.equal(await client.go('restart'), 'entry: GO LDI,2 N');
      assert.equal(await client.go('continue'), 'breakpoint: LOOP SBRB,2,15 LOOP');
      assert.equal(await client.value('R2'), '#0009 (9)');
    });
  });

  describe('HLT', () => {
    it('resumes into code, and ends the run before data', async () => {
      await client.load(' HLT one\n NOP\n HLT two\n DFC 5');
      await client.breakAt('NOP');
      assert.equal(await client.go('configurationDone'), 'halt: HLT one');
      assert.equal(await client.value('PR'), '#0101 (257)');
      assert.equal(await client.go('continue'), 'breakpoint: NOP');
      assert.equal(await client.go('continue'), 'halt: HLT two');
      assert.equal(await client.go('continue'), 'ended');
    });

    it('is explained when the program has strayed', async () => {
      await client.enter(' BRU #500');
      assert.equal(await client.go('continue'), 'halt: #0500 HLT');
      assert.match(client.output.important, /#0500, which was never assembled/);
    });
  });

  it('pauses a busy loop and an idle one', async () => {
    await client.enter('L ABRB,2,15 L\n BRU L\n HOP $');
    await client.send('continue');
    await assert.rejects(client.send('next'), /running/);
    assert.match(await client.go('pause'), /^pause: .*L$/);
    await client.edit(['Registers'], 'PR', '#104');
    await client.send('continue');
    assert.equal(await client.go('pause'), 'pause: HOP $');
  });

  it('restarts a running program from the beginning', async () => {
    await client.enter('GO NOP\nL ABRB,2,15 L\n BRU L');
    await client.send('continue');
    assert.equal(await client.go('restart'), 'entry: GO NOP');
    assert.equal((await client.variables('Registers')).Instructions, '0');
  });

  it('stops on a fault with its cause and place', async () => {
    await client.enter(' SIA,4\n REX,1');
    assert.equal(await client.go('continue'), 'exception: REX,1');
    assert.match((await client.ask('exceptionInfo')).description, /Blocked trap: REX at #0101/);
    assert.match(client.output.stderr, /main\.mcasm:2: Blocked trap/);
  });

  it('runs without debugging past breakpoints to the end', async () => {
    await client.load(example('hello'), { noDebug: true, stopOnEntry: true });
    await client.breakAt('ODA');
    assert.equal(await client.go('configurationDone'), 'ended');
    assert.equal(client.output.stdout, 'HELLO, WORLD\r\n');
  });

  describe('console', () => {
    it('takes lines from the debug console', async () => {
      await client.load(example('echo'));
      await client.send('configurationDone');
      await eventually(() => assert.match(client.output.console, /listening to the keyboard/));
      await client.value('>hi', 'repl');
      assert.match(await client.go('evaluate', { expression: '>', context: 'repl' }), /^halt/);
      assert.equal(client.output.stdout, 'hi\r\n');
    });

    it('says when an attached keyboard file runs out', async () => {
      client.scratch('keys', 'hi\r');
      await client.load(example('echo'), { cwd: client.scratch(''), attach: { keyboard: 'keys' } });
      assert.match(await client.go('configurationDone'), /^exception: IDLE/);
      assert.deepEqual(
        [client.output.stdout, /input has ended/.test(client.output.stderr)],
        ['hi\r\n', true],
      );
    });

    it('keeps escape sequences from the terminal', async () => {
      await client.load(example('hello').replace('"HELLO, WORLD"', '#1B5B,"2J"'), { console: 'terminal' });
      let printed = '';
      client.on('modcomp/print', ({ body }) => (printed += body.text));
      await client.go('configurationDone');
      assert.deepEqual([printed, client.output.stdout], ['[2J\r\n', '']);
    });
  });

  describe('bad input', () => {
    it('fails the launch on source errors and lists them', async () => {
      await assert.rejects(
        client.load(' LDQ\n DFC {X}'),
        /has 2 errors. .*main\.mcasm:1: LDQ is not an operation/,
      );
      assert.match(client.output.stderr, /main\.mcasm:1:2: error: .*\n.*main\.mcasm:2:6: error: /);
    });

    it('names the launch setting or file at fault', async () => {
      await client.initializeRequest();
      const program = client.scratch('ok', ' HLT');
      for (const [settings, message] of [
        [{}, /"program" must be the path of a file, but it is missing/],
        [{ program: 5 }, /"program".*but it is 5/],
        [{ program: client.scratch('{none}') }, /Cannot read .*\{none\}: no such file/],
        [{ program: client.scratch('binary', Buffer.alloc(9)) }, /binary file/],
        [{ program, stopOnEntry: 'yes' }, /"stopOnEntry" must be true or false/],
        [{ program, switches: 70000 }, /"switches" must be a number from/],
        [{ program, attach: [] }, /"attach" must be an object/],
        [{ program, console: 'x' }, /"console" must be/],
      ]) {
        await assert.rejects(client.send('launch', settings), message);
      }
    });

    it('ends the session when a restart fails', async () => {
      await client.enter(' HLT');
      client.write(' LDQ');
      const ended = once(client, 'terminated');
      await assert.rejects(client.send('restart'), /1 error/);
      await ended;
    });

    it('answers unknown and malformed requests with errors, and carries on', async () => {
      await assert.rejects(client.send('next'), /No program is loaded/);
      await client.enter(' NOP\n HLT');
      await assert.rejects(client.send('constructor'), /does not support "constructor"/);
      await assert.rejects(client.send('setBreakpoints', { breakpoints: 5 }), /"source" must be an object/);
      await assert.rejects(client.send('variables', { variablesReference: 77 }), /out of date/);
      assert.equal(await client.go('next'), 'step: HLT');
    });
  });

  it('ends when its client goes, even while running', async () => {
    await client.enter('L ABRB,2,15 L\n BRU L');
    await client.send('continue');
    client.child.stdin.end();
    assert.deepEqual(await once(client.child, 'exit'), [0, null]);
  });
});
