import assert from 'node:assert/strict';
import { once } from 'node:events';
import { useDebugger } from '../support/debug-client';
import { systemOf } from '../support/executive';

const EXTERNAL = `
        ORG     #2F
        DFC     HANDLER
        ORG     #100
START   SIE,7
FIRST   ABR,2,15
SECOND  ABR,3,15
        BRU     FIRST
HANDLER ABR,4,15
        CIR
        END     START`;

describe('the debugger in corners', () => {
  let client;
  useDebugger((made) => (client = made));

  const instructions = async () => Number((await client.variables('Registers')).Instructions);
  const command = (text) => client.value(text, 'repl');

  describe('in a loop that only waits', () => {
    for (const [name, source] of [
      ['one instruction', 'WAIT HOP $'],
      ['two', 'WAIT NOP\n BRU WAIT'],
    ]) {
      it(`counts every pass of ${name}`, async () => {
        await client.enter(source);
        await client.breakIf('WAIT', { hitCondition: '200' });
        await client.go('continue');
        assert.equal(await instructions(), 199 * client.lines.length);
      });
    }

    it('steps one instruction at a time, both ways', async () => {
      await client.enter('WAIT HOP $');
      for (let n = 0; n < 70; n++) await client.go('stepIn');
      assert.equal(await instructions(), 70);
      for (let n = 0; n < 40; n++) await client.go('stepBack', { granularity: 'instruction' });
      assert.equal(await instructions(), 30);
    });
  });

  it('executes the instruction on show in one step, though an interrupt comes first', async () => {
    await client.enter(EXTERNAL);
    await client.breakAt('FIRST   ABR');
    await client.go('continue');
    await command('interrupt 7');
    assert.equal(await client.go('next'), 'step: SECOND  ABR,3,15');
    await client.go('continue');
    await command('interrupt 7');
    await client.go('continue');
    assert.deepEqual([await client.number('R2'), await client.number('R4')], [2, 2]);
  });

  it('goes on after a halt at which there was an edit, when it comes there again', async () => {
    await client.enter(' NOP\n HLT first\n NOP\n HLT second');
    await client.go('continue');
    await client.edit(['Registers'], 'R2', '5');
    await client.go('reverseContinue');
    assert.deepEqual(
      [await client.go('continue'), await client.go('continue'), await client.number('R2')],
      ['halt: HLT first', 'halt: HLT second', 5],
    );
  });

  it('stops, and does not end, when master clear halts a running program', async () => {
    await client.enter(' HOP $');
    const next = Promise.race([once(client, 'stopped'), once(client, 'terminated')]);
    await client.send('continue');
    await client.send('modcomp/view/operate', { gesture: { press: 'masterClear' } });
    assert.equal((await next)[0].body?.reason, 'halt');
  });

  it('jumps to the line after a HLT', async () => {
    await client.enter(' HLT\n NOP');
    await client.go('continue');
    assert.equal(await client.go('goto', { targetId: 0x101 }), 'goto: NOP');
  });

  it('steps back from a fault at the first press, however often it was tried', async () => {
    await client.enter(' NOP\n DFC #F7F0');
    for (let n = 0; n < 3; n++) assert.equal(await client.go('continue'), 'exception: DFC #F7F0');
    assert.equal(await client.go('stepBack'), 'step: NOP');
  });

  it('hears a breakpoint set inside the macro that is being stepped over', async () => {
    await client.enter('SPIN MACRO\n NOP\n HOP $\n ENDM\n SPIN\n HLT');
    const stopped = once(client, 'stopped');
    await client.send('next');
    await client.breakAt('HOP');
    assert.equal((await stopped)[0].body.reason, 'breakpoint');
  });

  it('keeps the counts of two watches that hear the same step, in reverse', async () => {
    await client.enter(
      EXTERNAL.replace('ABR,3,15', 'SIR,7').replace('BRU     FIRST', 'TBRB,2,12 DONE\n BRU FIRST\nDONE HLT'),
    );
    const breakpoints = [
      { dataId: 'level/0/7/active', hitCondition: '3' },
      { dataId: 'level/0/7/request', hitCondition: '100' },
      { dataId: 'level/0/7/any', hitCondition: '7' },
    ];
    await client.ask('setDataBreakpoints', { breakpoints });
    // After SIE, each pass has three steps that change latches: SIR, the entry and CIR.
    const stops = [];
    for (const request of [
      'continue',
      'continue',
      'continue',
      'reverseContinue',
      'reverseContinue',
      'continue',
    ]) {
      await client.go(request);
      stops.push(await instructions());
    }
    assert.deepEqual(stops, [9, 11, 49, 11, 9, 11]);
  });

  it('steps back from the start of a task to where it was activated', async () => {
    const tasks = 'MAIN TASK 1\n DELAY 2\n ACTIVATE LATE\n EXIT\nLATE TASK 2,EX$DORMANT\n LDI,R9 7\n EXIT';
    await client.load(systemOf(tasks), { speed: 'unthrottled' });
    await client.breakAt('LDI,R9 7');
    await client.go('configurationDone');
    let line = client.lineOf('LATE TASK');
    while (line === client.lineOf('LATE TASK')) {
      assert.match(await client.go('stepBack'), /^step/);
      line = (await client.frames()).findLast(({ source }) => source?.path === client.program)?.line;
    }
    assert.equal(line, client.lineOf('ACTIVATE'));
  });

  it('names the stimulus when it changes the switches', async () => {
    await client.enter(' NOP\n BRU $-1', { attach: { stimulus: client.scratch('s', '0.001,switches,,5') } });
    await client.watch('R0');
    await client.go('continue');
    assert.equal(client.stop.text, 'R0 was changed from #0000 (0) to #0005 (5) by the stimulus.');
  });

  it('never takes an old reference for another variable', async () => {
    await client.enter(' NOP\n NOP');
    const old = await client.referenceOf(['Registers']);
    const named = await client.ask('variables', { variablesReference: old, filter: 'named' });
    // This client has not said that it takes types.
    assert.deepEqual([named.variables[0]?.name, named.variables[0]?.type], ['PR', undefined]);
    await client.go('next');
    await client.ask('evaluate', { expression: '5' });
    await assert.rejects(client.ask('variables', { variablesReference: old }), /out of date/);
  });

  it('reads names as the chosen frame does, completes them, and assigns in the console', async () => {
    await client.enter('START NOP\n.TOP BLM,8 SUB\nSUB NOP\n.TOP NOP here');
    await client.breakAt('here');
    await client.go('continue');
    const values = [];
    for (const { id } of await client.frames())
      values.push((await client.ask('evaluate', { expression: '.TOP', frameId: id })).result);
    assert.deepEqual(values, ['#0104 (260)', '#0101 (257)']);
    const { targets } = await client.ask('completions', { text: '[.T', column: 4 });
    assert.equal(targets.find(({ label }) => label === '.TOP').length, 2);
    assert.deepEqual(
      [await command('R2 = 2 == 2 ? 7 : 8'), await command('R2 == 7'), await command('R2 >= 8')],
      ['#0007 (7)', 'true', 'false'],
    );
  });

  it("gives a condition on a macro call the caller's names", async () => {
    await client.enter('BUMP MACRO N\n ABMM,15 N\n ENDM\nL BUMP M\n ADMM,3 N\n HLT\nN DFC 7\nM DFC 0');
    await client.go('next');
    await client.breakIf('L BUMP', { condition: '[N] == 7' });
    assert.equal(await client.go('reverseContinue'), 'breakpoint: L BUMP M');
  });

  it("names the other processor's RMI, and binds an expression of its labels", async () => {
    const second = client.scratch('second', 'OTHER NOP\n RMI\n NOP\n HOP $');
    await client.enter(' HOP $', { machine: { model: 'III/70' }, second });
    await client.watch('level(3).request');
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'OTHER+3' }] });
    await client.go('continue');
    assert.match(client.stop.text, /was set by RMI at #0101 OTHER\+1 on processor 2/);
    await client.go('continue');
    assert.deepEqual([client.stop.reason, client.stop.threadId], ['function breakpoint', 2]);
  });

  it('gives up a jump in time when paused, with its counts as they were', async () => {
    await client.enter(' HOP $', { attach: { stimulus: client.scratch('s', '300,halt') } });
    await client.go('continue');
    const { Time } = await client.variables('Registers');
    // Counting the idle loop's passes would take minutes.
    await client.breakIf('HOP', { hitCondition: '5' });
    await client.send('modcomp/view/goTo', { time: 0 });
    await client.go('pause');
    assert.deepEqual([client.stop.reason, (await client.variables('Registers')).Time], ['pause', Time]);
  });

  it('says why a watch could never stop, or a value is no good', async () => {
    await client.enter(' NOP');
    assert.match((await client.breakOn('trap', '6')).message, /Only levels 1, 2, 4, 5/);
    assert.match((await client.breakOn('overrun', 'device 40')).message, /no device #28/);
    assert.equal((await client.ask('dataBreakpointInfo', { name: 'R2 > 3' })).dataId, null);
    await assert.rejects(command('parity -1'), /no word -1/);
    assert.equal(await client.edit(['Registers'], 'Overflow', 'R2 == 0'), 'true');
    await assert.rejects(client.edit(['Registers'], 'Overflow', '5'), /true or false/);
  });

  it('names the argument that is malformed', async () => {
    await client.enter(' NOP');
    for (const [request, args, message] of [
      ['setBreakpoints', {}, /"source" must be an object/],
      ['setBreakpoints', { source: {}, breakpoints: [null] }, /"breakpoints\[0]" must be an object/],
      ['setFunctionBreakpoints', {}, /"breakpoints" must be a list/],
      ['setExceptionBreakpoints', { filters: 'trap' }, /"filters" must be a list/],
      ['gotoTargets', { line: 1 }, /"source" must be an object/],
      ['modcomp/view/goTo', { time: 'noon' }, /A time is a number/],
    ])
      await assert.rejects(client.send(request, args), message);
  });

  it('refuses to move once the run has ended, and restarts', async () => {
    await client.enter(' HLT');
    await client.go('continue');
    assert.equal(await client.go('continue'), 'ended');
    for (const request of ['continue', 'stepBack']) await assert.rejects(client.send(request), /has ended/);
    assert.equal(await client.go('restart'), 'entry: HLT');
  });
});
