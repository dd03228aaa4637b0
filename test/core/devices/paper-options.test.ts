// Printer spacing and format channels, the compressed card code, and the console's further abilities.
import assert from 'node:assert/strict';
import { parseDeck } from '../../../core';
import { CARD_CODES } from '../../../core/media/card-code';
import { cardLine } from '../../../core/media/deck';
import { TestMachine } from '../../support/assembly';
import { codesOf, driving, io, milliseconds } from '../../support/driver';

describe("the printer's paper", () => {
  const { command, write, untilReady, untilFree } = io(7);
  const line = (letter, initiate = '#8000') =>
    `${command(initiate)}${untilReady} LDI,3 ${codesOf(letter)[0]}\n${write(3)}${command('#4400')}${untilFree}`;
  const advance = (word) => command(word) + untilFree;
  const printed = (...steps) =>
    new TestMachine(`${steps.join('')} HLT`, { devices: ['printer'] }).runToHalt().output.written.printer;

  it("counts a terminate's feed as the first line of an advance", () => {
    assert.equal(printed(line('A', '#8001'), line('B', '#8001'), line('C', '#8002')), '\nA\nB\n\nC\n');
    assert.equal(printed(line('A'), advance('#4201'), advance('#4201'), line('B')), 'A\n\nB\n');
  });

  it('interrupts for an advance that the terminate has made already', () => {
    const machine = new TestMachine(`${line('A')}${advance('#5201')} HLT`, { devices: ['printer'] });
    assert.deepEqual(machine.runToHalt().bus.service.waiting, [7]);
  });

  it('skips to the next line of a format channel, or to the next page if there is none', () => {
    for (const [channel, target] of [
      [1, 1],
      [2, 2],
      [3, 3],
      [4, 30],
      [5, 15],
      [6, 10],
      [7, 60],
    ])
      assert.equal(printed(line('A'), line('B', 0x8040 + channel)), `A${'\n'.repeat(target)}B\n`);
    assert.equal(printed(line('A'), line('B', '#8040')), 'A\n\fB\n');
    assert.equal(printed(advance('#4244'), advance('#4244')), `${'\n'.repeat(30)}\f`);
  });
});

describe('compressed cards', () => {
  const settings = { cardCode: 'compressed' };
  // 12-1, 11-9, 0-8-3, 7 and a blank.
  const CODES = [0x84, 0x41, 0x2e, 0x1c, 0x00];

  it('are read as their punches', () => {
    const machine = driving('cards', { mode: 'polled', device: 5, command: 0x8800, count: 5 }, settings);
    machine.mount('cards', { kind: 'deck', cards: parseDeck('AR,7') }).runToHalt();
    assert.equal(machine.words('BUF', 5), '0084 0041 002E 001C 0000');
  });

  it('are punched from eight-bit codes, while ASCII stays ASCII', () => {
    const punched = (command, words) =>
      cardLine(
        driving('cardpunch', { mode: 'polled', device: 6, command, words }, settings).runToHalt().output
          .cards[0],
      );
    assert.deepEqual([punched(0x8000, CODES), punched(0x8200, codesOf('AR'))], ['AR,7\n', 'AR\n']);
  });

  it('have a column for every byte, and no byte for two digits', () => {
    const { codeOf, punchesOf } = CARD_CODES.compressed;
    for (let code = 0; code < 256; code++) assert.equal(codeOf(punchesOf(code)), code);
    assert.equal(codeOf(0x180), undefined);
  });
});

describe('the console', () => {
  const { command, read, untilReady } = io(10);
  const reading = (source, settings = {}) =>
    new TestMachine(`${source} HLT`, settings)
      .mount('reader', { kind: 'paperTape', frames: Uint8Array.of(1, 2, 3) })
      .runToHalt();

  it('clears a character that was ready, and no other', () => {
    const again = (initiate, wait = untilReady) =>
      reading(
        `${command('#8800')}${wait}${command('#4400')}${command(initiate)}${untilReady}${read(3)}`,
      ).register(3);
    assert.deepEqual([again('#8800'), again('#8900'), again('#8900', '')], [1, 2, 1]);
  });

  it("reads ten frames a second with the ASR-33's reader", () => {
    const source = command('#8800') + (untilReady + read(3)).repeat(3);
    assert.equal(milliseconds(reading(source, { readerSpeed: 10 })), 300);
  });
});

describe('a synchronous line', () => {
  const receive = (select, codes, settings = {}) => {
    const transfer = {
      mode: 'polled',
      device: 0x19,
      command: 0x8800,
      count: 2,
      before: io(0x18).command(select),
    };
    const machine = driving('multiplexer', transfer, settings);
    machine.expect([1e5, { kind: 'line', line: 0, codes: Uint8Array.from(codes) }]).runToHalt();
    return [machine.words('BUF', 2), milliseconds(machine)];
  };

  it('passes what follows two syncs in a row, at eight bits a character', () => {
    // Seven characters at 1200 baud.
    assert.deepEqual(receive('#0860', [1, 22, 2, 22, 22, 3, 22]), ['0003 0016', 46]);
    assert.equal(receive('#0860', [22, 22, 50, 50, 4, 5], { syncCharacter: 50 })[0], '0004 0005');
  });
});
