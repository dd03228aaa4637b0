// The devices that work on paper: tape, cards, printers and plotter.
import assert from 'node:assert/strict';
import { parseDeck } from '../../../core';
import { digits, TestMachine } from '../../support/assembly';
import { codesOf, driving, io, milliseconds, POLLED_AND_INTERRUPT } from '../../support/driver';

const deck = (text) => ({ kind: 'deck', cards: parseDeck(text) });

for (const mode of POLLED_AND_INTERRUPT) {
  describe(`paper devices, ${mode}`, () => {
    it('the tape reader gives 625 frames a second', () => {
      const machine = driving(undefined, { mode, device: 0xa, command: 0x8800, count: 625 });
      machine
        .mount('reader', { kind: 'paperTape', frames: new Uint8Array(700).map((_, n) => 254 + n) })
        .runToHalt();
      assert.equal(machine.words('BUF', 3), '00FE 00FF 0000');
      assert.equal(Math.floor(machine.time / 1e7), 100);
    });

    it('the tape punch takes 110 frames a second', () => {
      const machine = driving('punch', {
        mode,
        device: 9,
        command: 0x8000,
        words: new Array(11).fill(0x12ff),
      }).runToHalt();
      assert.deepEqual(
        [machine.output.written.punch, milliseconds(machine), machine.register(9)],
        ['\xff'.repeat(11), 100, 0x8080],
      );
    });

    it('the card reader translates a card in 200 ms', () => {
      const machine = driving('cards', { mode, device: 5, command: 0x8800, count: 81 })
        .mount('cards', deck('A1$\nB'))
        .runToHalt();
      assert.equal(machine.words('BUF', 4), '0041 0031 0024 0020');
      assert.deepEqual([machine.word('BUF', 79), machine.word('BUF', 80)], [0x20, 0xeeee]);
      assert.deepEqual([machine.register(9), milliseconds(machine)], [0x8080, 200]);
    });

    it('the fast card reader gives the punches of Appendix B in 60 ms', () => {
      const machine = driving(
        'cards',
        { mode, device: 5, command: 0x8c00, count: 4 },
        { cardsPerMinute: 1000 },
      );
      machine.mount('cards', deck('A0$a')).runToHalt();
      // 12-1, 0, 11-8-3 and 12-0-1
      assert.equal(machine.words('BUF', 4), '0900 0200 0442 0B00');
      assert.deepEqual([machine.register(9), milliseconds(machine)], [0x80c0, 60]);
    });

    it('the card punch makes a card in 600 ms, in each translation', () => {
      for (const [command, words, punches] of [
        [0x8200, [0xc1, 0x2f], '0900 0300 0000'],
        [0x8000, [0x00, 0x7f], '0B03 0805 0000'],
        [0x8400, [0xffff, 1], '0FFF 0001 0000'],
      ]) {
        const machine = driving('cardpunch', { mode, device: 6, command, words }).runToHalt();
        assert.deepEqual(
          machine.output.cards.map((card) => digits(card.subarray(0, 3))),
          [punches],
        );
        assert.deepEqual([machine.register(9), milliseconds(machine)], [0x8080, 600]);
      }
    });

    for (const [printer, device, lineMs] of [
      ['printer', 7, 100],
      ['slowprinter', 0xb, 400],
    ]) {
      it(`the ${printer} takes ${lineMs} ms a line`, () => {
        const machine = driving(printer, {
          mode,
          device,
          command: 0x8000,
          words: codesOf('one\r\nTWO\r___\fEND'),
        }).runToHalt();
        assert.deepEqual(
          [machine.output.written[printer], milliseconds(machine)],
          ['ONE\nTWO\r___\fEND\n', 4 * lineMs],
        );
      });
    }

    it('the plotter draws only with its pen down', () => {
      const machine = driving('plotter', {
        mode,
        device: 8,
        command: 0x8000,
        words: [0x02, 0x20, 0x06, 0x09, 0x10, 0x08],
      }).runToHalt();
      assert.deepEqual(machine.output.plotted, [
        [1, 0, false],
        [2, 1, true],
        [1, 0, true],
      ]);
      assert.equal(milliseconds(machine), 213);
    });
  });
}

describe('standard controller', () => {
  const reader = io(5);
  const cards = (source, text = 'AB') =>
    new TestMachine(`${source} HLT`, { devices: ['cards'] }).mount('cards', deck(text)).runToHalt();
  const requests = (machine) => [machine.bus.data.waiting, machine.bus.service.waiting];

  it('reports an overrun until the next command', () => {
    const overrun = reader.command('#8800') + reader.untilFree;
    assert.equal(cards(overrun).register(9), 0x40c0);
    assert.equal(cards(overrun + reader.command('#4400') + reader.status(9)).register(9), 0x40c0);
    assert.equal(cards(overrun + reader.command('#4000') + reader.status(9)).register(9), 0x80c0);
  });

  it('refuses to read from an empty hopper, with a service interrupt', () => {
    const machine = cards(reader.command('#9800') + reader.status(9), '');
    assert.deepEqual([machine.register(9), ...requests(machine)], [0x10c0, [], [5]]);
  });

  it('flags a column that has no code', () => {
    const machine = cards(reader.command('#8800') + reader.untilReady + reader.read(3), '~raw7777');
    assert.deepEqual([machine.register(3), machine.register(9) & 0xa000], [0x3f, 0x2000]);
  });

  it('interrupts on end of block, except on the console', () => {
    const both = (word) => reader.command(word) + io(0xa).command(word);
    assert.deepEqual(requests(cards(both('#6000') + both('#4800'))), [[5], []]);
    assert.deepEqual(requests(cards(both('#4000') + both('#6800'))), [[], []]);
  });

  it('changes its connections while busy', () => {
    assert.deepEqual(requests(cards(reader.command('#8800') + reader.command('#5000') + reader.untilFree)), [
      [],
      [5],
    ]);
  });

  it('is absent until fitted', () => {
    const { warnings } = new TestMachine(`${reader.command('#8800')} HLT`).runToHalt().output;
    assert.deepEqual(warnings, ['Device #05 (Card reader) is not fitted. Attach a file to it.']);
    assert.equal(new TestMachine(`${reader.status(9)} HLT`).set({ R9: 1 }).runToHalt().register(9), 0);
  });
});

describe('line printer', () => {
  const printer = io(7);
  const run = (source) =>
    new TestMachine(`${source}${printer.untilFree} HLT`, { devices: ['printer'] }).runToHalt();

  it('moves its paper by command, and shows the bottom of the form', () => {
    assert.equal(run(printer.command('#4200+60')).register(9), 0x80a0);
    const machine = run(
      printer.command('#4202') + printer.untilFree + printer.command('#8040') + printer.command('#4400'),
    );
    assert.deepEqual([machine.output.written.printer, milliseconds(machine)], ['\n\n\f', 300]);
  });

  it('starts a new line after 132 columns', () => {
    const machine = driving('printer', {
      mode: 'polled',
      device: 7,
      command: 0x8000,
      words: codesOf('X'.repeat(133)),
    });
    assert.equal(machine.runToHalt().output.written.printer, `${'X'.repeat(132)}\nX\n`);
  });
});
