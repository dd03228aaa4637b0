import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';

const vector = (level) => ` ORG #21+2*${level}\n DFC H\n ORG #100\n`;

describe('stepping', () => {
  let client;
  useDebugger((made) => (client = made));

  /** Takes each step in turn; the result is where each one stopped. */
  async function walk(...commands) {
    const stops = [];
    for (const command of commands) stops.push((await client.go(command)).replace('step: ', ''));
    return stops;
  }

  const NESTED = 'MAIN BLM,8 A\n HLT\nA BLM,9 B\n BRX,8\nB NOP\n BRX,9';

  it('goes in and out of nested calls, and shows them on the stack', async () => {
    await client.enter(NESTED);
    assert.deepEqual(await walk('stepIn', 'stepIn'), ['A BLM,9 B', 'B NOP']);
    assert.deepEqual(
      (await client.frames()).map(({ name, line }) => `${name}:${line}`),
      ['B:5', 'A:3', 'MAIN:1'],
    );
    assert.deepEqual(await walk('stepOut', 'stepOut'), ['BRX,8', 'HLT']);
  });

  it('stops at a breakpoint in a call that it steps over', async () => {
    await client.enter(NESTED);
    await client.breakAt('B NOP');
    assert.deepEqual(await walk('next'), ['breakpoint: B NOP']);
  });

  const CALLS = {
    'nested calls': NESTED,
    'arguments after the call': ' BLM,7 S\n DFC 1,2,3,4,5,6\n HLT\nS BRU 6,7',
    'a return that skips an error exit': ' BLM,7 S\n BRU S\n HLT\nS BRU 2,7',
    'a link kept in memory': ' BLM,8 S\n HLT\nS STM,8 L\n BRU* L\nL RES 1',
    'a link stored in the returning branch': ' BLM,8 S\n HLT\nS STM,8 X+1\nX BRU 0',
    'a jump table next to the call': ' BLM,8 S\n HLT\nS BRU T,2\nT BRX,8',
    'a REX': `${vector(4)} REX,1\n HLT\nH ABMM,15 #28\n CIR`,
  };
  for (const [name, source] of Object.entries(CALLS)) {
    it(`steps over ${name}`, async () => {
      await client.enter(source);
      assert.deepEqual(await walk('next'), ['HLT']);
    });
  }

  it('steps over a call made with BLI', async () => {
    await client.enter(' LDI,2 S\n BLI,8\n BRX,2\n HLT\nS BRX,8');
    assert.deepEqual(await walk('next', 'next', 'next'), ['BLI,8', 'BRX,2', 'HLT']);
  });

  it('steps over a recursive call to its own return', async () => {
    await client.enter(
      ' LDI,2 3\n BLM,8 F\n HLT\nF STM,8 S,2\n SBRB,2,15 DEEPER\n BRU UP\nDEEPER BLM,8 F\nUP ABR,2,15\n BRU* S,2\nS RES 4',
    );
    await walk('next', 'stepIn', 'next', 'next');
    assert.deepEqual(await walk('next'), ['UP ABR,2,15']);
    assert.equal(await client.value('R2'), '#0002 (2)');
  });

  it('steps into a REX and out again', async () => {
    await client.enter(CALLS['a REX']);
    assert.deepEqual(await walk('stepIn', 'stepOut'), ['H ABMM,15 #28', 'HLT']);
  });

  // After CAR the request stands, so the handler runs again after every instruction.
  const STORM = `${vector(7)}MAIN SIE,7\n SIR,7\n LDI,2 1\n LDI,2 2\n HLT\nH ABR,3,15\n CAR`;

  it('passes over interrupts, which still run', async () => {
    await client.enter(STORM);
    assert.deepEqual(await walk('next', 'stepIn', 'next', 'stepIn'), ['SIR,7', 'LDI,2 1', 'LDI,2 2', 'HLT']);
    assert.equal(await client.value('R3'), '#0003 (3)');
  });

  it('stops in a handler that holds a breakpoint, above the interrupted code', async () => {
    await client.enter(STORM);
    await client.breakAt('H ABR');
    assert.deepEqual(await walk('next', 'next'), ['SIR,7', 'breakpoint: H ABR,3,15']);
    assert.deepEqual(
      (await client.frames()).map(({ name }) => name),
      ['H', 'level 7 (External)', 'MAIN+2'],
    );
    assert.deepEqual(await walk('stepOut'), ['LDI,2 1']);
  });

  it('returns from one handler without falling into the next', async () => {
    await client.enter(
      ` ORG #31\n DFC LOW\n${vector(7)} SIE,7\n SIE,8\n SIR,7\n HLT\nH SIR,8\n CIR first\nLOW CIR`,
    );
    await client.breakAt('CIR first');
    assert.deepEqual(await walk('continue', 'next'), ['breakpoint: CIR first', 'HLT']);
  });

  it('passes over the clock while stepping over a long call', async () => {
    await client.enter(`${vector(6)} SIE,6\n BLM,8 S\n HLT\nS SBRB,2,15 S\n BRX,8\nH ABR,3,15\n CIR`);
    assert.deepEqual(await walk('next', 'next'), ['BLM,8 S', 'HLT']);
    // 65,536 passes of 1.6 µs are 104.9 ms, which holds 12 ticks.
    assert.equal(await client.value('R3'), '#000C (12)');
  });

  it('keeps its depth among links that are never returned through', async () => {
    await client.enter(' LDI,2 5000\nL BLM,8 M\nM SBRB,2,15 L\nN BLM,9 S\n HLT\nS BRX,9');
    await client.breakAt('N BLM');
    assert.deepEqual(await walk('continue', 'next'), ['breakpoint: N BLM,9 S', 'HLT']);
  });
});
