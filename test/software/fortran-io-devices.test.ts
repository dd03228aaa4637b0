// FORTRAN's units on the bare machine's devices and on the executive's FILEs, which must behave alike.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { useScratch } from '../support/command';
import { MARK, record as block } from '../support/media';
import {
  array,
  END,
  ERR,
  error,
  hollerith,
  int,
  long,
  real,
  Routine,
  run,
  runTasks,
} from './fortran-io/program';

const DEVICES = {
  tape: ['F$TAPE', 'DV$TAPE'],
  fasttape: ['F$FASTTAPE', 'DV$FASTTAPE'],
  disc: ['F$DISC', 'DV$DISC'],
  fixeddisc: ['F$FIXEDDISC', 'DV$FIXEDDISC'],
  cards: ['F$CARDS', 'DV$CARDS'],
  cardpunch: ['F$CPUNCH', 'DV$CARDPUNCH'],
  printer: ['F$PRINTER', 'DV$PRINTER'],
  slowprinter: ['F$SLOWPRINTER'],
  reader: ['F$READER'],
  punch: ['F$PUNCH'],
};

const machine = { strictDevices: true };
const unit = 7;
const counting = (count, from = 1) => int(...Array.from({ length: count }, (_, n) => from + n));

/** Each runs a routine with unit 7 on the device, which has the file if one is given. */
const PROVIDERS = {
  'the bare machine': (routine, device, file?) =>
    run(routine, {
      units: { [unit]: `${DEVICES[device][0]},0` },
      attach: file && { [device]: file },
      machine,
    }),
  'the executive': (routine, device, file?) =>
    runTasks([routine], {
      files: { [unit]: DEVICES[device][1] },
      attach: file && { [device]: file },
      machine,
    }),
};

