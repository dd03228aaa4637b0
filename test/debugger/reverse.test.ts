import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { BUSY, BUSY_PARTNER } from '../support/busy-program';
import { useDebugger } from '../support/debug-client';
import { io } from '../support/driver';
import { eventually } from '../support/eventually';

const COUNTER = `
START   LDI,2   0
LOOP    ABR,2,15
        BLM,8   KEEP
        CRMB,2  LAST,DONE,LOOP
DONE    HLT
LAST    DFC     9
COUNT   DFC     0
KEEP    STM,2   COUNT
        BRX,8`;

describe('running backward', () => {
  let client;
  useDebugger((made) => (client = made));

  async function enterBusy(settings = {}) {
    const attach = {
      disc: { path: client.scratch('disc'), writable: true },
      printer: client.scratch('pages'),
    };
    await client.enter(BUSY, { attach, speed: 'unthrottled', ...settings });
  }

  async function wholeState() {
    const { data } = await client.ask('readMemory', { memoryReference: '0x0000', count: 0x400 });
    const scopes = await Promise.all(
      ['Registers', 'Interrupts', 'Devices'].map((name) => client.variables(name)),
    );
    return { data, scopes, stack: (await client.frames()).map(({ name }) => name) };
  }

  it('undoes steps one by one, a step over a call as a whole', async () => {
    await client.enter(COUNTER);
    const states = [];
    for (const step of ['next', 'next', 'next', 'next', 'next', 'stepIn', 'stepOut']) {
      states.push(await wholeState());
      await client.go(step);
    }
    for (const state of states.reverse()) {
      assert.match(await client.go('stepBack'), /^step: /);
      assert.deepEqual(await wholeState(), state);
    }
    assert.equal(await client.go('stepBack'), 'entry: START   LDI,2   0');
    assert.match(client.output.console, /start of history: the run began here/);
  });

  it('steps back from a halt through each instruction, with the call stack', async () => {
    await client.load(COUNTER);
    await client.go('configurationDone');
    const lines = [];
    for (let n = 0; n < 4; n++) lines.push(await client.go('stepBack'));
    assert.deepEqual(lines, [
      'step: DONE    HLT',
      'step: CRMB,2  LAST,DONE,LOOP',
      'step: BRX,8',
      'step: KEEP    STM,2   COUNT',
    ]);
    assert.deepEqual(
      (await client.frames()).map(({ name }) => name),
      ['KEEP', 'LOOP+1'],
    );
    assert.equal(await client.number('[COUNT]'), 8);
    assert.equal(await client.go('continue'), 'halt: DONE    HLT');
    assert.equal(await client.go('continue'), 'ended');
  });

  it('steps back over a handler, unless it holds a breakpoint', async () => {
    await client.load(' ORG #2F\n DFC H\n ORG #100\n SIE,7\n SIR,7\n NOP after\n HLT\nH ABR,2,15\n CIR');
    await client.breakAt('after');
    await client.go('configurationDone');
    assert.equal(await client.go('stepBack'), 'step: SIR,7');
    await client.go('continue');
    await client.breakAt('ABR');
    assert.equal(await client.go('stepBack'), 'breakpoint: H ABR,2,15');
  });

  const KINDS = {
    line: () => client.breakAt('ABMM,15 TICKS', 'ABMM,15 BLOCKS'),
    conditional: () => client.breakIf('ABR,4,15', { condition: 'R4 % 700 == 0' }),
    'hit-count': () => client.breakIf('BRX,8', { hitCondition: '%900' }),
    label: () => client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'move' }] }),
    instruction: () =>
      client.ask('setInstructionBreakpoints', {
        breakpoints: [{ instructionReference: '0x0100', offset: 68 }],
      }),
    latch: () => client.watch('level(6).active'),
    entry: () => client.breakOn('entry', 'clock, device 1'),
    return: () => client.breakOn('return', '#D'),
  };
  for (const [kind, set] of Object.entries(KINDS)) {
    it(`meets ${kind} breakpoints in reverse where it met them forward`, async () => {
      await enterBusy({ machine: { model: 'III/70' }, second: client.scratch('second', BUSY_PARTNER) });
      await set();
      const stops = [];
      for (let n = 0; n < 5; n++)
        stops.push([await client.go('continue'), client.stop.text, await wholeState()]);
      for (const stop of stops.slice(0, -1).reverse())
        assert.deepEqual([await client.go('reverseContinue'), client.stop.text, await wholeState()], stop);
      assert.match(await client.go('reverseContinue'), /^entry: START/);
      assert.deepEqual([await client.go('continue'), client.stop.text, await wholeState()], stops[0]);
    });
  }

  it('finds who last wrote a word in one action, and stops on the writer', async () => {
    await client.load(COUNTER);
    await client.go('configurationDone');
    assert.equal(await client.watch(['Symbols', 'COUNT']), 'COUNT (#010B)');
    assert.equal(await client.go('reverseContinue'), 'data breakpoint: KEEP    STM,2   COUNT');
    assert.equal(
      client.stop.text,
      'COUNT (#010B) is about to be changed from #0008 (8) to #0009 (9) by STM,R2 COUNT at #010C KEEP.',
    );
    await client.go('reverseContinue');
    assert.equal(await client.number('[COUNT]'), 7);
    assert.equal(await client.go('continue'), 'data breakpoint: BRX,8');
    assert.match(client.stop.text, /was changed from #0007 \(7\) to #0008 \(8\)/);
  });

  it('keeps hit counts true through steps back, and counts backward from where one is set', async () => {
    await client.enter(COUNTER);
    await client.breakIf('ABR', { hitCondition: '3' });
    for (let n = 0; n < 5; n++) await client.go('next');
    for (let n = 0; n < 4; n++) await client.go('stepBack');
    await client.go('continue');
    assert.equal(await client.number('R2'), 2);
    await client.go('continue');
    await client.breakIf('STM', { hitCondition: '2' });
    await client.go('reverseContinue');
    assert.equal(await client.number('R2'), 8);
  });

  it('logs in reverse order on the way back, and nothing for a step back', async () => {
    await client.load(COUNTER);
    await client.go('configurationDone');
    await client.breakIf('STM', { logMessage: 'n={R2}', condition: 'R2 > 6' });
    await client.go('stepBack');
    assert.equal(client.output.console, '');
    await client.go('reverseContinue');
    assert.match(client.output.console, /^n=#0009 \(9\)\nn=#0008 \(8\)\nn=#0007 \(7\)\nThis is the start/);
  });

  it('counts right over more hits than one window holds', async () => {
    await client.enter('L ABRB,2,15 L\n HLT');
    await client.breakIf('ABRB', { hitCondition: '7' });
    await client.go('continue');
    assert.equal(await client.go('continue'), 'halt: HLT');
    await client.go('reverseContinue');
    assert.equal(await client.number('R2'), 6);
  });

  it('replays typed input, and prints nothing twice', async () => {
    await client.load(fs.readFileSync('examples/echo.mcasm', 'utf8'), { speed: 100 });
    const halted = client.go('configurationDone');
    await client.value('>AB', 'repl');
    await eventually(() => assert.equal(client.output.stdout, 'AB\r\n'));
    await client.value('>', 'repl');
    await halted;
    const end = await wholeState();
    await client.go('reverseContinue');
    assert.equal(await client.number('[LINE]'), 0);
    assert.equal(await client.go('continue'), 'halt: DONE    HLT');
    assert.deepEqual([await wholeState(), client.output.stdout], [end, 'AB\r\n']);
  });

  it("sends nothing twice on a port, and keeps a caller's bytes for the present", async () => {
    const [sender, receiver] = [io(0x18), io(0x19)];
    const echo = `${sender.command('#8000')}${receiver.command('#8800')}NEXT${receiver.untilReady}${receiver.read(3)}${sender.untilReady}${sender.write(3)} NOP sent\n BRU NEXT`;
    await client.enter(echo, { attach: { line2: 'tcp:0' } });
    const socket = net.connect(Number(/127\.0\.0\.1:(\d+)/.exec(client.output.important)[1]), '127.0.0.1');
    let answer = '';
    socket.on('data', (bytes) => (answer += bytes)).write('AB');
    await client.breakIf('NOP sent', { hitCondition: '%2' });
    await client.go('continue');
    await client.go('reverseContinue');
    socket.write('CD');
    await client.go('continue');
    assert.equal(await client.value('R3 & #FF'), '#0042 (66)');
    await client.breakAt();
    await client.ask('continue', { threadId: 1 });
    await eventually(() => assert.equal(answer, 'ABCD'));
    socket.destroy();
  });

  it('takes discs and printed pages back with the machine', async () => {
    await enterBusy();
    const files = () => ['disc', 'pages'].map((name) => fs.readFileSync(client.scratch(name), 'latin1'));
    await client.breakIf('ABMM,15 TICKS', { hitCondition: '%10' });
    await client.go('continue');
    const early = files();
    await client.go('continue');
    const late = files();
    assert.ok(early[0] !== late[0] && early[1].length < late[1].length);
    await client.go('reverseContinue');
    assert.deepEqual(files(), early);
    await client.go('continue');
    assert.deepEqual(files(), late);
  });

  it('replays an edit, and discards the future at an edit in the past', async () => {
    await client.load(COUNTER);
    await client.breakIf('CRMB', { condition: 'R2 == 2' });
    await client.go('configurationDone');
    await client.ask('setExpression', { expression: '[LAST]', value: '5' });
    await client.go('continue');
    await client.breakAt();
    await client.go('reverseContinue');
    assert.equal(await client.number('[LAST]'), 9);
    await client.go('continue');
    assert.equal(await client.number('R2'), 5);

    await client.go('reverseContinue');
    await client.edit(['Registers'], 'R7', '1');
    assert.match(client.output.console, /history after it is gone/);
    await client.go('continue');
    assert.equal(await client.number('R2'), 9);
  });

  it('gives up a search for a moment chosen on the timeline', async () => {
    await client.load('START LDI,3 -40\nL ABRB,2,15 L\n ABRB,3,15 L\n HLT');
    await client.go('configurationDone');
    await client.breakIf('ABRB,2', { condition: 'R3 == -40 && R2 == 5' });
    await client.send('reverseContinue', { threadId: 1 });
    // LDI takes 1.6 µs.
    assert.equal(await client.go('modcomp/view/goTo', { time: 1600 }), 'goto: L ABRB,2,15 L');
    assert.equal((await client.variables('Registers')).Instructions, '1');
  });

  it('pauses a long search, and goes on with it', async () => {
    await client.load('START LDI,3 -40\nL ABRB,2,15 L\n ABRB,3,15 L\n HLT');
    await client.go('configurationDone');
    await client.breakIf('ABRB,2', { condition: 'R3 == -40 && R2 == 5' });
    const stopped = once(client, 'stopped');
    await client.send('reverseContinue', { threadId: 1 });
    await assert.rejects(client.ask('setExpression', { expression: 'R2', value: '1' }), /on its way/);
    await client.send('pause', { threadId: 1 });
    assert.equal((await stopped)[0].body.reason, 'pause');
    assert.equal(await client.go('reverseContinue'), 'breakpoint: L ABRB,2,15 L');
    assert.equal((await client.variables('Registers')).Instructions, '6');
  });

  it('keeps no history without debugging', async () => {
    await client.load(' HOP $', { noDebug: true });
    await assert.rejects(client.ask('stepBack', { threadId: 1 }), /keeps no history/);
  });
});
