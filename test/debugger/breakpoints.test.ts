import assert from 'node:assert/strict';
import { once } from 'node:events';
import { BUSY } from '../support/busy-program';
import { useDebugger } from '../support/debug-client';
import { driver } from '../support/driver';

const SUM = `
START   LDI,3   -4
LOOP    ADM,2   TABLE+4,3
        STM,2   TOTAL
        ABRB,3,15 LOOP
        HLT
TABLE   DFC     10,20,30,40
TOTAL   DFC     0`;

const NESTED = `
        ORG     #2D
        DFC     TICK
        ORG     #2F
        DFC     SEVEN
        ORG     #100
START   SIE,6
        SIE,7
IDLE    HOP     IDLE
OTHER   HLT
TICK    SIR,7
        LDI,2   OTHER
        STM,2   #2C
        CIR     tick
SEVEN   CIR     seven`;

describe('kinds of breakpoint', () => {
  let client;
  useDebugger((made) => (client = made));
  const next = async () => [await client.go('continue'), client.stop.text];

  for (const [hitCondition, sums] of Object.entries({
    2: [30],
    '>=3': [60, 100],
    '<2': [10],
    '% 2': [30, 100],
  })) {
    it(`stops at the passes that "${hitCondition}" names`, async () => {
      await client.enter(SUM);
      await client.breakIf('STM', { hitCondition });
      const found = [];
      while ((await client.go('continue')).startsWith('breakpoint')) found.push(await client.number('R2'));
      assert.deepEqual(found, sums);
    });
  }

  it('counts only passes whose condition holds, and logs without stopping', async () => {
    await client.enter(SUM);
    await client.breakIf('STM', {
      condition: 'R2 > 10',
      hitCondition: '>1',
      logMessage: '{R2} {R2 > 60} {NONE} {',
    });
    assert.equal(await client.go('continue'), 'halt: HLT');
    assert.match(
      client.output.console,
      /^#003C \(60\) false \{NONE is not defined.*\} \{\n#0064 \(100\) true .*\n$/,
    );
  });

  it('says what is wrong with a condition or a count', async () => {
    await client.enter(SUM);
    const refusal = async (settings) => {
      const { verified, message } = await client.breakIf('STM', settings);
      return !verified && message;
    };
    assert.match(await refusal({ condition: 'R2 >' }), /^In the condition: .*column 4/);
    assert.match(await refusal({ hitCondition: 'often' }), /^Write a hit count/);
    assert.match(await refusal({ hitCondition: '%0' }), /^Write a hit count/);
    assert.match(await refusal({ logMessage: '{R2 +}' }), /^In \{R2 \+\}/);
    await client.breakIf('STM', { condition: 'TOTL > 1' });
    assert.match((await next())[1], /condition has no value: TOTL is not defined.*TOTAL/);
  });

  it('binds labels and addresses, set before the launch or after', async () => {
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'loop' }] });
    await client.load(SUM);
    assert.match(await client.go('configurationDone'), /^function breakpoint: LOOP/);
    const names = ['LOOP+2', 'TABLE', 'NOWHERE'].map((name) => ({ name }));
    const { breakpoints } = await client.ask('setFunctionBreakpoints', { breakpoints: names });
    assert.deepEqual(
      breakpoints.map(({ verified }) => verified),
      [true, false, false],
    );
    assert.match(breakpoints[1].message, /TABLE is data/);
    assert.match(await client.go('continue'), /^function breakpoint: STM/);
    assert.deepEqual(client.stop.hitBreakpointIds, [breakpoints[0].id]);
    await client.ask('setInstructionBreakpoints', {
      breakpoints: [{ instructionReference: '0x0108', offset: -4 }],
    });
    assert.match(await client.go('continue'), /^instruction breakpoint: ABRB/);
  });

  it('tells reads from writes, on a word, a label of several words and a range', async () => {
    await client.enter(SUM);
    assert.equal(
      await client.watch(['Symbols', 'TABLE'], { accessType: 'read' }),
      '4 words from TABLE (#0109)',
    );
    assert.equal(
      (await next())[1],
      'TABLE (#0109), which holds #000A (10), was read by ADM,R2 TOTAL,R3 at #0102 LOOP.',
    );
    await client.watch('TABLE+2..TOTAL', { accessType: 'readWrite' });
    assert.match(
      (await next())[1],
      /^TOTAL .* changed from #0000 \(0\) to #000A \(10\) by STM,R2 TOTAL at #0104 LOOP\+2/,
    );
    assert.match((await next())[1], /^TOTAL/);
    assert.match((await next())[1], /^TABLE\+2 .* read/);
    await client.watch('[TABLE+3]', { accessType: 'write' });
    assert.equal((await next())[0], 'halt: HLT');
  });

  it('takes a range of bytes at an address, and keeps a watch on its label through an edit', async () => {
    await client.enter(SUM);
    const info = await client.ask('dataBreakpointInfo', { name: '0x109', asAddress: true, bytes: 6 });
    assert.equal(info.description, '3 words from TABLE (#0109)');
    await client.watch('TOTAL');
    client.write(SUM.replace('TOTAL   DFC', '        RES 3\nTOTAL   DFC'));
    await client.go('restart');
    assert.match((await next())[1], /^TOTAL \(#0110\)/);
  });

  it('stops when a register changes, but not for an edit', async () => {
    await client.enter(SUM);
    await client.watch(['Registers', 'R2']);
    await client.edit(['Registers'], 'R2', '1');
    assert.match(
      (await next())[1],
      /^R2 was changed from #0001 \(1\) to #000B \(11\) by ADM,R2 .* at #0102 LOOP\.$/,
    );
    assert.match(await client.go('reverseContinue'), /^data breakpoint: LOOP/);
  });

  it('names the DMP channel, and the entry to a level, as writers', async () => {
    const disc = client.scratch('disc', Buffer.alloc(256, 'AB'));
    await client.enter(driver({ mode: 'DMP', device: 1, channel: 1, command: 0x8800, count: 9 }), {
      attach: { disc },
    });
    await client.watch('[BUF+3]');
    assert.equal(
      (await next())[1],
      'BUF+3 (#1003) was changed from #EEEE (61166, -4370) to #4142 (16706) by DMP channel 1.',
    );
    await client.watch(['Dedicated memory', 'Interrupt linkage', '#3A I/O service return']);
    assert.match(
      (await next())[1],
      /^#003A \(Interrupt linkage: I\/O service return\) was .* by the entry to level #D/,
    );
    await client.watch('[BUF+3]');
    await client.go('reverseContinue');
    assert.deepEqual([await client.number('[BUF+3]'), await client.number('[BUF+4]')], [0x4142, 0xeeee]);
  });

  it('watches the latches of a level', async () => {
    await client.enter(NESTED);
    await client.watch(['Interrupts', '7 External']);
    const texts = [];
    for (let n = 0; n < 3; n++) texts.push((await next())[1]);
    assert.deepEqual(texts, [
      'The enable latch of level 7 (External) was set by SIE,7 at #0101 START+1.',
      'The request latch of level 7 (External) was set by SIR,7 at #0104 TICK.',
      'The active latch of level 7 (External) was set by the entry to level 7 (External).',
    ]);
    await client.go('reverseContinue');
    await client.watch(['Interrupts', '6 Real-time clock', 'request']);
    await client.go('reverseContinue');
    assert.equal(client.stop.text, 'The request latch of level 6 (Real-time clock) was set.');
  });

  it('says why a request waits, edits latches, and follows a handler that edits its return', async () => {
    await client.enter(NESTED);
    await client.breakAt('tick');
    await client.go('continue');
    assert.equal(
      (await client.variables('Interrupts'))['7 External'],
      'requested, blocked by level 6, enabled',
    );
    const why = async () => (await client.variables('Interrupts', '7 External'))['not served'];
    assert.equal(await why(), 'blocked by level 6 (Real-time clock), which is active');
    assert.deepEqual(
      (await client.frames()).map(({ name }) => name),
      ['TICK+5', 'level 6 (Real-time clock), will return to OTHER', 'IDLE'],
    );
    await client.edit(['Interrupts', '7 External'], 'enable', 'false');
    assert.equal(await why(), 'the level is disabled');
    await assert.rejects(client.edit(['Interrupts', '0 Power fail'], 'enable', '0'), /always enabled/);
    assert.equal(await client.go('next'), 'step: OTHER   HLT');
    assert.equal((await client.frames()).length, 1);
  });

  it('stops on entry to and return from chosen levels and devices', async () => {
    await client.enter(BUSY, {
      attach: { disc: { path: client.scratch('disc'), writable: true } },
      machine: { devices: ['printer'] },
      speed: 10,
    });
    await client.value('>A', 'repl');
    await client.breakOn('entry', 'device #A');
    assert.match(
      (await next()).join(' '),
      /^exception: KEY .* Entered level #C \(I\/O data\) for device #0A \(Console Teletype\), interrupting #01/,
    );
    assert.equal((await client.frames())[1].name, 'level #C (I/O data), Console Teletype');
    assert.equal((await client.ask('exceptionInfo', { threadId: 1 })).description, client.stop.text);
    await client.breakOn('return', 'device 1 if [BLOCKS] == 9');
    assert.match((await next())[1], /^CIR at #.... DISC\+4 ended level #D \(I\/O service\) for device #01/);
    assert.equal(await client.number('[BLOCKS]'), 9);
    assert.match((await client.breakOn('entry', '40')).message, /levels are 0 to 31/);
  });

  const EVENTS = [
    [
      'trap',
      ' ORG #29\n DFC H\n ORG #100\n REX,5\nH HLT',
      /^exception: REX,5 REX,5 at #0100 trapped to level 4/,
    ],
    ['overflow', ' LDI,2 #7FFF\n ADI,2 1\n HLT', /^exception: HLT Overflow in ADI,R2 #0001 at #0102\.$/],
    [
      'lost',
      ' ORG #2D\n DFC H\n ORG #100\n HOP $\nH HLT',
      /level 6 .* was lost, .* pending: the level is disabled\.$/,
    ],
    ['overrun', ' LDI,2 #8800\n OCA,2,5\nL ABRB,3,15 L\n HLT', /Device #05 \(Card reader\) overran/],
  ];
  for (const [filter, source, expected] of EVENTS) {
    it(`stops on the event "${filter}", in both directions`, async () => {
      await client.enter(source, { attach: { cards: client.scratch('deck', 'ABC\n') } });
      await client.breakOn(filter);
      assert.match((await next()).join(' '), expected);
      const { text } = client.stop;
      await client.go('stepIn');
      await client.go('reverseContinue');
      assert.equal(client.stop.text, text);
    });
  }

  it('does not take the ticks of an unused clock for lost requests', async () => {
    await client.enter('L ABRB,3,15 L\n HLT');
    await client.breakOn('lost');
    assert.equal(await client.go('continue'), 'halt: HLT');
  });

  it('holds a log point that fires for ever to a rate, and still pauses', async () => {
    await client.load('L ABR,2,15\n BRU L');
    await client.breakIf('ABR', { logMessage: 'pass {R2}' });
    await client.ask('configurationDone');
    for (let n = 0; n < 5; n++) assert.ok((await once(client, 'output'))[0].body.output.length < 2100);
    assert.match(await client.go('pause'), /^pause/);
    assert.equal(client.output.console.split('\n').length - 1, await client.number('R2'));
  });
});