for (const [provider, runOn] of Object.entries(PROVIDERS)) {
  describe(`FORTRAN's units on ${provider}`, () => {
    const scratch = useScratch();

    for (const device of ['tape', 'fasttape', 'disc', 'fixeddisc']) {
      it(`writes, reads and positions formatted records on ${device}`, () => {
        const value = int(0);
        const routine = new Routine();
        const next = () => routine.read('(I5)', [value], { unit, options: END }).write('(1X,I5)', [value]);
        routine
          .write('(I3)', [int(123, 4)], { unit })
          .write('()', [], { unit })
          .call('F$REWIND', unit);
        routine.call('F$BACKSPACE', unit);
        for (let n = 0; n < 4; n++) next();
        routine
          .call('F$BACKSPACE', unit)
          .write('(I2)', [int(55)], { unit })
          .call('F$ENDFILE', unit);
        routine.write('(I2)', [int(66)], { unit });
        for (let n = 0; n < 3; n++) routine.call('F$BACKSPACE', unit);
        for (let n = 0; n < 3; n++) next();
        routine
          .call('F$REWIND', unit)
          .write('(I1)', [int(7)], { unit })
          .call('F$BACKSPACE', unit);
        for (let n = 0; n < 2; n++) next();
        assert.deepEqual(
          runOn(routine, device, scratch(device)).trim().split(/\s+/).join(' '),
          '123 4 0 STATUS 1 0 55 STATUS 1 55 66 7 STATUS 1 7',
        );
      });
    }

    for (const device of ['tape', 'disc']) {
      it(`keeps unformatted records of any length on ${device}`, () => {
        const [most, last, pair] = [array(253), int(0, 0), real(0)];
        const routine = new Routine()
          .write(undefined, [counting(127)], { unit })
          .write(undefined, [counting(600, 1001)], { unit })
          .write(undefined, [], { unit })
          .write(undefined, [real(2.5)], { unit });
        for (let n = 0; n < 3; n++) routine.call('F$BACKSPACE', unit);
        routine
          .read(undefined, [most, last], { unit })
          .read(undefined, [], { unit })
          .read(undefined, [pair], { unit })
          .write('(1X,2I5,F4.1)', [last, pair])
          .call('F$REWIND', unit)
          .read(undefined, [array(128)], { unit, options: ERR })
          .read('(I5)', [last], { unit });
        assert.equal(
          runOn(routine, device, scratch(device)),
          ` 1254 1255 2.5\nSTATUS 2\n${error('formatted READ of an unformatted record on unit 7', 14)}`,
        );
      });

      it(`finds the records on ${device} again in the next run`, () => {
        const [file, value] = [scratch(device), int(0, 0)];
        runOn(new Routine().write('*', [int(12, 34)], { unit }), device, file);
        const routine = new Routine().read('*', [value], { unit }).write('(1X,2I3)', [value]);
        assert.equal(
          runOn(routine.read('*', [value], { unit }), device, file),
          ` 12 34\n${error('end of file on unit 7', 3)}`,
        );
      });

      it(`says that there is no ${device}`, () => {
        const routine = new Routine().write('(I1)', [int(1)], { unit });
        assert.equal(runOn(routine, device), error('the device of unit 7 is absent or not ready'));
      });
    }

    it('reads and writes unformatted records by number', () => {
      const [next, most, last] = [long(-1), array(298), int(9, 9)];
      const routine = new Routine();
      routine
        .call('F$DEFINE', unit, undefined, 50, 300, 0, routine.labelOf(next), 2)
        .write(undefined, [counting(300)], { unit, record: 50 })
        .write(undefined, [counting(300, 1001)], { unit, record: 2 })
        .write(undefined, [counting(300, 2001)], { unit, record: 1 })
        .write(undefined, [counting(3)], { unit, record: 1 });
      for (const record of [50, 2, 1])
        routine.read(undefined, [most, last], { unit, record }).write('(1X,3I5)', [last, next]);
      routine
        .call('F$FIND', unit, undefined, undefined, 17)
        .write('(1X,I5)', [next])
        .write(undefined, [array(301)], { unit, record: 3, options: ERR })
        .read(undefined, [array(301)], { unit, record: 3, options: ERR })
        .read(undefined, [last], { unit, record: 51 });
      assert.equal(
        runOn(routine, 'disc', scratch('disc')),
        `  299  300   51\n 1299 1300    3\n    0    0    2\n   17\nSTATUS 2\nSTATUS 2\n${error('there is no record 51 on unit 7', 16)}`,
      );
    });

    it('reads and writes formatted records by number', () => {
      const [next, line] = [int(0), hollerith('......')];
      const routine = new Routine();
      routine
        .call('F$DEFINE', unit, undefined, 9, 5, 1, routine.labelOf(next), 1)
        .write('(I5)', [int(11111, 22222, 32123)], { unit, record: 4 })
        .write('(I1)', [int(7)], { unit, record: 5 })
        .read('(A6/A6)', [line], { unit, record: 5 })
        .write('(1X,A6,I2)', [line, next])
        .read('(A6)', [line], { unit, record: 6 })
        .write('(1X,A6)', [line])
        .write('(I6)', [int(1)], { unit, record: 1 });
      assert.equal(
        runOn(routine, 'disc', scratch('disc')),
        `7      7\n32123 \n${error('record too long for unit 7', 8)}`,
      );
    });

    it('reads all 80 columns of a card, and ends with the deck', () => {
      const value = int(0);
      const routine = new Routine().read('(I3)', [value], { unit }).write('(1X,I3)', [value]);
      assert.equal(
        runOn(routine.read('(I3)', [value], { unit }), 'cards', scratch('deck', '12\n')),
        `120\n${error('end of file on unit 7', 3)}`,
      );
    });

    it('punches cards', () => {
      const routine = new Routine().write('(2HAB//79X,1HZ/80X,1HZ)', [], { unit });
      assert.equal(runOn(routine, 'cardpunch', scratch('deck')), error('record too long for unit 7'));
      assert.equal(fs.readFileSync(scratch('deck'), 'latin1'), `AB\n\n${' '.repeat(79)}Z\n`);
    });

    it('prints with carriage control', () => {
      const routine = new Routine().write('(2H1A/2H B/2H0C//2H1D/132X,1HE/2H F)', [], { unit });
      assert.equal(runOn(routine, 'printer', scratch('paper')), '');
      assert.equal(fs.readFileSync(scratch('paper'), 'latin1'), `A\nB\n\nC\n\n\fD\n${' '.repeat(131)}E\nF\n`);
    });

    it('refuses what a device cannot do', () => {
      const routine = new Routine()
        .read('(I1)', [int(0)], { unit, options: ERR })
        .write(undefined, [], { unit, options: ERR })
        .write('()', [], { unit, record: 1, options: ERR })
        .write('()', [], { unit: 8, options: ERR })
        .call('F$BACKSPACE', unit);
      assert.equal(
        runOn(routine, 'printer', scratch('paper')),
        'STATUS 2\n'.repeat(4) + error('the device of unit 7 cannot do this', 5),
      );
    });
  });
}

