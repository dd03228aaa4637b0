import assert from 'node:assert/strict';
import { NOTICE_EVENT } from '../../debugger/custom-messages';
import { useDebugger } from '../support/debug-client';
import {
  ENDLESS_RECURSION,
  NO_CIR,
  NO_ENTRY_WORD,
  NO_HALT,
  NO_STACK,
  SOUND,
} from '../support/mistaken-programs';

describe("the debugger and a program's mistakes", () => {
  let client, notices;
  useDebugger((each) => {
    client = each;
    notices = [];
    client.on(NOTICE_EVENT, ({ body }) => notices.push(body));
  });
  const start = async (source, settings = {}) => {
    await client.load(source, { inWorkbench: true, speed: 'unthrottled', ...settings });
    return client.go('configurationDone');
  };
  const explanation = async () => (await client.ask('exceptionInfo', { threadId: 1 })).description;

  for (const [name, source, line, text] of [
    ['an empty entry word', NO_ENTRY_WORD, 'SIE,6', /level 6 \(Real-time clock\) through the entry word #2D/],
    ['a level left active', NO_CIR, 'BRU     WAIT', /has stayed active, and its requests are being lost/],
    ['code that runs off its end', NO_HALT, 'CALL    PUTINT', /ran on into the library's code/],
    ['a missing stack', NO_STACK, 'DONE    CALL    PUTINT', /R1 is #0000/],
    ['an overrun', ENDLESS_RECURSION, 'START   STACK', /stack of 160 words is full/],
    ['a return by the wrong link', ' BLM,15 R\n HLT\nR BRX,8', 'R BRX,8', /R8 holds #0000/],
  ]) {
    it(`explains ${name} at the responsible line`, async () => {
      assert.equal(await start(source), `exception: ${line}`);
      assert.match(await explanation(), text);
      assert.deepEqual([notices, client.output.important], [[], '']);
    });
  }

  it('keeps the real frames under the cause, and steps first to where the processor is', async () => {
    await start(NO_ENTRY_WORD);
    const names = (await client.frames()).map(({ name }) => name);
    assert.deepEqual(names.slice(1, 3), ['#0000 HLT', 'level 6 (Real-time clock)']);
    await client.go('next');
    assert.equal((await client.frames())[0].name, '#0000 HLT');
  });

  it('stops once, and again after going back', async () => {
    await start(NO_STACK);
    assert.equal(await client.go('continue'), 'halt: HLT');
    assert.match(await client.go('reverseContinue'), /^entry/);
    assert.equal(await client.go('continue'), 'exception: DONE    CALL    PUTINT');
  });

  it('only tells of a mistake while the filter is off', async () => {
    await client.load(NO_STACK, { speed: 'unthrottled' });
    const { breakpoints } = await client.ask('setExceptionBreakpoints', { filters: ['mistake', 'trap'] });
    assert.deepEqual(
      breakpoints.map(({ verified }) => verified),
      [true, true],
    );
    await client.ask('setExceptionBreakpoints', { filters: [] });
    assert.equal(await client.go('configurationDone'), 'halt: HLT');
    assert.match(client.output.important, /^\S+ földer.main\.mcasm:9: R1 is #0000[^\n]*\n$/);
  });

  it('gives the extension a notice in a run without debugging', async () => {
    assert.equal(await start(NO_STACK, { noDebug: true }), 'ended');
    assert.deepEqual(
      notices.map(({ place }) => place),
      [{ path: client.program, line: 8 }],
    );
  });

  it('still guards the stack while a data breakpoint is set', async () => {
    await client.enter(ENDLESS_RECURSION, { inWorkbench: true });
    await client.watch('[#500]');
    assert.equal(await client.go('continue'), 'exception: START   STACK');
  });

  it("shows a data breakpoint's stop at the line that made the change", async () => {
    await client.enter(SOUND, { inWorkbench: true, speed: 'unthrottled' });
    await client.watch('[COUNT]');
    assert.equal(await client.go('continue'), 'exception: TICK    ABMM,15 COUNT');
    assert.match(await explanation(), /COUNT \(#\w+\) was changed from #0000 \(0\) to #0001 \(1\) by ABMM/);
    assert.equal(await client.go('next'), 'goto: CIR');
    assert.equal(await client.go('reverseContinue'), 'exception: TICK    ABMM,15 COUNT');
    assert.match(await explanation(), /is about to be changed/);
  });

  it('sends one notice for absent devices, with what would supply them', async () => {
    await start(' LDI,2 #8000\n OCA,2,7\n OCA,2,5\n OCA,2,7\n HLT');
    assert.deepEqual(
      notices.map(({ devices }) => devices),
      [{ peripherals: ['printer', 'cards'], program: client.program }],
    );
  });

  it('takes attachments and switches from modcomp.json, and reads them again on a restart', async () => {
    const listing = (switches) =>
      client.scratch(
        'sub földer/modcomp.json',
        JSON.stringify({ programs: [{ modules: ['main.mcasm'], switches, attach: { printer: 'p' } }] }),
      );
    listing(5);
    await start(' LDI,2 #8000\n OCA,2,7\n HLT');
    assert.deepEqual([await client.number('R0'), notices], [5, []]);
    listing(6);
    await client.go('restart');
    assert.equal(await client.number('R0'), 6);
  });
});
