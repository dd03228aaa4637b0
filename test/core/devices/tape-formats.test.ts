// The magnetic tapes' densities, tracks and further commands (page C-3).
import assert from 'node:assert/strict';
import { Reel } from '../../../core';
import { digits, TestMachine } from '../../support/assembly';
import { driving, io, milliseconds } from '../../support/driver';
import { imageOf, record, tap } from '../../support/media';

const { command, status, untilFree } = io(4);
const DMP = { mode: 'DMP', device: 4, channel: 4 };
const SEVEN = { tapeTracks: 7 };

describe('a magnetic tape', () => {
  it('writes more slowly at 556 frames an inch, and after a long gap', () => {
    const timeOf = (initiate) => {
      const machine = driving('tape', { ...DMP, command: initiate, words: new Array(278).fill(1) });
      return milliseconds(machine.mount('tape', new Reel(true)).runToHalt());
    };
    // At 80 ms an inch: 0.6 + 556/800, 0.6 + 1, and 3.5 + 556/800 inches.
    assert.deepEqual([0x8000, 0x8040, 0x8200].map(timeOf), [103, 128, 335]);
  });

  it('holds 1600 bytes in an inch when phase encoded', () => {
    const transfer = { mode: 'DMP', device: 3, channel: 3, command: 0x8000, words: new Array(800).fill(1) };
    const machine = driving('fasttape', transfer, { fastTapeDensity: 1600 }).mount(
      'fasttape',
      new Reel(true),
    );
    assert.equal(milliseconds(machine.runToHalt()), Math.floor(1600 / 45));
  });

  for (const [name, bits, frames, read] of [
    ['binary with odd parity', 0, '010834', '1234'],
    ['binary with even parity', 0x0080, '414874', '1234'],
    ['interchange', 0x0400, '5234', '1234'],
  ]) {
    it(`has seven tracks in ${name}`, () => {
      const writing = driving('tape', { ...DMP, command: 0x8000 | bits, words: [0x1234] }, SEVEN);
      writing.mount('tape', new Reel(true)).runToHalt();
      assert.equal(imageOf(writing, 'tape').toString('hex'), record(frames));
      const reading = driving('tape', { ...DMP, command: 0x8800 | bits, count: 1 }, SEVEN);
      reading.mount('tape', tap(record(frames))).runToHalt();
      assert.deepEqual([reading.words('BUF', 1), reading.register(9)], [read, 0x8480]);
    });
  }

  it('reports the wrong parity and a partial word on seven tracks', () => {
    const statusFor = (frames) =>
      driving('tape', { ...DMP, command: 0x8800, count: 2 }, SEVEN)
        .mount('tape', tap(record(frames)))
        .runToHalt()
        .register(9);
    assert.equal(digits(['414874', '01083401'].map(statusFor)), '2480 8484');
  });

  it('is offline after a lockout, until a reel is mounted', () => {
    const source = `${command('#4380')}${status(8)}${command('#8800')}${untilFree} HLT\n${command('#4200')}${status(7)} HLT`;
    const machine = new TestMachine(source, { devices: ['tape'] })
      .mount('tape', tap(record('0102')))
      .runToHalt();
    machine.mount('tape', tap(record('0102'))).apply({ kind: 'start' });
    assert.equal(digits([8, 9, 7].map(machine.runToHalt().register)), '1088 1088 8490');
  });

  it('selects the unit whose rewind ends, when it scans', () => {
    const unitAfter = (select) => {
      const source = ` ORG #C4\n DFC H\n ORG #100\n${command('#4211')}${untilFree}${command('#4281')}${command(select)} SIE,#D\n HOP $\nH${status(9)} HLT`;
      const machine = new TestMachine(source, { devices: ['tape'] });
      return (
        machine
          .mount('tape', tap(''))
          .mount('tape1', tap(record('0102')))
          .runToHalt()
          .register(9) & 3
      );
    };
    assert.deepEqual(['#5300', '#5200'].map(unitAfter), [1, 0]);
  });

  it('ignores a control function while busy, connections and all, but obeys a no-op', () => {
    const requestsAfter = (word) => {
      const source = `${command('#5210')}${command(word)}${untilFree} HLT`;
      return new TestMachine(source, { devices: ['tape'] }).mount('tape', tap(record('0102'))).runToHalt().bus
        .service.waiting;
    };
    assert.deepEqual(['#4201', '#4000'].map(requestsAfter), [[4], []]);
  });
});