describe("FORTRAN's units that only the bare machine has", () => {
  const scratch = useScratch();
  const runOn = PROVIDERS['the bare machine'];

  it('overprints on the slow printer', () => {
    runOn(new Routine().write('(2H A/2H+_/2H B)', [], { unit }), 'slowprinter', scratch('paper'));
    assert.equal(fs.readFileSync(scratch('paper'), 'latin1'), 'A\r_\nB\n');
  });

  it('punches paper tape, and reads it with any line ends', () => {
    runOn(new Routine().write('(I2)', [int(1, 2)], { unit }), 'punch', scratch('tape'));
    assert.equal(fs.readFileSync(scratch('tape'), 'latin1'), ' 1\r\n 2\r\n');
    const values = int(9, 9, 9, 9, 9);
    const routine = new Routine().read('(I3)', [values], { unit }).write('(1X,5I2)', [values]);
    const tape = scratch('input', Buffer.from('\0\x001\r\n\n\xb3\x7f\r4\n5', 'latin1'));
    assert.equal(
      runOn(routine.read('()', [], { unit }), 'reader', tape),
      ` 1 0 3 4 5\n${error('end of file on unit 7', 3)}`,
    );
  });

  it('gives each unit its own file on a disc, whichever units the next run binds', () => {
    const attach = { disc: scratch('disc') };
    const [next, value] = [int(0), int(0)];
    const first = new Routine().write('(I1)', [int(1)], { unit: 1 });
    first.call('F$DEFINE', 2, undefined, 100, 10, 0, first.labelOf(next), 1);
    first.write(undefined, [int(2)], { unit: 2, record: 1 }).write('(I1)', [int(3)], { unit: 3 });
    run(first, { units: { 1: 'F$DISC,0', 2: 'F$DISC,0', 3: 'F$DISC,0' }, attach });
    const second = new Routine().read('(I1)', [value], { unit: 3 }).write('(1X,I1)', [value]);
    second.call('F$DEFINE', 2, undefined, 200, 10, 0, second.labelOf(next), 1);
    assert.equal(
      run(second, { units: { 2: 'F$DISC,0', 3: 'F$DISC,0' }, attach }),
      `3\n${error('DEFINE FILE needs more than the 8 sectors of unit 2', 3)}`,
    );
  });

  it("leaves another system's disc alone", () =>
    assert.equal(
      runOn(new Routine().write('()', [], { unit }), 'disc', scratch('disc', Buffer.alloc(256, 1))),
      error("the disc of unit 7 is neither blank nor FORTRAN's"),
    ));

  it('keeps the drives of a tape apart, and marks each at the end', () => {
    const attach = { tape: scratch('first'), tape1: scratch('second') };
    const routine = new Routine().write('(1HA)', [], { unit: 7 }).write('(2HBC)', [], { unit: 8 });
    run(routine, { units: { 7: 'F$TAPE,0', 8: 'F$TAPE,1' }, attach });
    assert.deepEqual(
      Object.values(attach).map((file) => fs.readFileSync(file, 'hex')),
      [block('4100') + MARK, block('4243') + MARK],
    );
  });

  it('says that a disc is full, or that DEFINE FILE is missing', () => {
    const routine = new Routine();
    routine.call('F$DEFINE', unit, undefined, 10000, 128, 0, routine.labelOf(int(0)), 1);
    assert.equal(
      runOn(routine.write(undefined, [], { unit, record: 10000 }), 'disc', scratch('full')),
      error('no room left on unit 7', 2),
    );
    assert.equal(
      runOn(new Routine().write('()', [], { unit, record: 1 }), 'disc', scratch('disc')),
      error('no DEFINE FILE has been done for unit 7'),
    );
  });

  it('says that a unit is not bound', () =>
    assert.equal(run(new Routine().call('F$REWIND', 9)), error('no device is bound to unit 9')));
});
