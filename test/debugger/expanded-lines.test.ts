import assert from 'node:assert/strict';
import { useDebugger } from '../support/debug-client';

describe('lines that expand to code', () => {
  let client;
  useDebugger((made) => (client = made));

  const DELAY = 'DELAY MACRO\n.L SBRB,3,15 .L\n ENDM\n';
  /** The delay is entered three times, with R4 at 3, 2 and 1. It turns often enough to be translated. */
  const THRICE = `${DELAY}GO LDI,4 3\nAGAIN LDI,3 30000\nW DELAY\n SBRB,4,15 AGAIN\n HLT`;
  /** The same, with a clock that interrupts each delay many times. */
  const INTERRUPTED = ` ORG #2D\n DFC TICK\n ORG #100\n SIE,6\n${THRICE}\nTICK CIR`;

  /** R4 and R3 at each stop, until one that is not a breakpoint's. */
  async function stops(command) {
    const seen = [];
    while (/breakpoint/.test(await client.go(command)) && seen.length < 9)
      seen.push(`${await client.number('R4')}:${await client.number('R3')}`);
    return seen;
  }

  it('steps over a macro that begins with a loop, from a breakpoint on its line', async () => {
    await client.enter(`${DELAY}GO LDI,3 500\n DELAY ; here\n NOP\n HLT`);
    await client.breakAt('here');
    await client.go('continue');
    assert.deepEqual([await client.go('next'), await client.number('R3')], ['step: NOP', 0]);
  });

  for (const [name, source] of Object.entries({ alone: THRICE, 'under interrupts': INTERRUPTED })) {
    it(`stops once for each entry, forward and backward, ${name}`, async () => {
      await client.enter(source, { speed: 'unthrottled' });
      await client.breakAt('W DELAY');
      assert.deepEqual(await stops('continue'), ['3:30000', '2:30000', '1:30000']);
      assert.deepEqual(await stops('reverseContinue'), ['1:30000', '2:30000', '3:30000']);
    });

    it(`finds only the entries in a past that ran without the breakpoint, ${name}`, async () => {
      await client.enter(source, { speed: 'unthrottled' });
      await client.go('continue');
      await client.breakAt('W DELAY');
      assert.deepEqual(await stops('reverseContinue'), ['1:30000', '2:30000', '3:30000']);
    });
  }

  it('logs and counts hits once for each entry, and does so for its label', async () => {
    await client.enter(THRICE);
    await client.breakIf('W DELAY', { logMessage: '{R4}' });
    await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'W', hitCondition: '2' }] });
    assert.deepEqual(await stops('continue'), ['2:30000']);
    assert.deepEqual(client.output.console.match(/\(\d+\)/g), ['(3)', '(2)', '(1)']);
  });

  it("still stops on each turn at the macro's own line, and shows a step back there", async () => {
    await client.enter(THRICE.replace('30000', '2'));
    await client.breakAt('.L SBRB');
    assert.deepEqual(await stops('continue'), ['3:2', '3:1', '2:2', '2:1', '1:2', '1:1']);
    await client.breakAt();
    const back = [];
    for (let n = 0; n < 5; n++) back.push(await client.go('stepBack'));
    assert.deepEqual(back.slice(2), [
      'step: .L SBRB,3,15 .L',
      'step: .L SBRB,3,15 .L',
      'step: AGAIN LDI,3 2',
    ]);
  });

  it('stops for a branch into its middle, but not for the return of a call that it makes', async () => {
    await client.enter(
      'M MACRO\n BLM,8 SUB\nMID NOP\n ENDM\nGO LDI,4 2\n M ; here\n SBRB,4,15 MID\n HLT\nSUB BRX,8',
    );
    await client.breakAt('here');
    assert.deepEqual(await stops('continue'), ['2:0', '1:0']);
  });

  it('stops before any of its code, when an ORG puts its first instruction elsewhere', async () => {
    const source =
      'M MACRO\n.H EQU $\n ORG #200\n.S LDI,3 9\n BRX,8\n ORG .H\n BLM,8 .S\n ENDM\n ORG #100\nGO LDI,4 1\n M ; here\n HLT\n END GO';
    await client.enter(source);
    await client.breakAt('here');
    assert.deepEqual(
      [await client.go('continue'), await client.number('PR')],
      ['breakpoint: M ; here', 0x102],
    );
    assert.deepEqual(await stops('continue'), []);
  });

  it('stops once before the code of a REPT or an INCLUDE', async () => {
    client.scratch('sub földer/part', 'P ABR,3,15\n SBRB,5,15 P');
    await client.enter('GO LDI,4 1\n LDI,5 3\n REPT 4\n ABR,3,15\n ENDR\n INCLUDE "part"\n HLT');
    const lines = (await client.breakAt('REPT', 'INCLUDE')).map(({ line }) => line);
    assert.deepEqual(
      [lines, await stops('continue')],
      [
        [3, 6],
        ['1:0', '1:4'],
      ],
    );
  });
});
