import assert from 'node:assert/strict';
import fs from 'node:fs';
import { once } from 'node:events';
import { answerFromLastRun } from '../../../extension/views/last-run';
import { eventually } from '../../support/eventually';
import { NESTED } from '../../support/interrupt-programs';
import { useViews } from '../../support/view-client';

const WHOLE = { window: 'whole', pixels: 1000, choices: {} };
const example = (name) => fs.readFileSync(`examples/${name}`, 'utf8');

const PRINTS_AB = `
        LDI,R2  #8000
        OCA,R2,7
        LDI,R3  "A"
        BLM,R8  PUT
SECOND  LDI,R3  "B"
        BLM,R8  PUT
        HLT
PUT     ISA,R2,7
        TBRB,R2,8 PUT
        ODA,R3,7
DRAIN   ISA,R2,7
        TBRB,R2,8 DRAIN
        BRX,R8`;

describe('the views of a debug session', () => {
  let client;
  useViews((each) => (client = each));
  const entries = ({ spans }) => spans.flatMap(({ entry, name }) => (entry ? name : [])).sort();

  async function runToHalt(source, settings = {}) {
    await client.load(source, settings);
    await client.go('configurationDone');
  }

  describe('the panel', () => {
    const operate = (gesture) => client.view('operate', { gesture });
    const settles = (state) =>
      eventually(async () => assert.equal((await client.view('panel')).status.state, state));

    it('starts and halts the debugger with the Run switch', async () => {
      await client.initializeRequest();
      await client.send('launch', { empty: true });
      await client.go('configurationDone');
      // HOP to itself, at address 0.
      await operate({ set: 'data', value: 0xf700 });
      await operate({ press: 'enter' });
      const continued = once(client, 'continued');
      await operate({ flip: 'run' });
      await continued;
      await settles('running');
      await client.viewAndStop('operate', { gesture: { flip: 'run' } });
      await settles('halted');
      assert.equal((await client.view('panel')).lamps.run, false);
    });

    it('leaves a paused program paused when a switch is flipped, and announces the change', async () => {
      await client.enter(NESTED);
      await client.view('panel');
      const changed = once(client, 'modcomp/view/changed');
      await operate({ flip: 'data', mask: 0x8000 });
      await changed;
      const { data, status } = await client.view('panel');
      assert.deepEqual([data, status.state, status.time], [0x8000, 'paused', 0]);
    });
  });

  describe('the timeline', () => {
    it('goes back and forward to an entry, with the figures of that moment', async () => {
      await runToHalt(NESTED);
      const whole = await client.view('interrupts', WHOLE);
      const timeOf = (handler) => whole.spans.find(({ name }) => name === handler).entry.time;
      assert.match(await client.viewAndStop('goTo', { time: timeOf('HIGH') }), /HIGH +CIR/);
      const { levels, spans, extent } = await client.view('interrupts', WHOLE);
      assert.deepEqual(
        levels.slice(7, 10).map(({ count, active }) => [count, active]),
        [
          [1, true],
          [1, true],
          [0, false],
        ],
      );
      assert.deepEqual([spans, extent.now, extent.to], [whole.spans, 12_000, 21_400]);
      assert.match(await client.viewAndStop('goTo', { time: timeOf('LOW') }), /LOW +NOP/);
    });

    it('drops the future after an edit in the past', async () => {
      await runToHalt(NESTED);
      await client.viewAndStop('goTo', { time: 7200 });
      await client.view('store', { address: 0x200, reading: 'hex', text: '1' });
      assert.deepEqual(entries(await client.view('interrupts', WHOLE)), ['MID']);
    });

    it('outlives the run', async () => {
      await runToHalt(NESTED);
      const { text } = await client.view('trace');
      const last = await client.lastRun();
      const picture = answerFromLastRun(last, 'interrupts', { processor: 0, ...WHOLE });
      assert.deepEqual([entries(picture), picture.status.state], [['HIGH', 'LOW', 'MID'], 'ended']);
      assert.equal(answerFromLastRun(last, 'trace', {}).text, text);
      assert.throws(() => answerFromLastRun(last, 'goTo', { time: 0 }), /has ended/);
    });
  });

  describe('the paper', () => {
    const printed = (revision?) => client.view('printer', { drive: 'printer', revision });

    it('follows the printer back and forward, and is not sent twice', async () => {
      await client.enter(PRINTS_AB, { machine: { devices: ['printer'] } });
      await client.go('continue');
      const { content, revision } = await printed();
      assert.deepEqual([content, (await printed(revision)).content], ['AB', undefined]);
      await client.breakAt('SECOND');
      await client.go('reverseContinue');
      assert.equal((await printed(revision)).content, 'A');
      await client.go('continue');
      assert.equal((await printed()).content, 'AB');
    });

    it('has the same plot as an attached file', async () => {
      const plotter = client.scratch('plot.svg');
      await runToHalt(example('plot.mcasm'), { attach: { plotter } });
      const { plot } = await client.lastRun();
      await eventually(() => assert.equal(plot.content, fs.readFileSync(plotter, 'utf8')));
      assert.match(plot.content, /points="0 0 10 0 10 20 -20 20 /);
    });
  });

  it('chart inputs and outputs up to the present', async () => {
    await runToHalt(example('control.mcasm'), {
      attach: { stimulus: client.scratch('in.csv', example('control.csv')) },
    });
    const volts = async () =>
      (await client.view('analog', WHOLE)).signals.map(
        ({ name, present }) => `${name} ${present.toFixed(1)}`,
      );
    // The output is twice the difference of the inputs.
    assert.deepEqual(await volts(), ['Input 0 -1.3', 'Input 1 2.5', 'Output 0 -7.5']);
    await client.viewAndStop('goTo', { time: 0.12e9 });
    assert.deepEqual(await volts(), ['Input 0 2.5', 'Input 1 0.0', 'Output 0 5.0']);
  });
});
