// GETREC, PUTREC and ABORT.
import assert from 'node:assert/strict';
import { assembleSources } from '../../host/program-file';
import { cards, runProgram } from '../support/fortran';

function run(statements, units = {}, keys = '') {
  const program = assembleSources({ path: '/nowhere/test.for', text: cards(statements) }, [], { units });
  const { printed, hasFailed } = runProgram(program, { keys });
  return { printed, hasFailed };
}

describe('raw records in FORTRAN', () => {
  for (const [device, oddLength] of Object.entries({ tape: 4, disc: 3 })) {
    it(`keeps every byte of a record on a ${device}, and finds the end of the file`, () => {
      const statements = `
        DIMENSION IOUT(128), IN(128)
        DO 10 I = 1, 126
        10 IOUT(I) = -257*I
        CALL PUTREC(1, IOUT, 256, ISTAT)
        CALL PUTREC(1, IOUT, 3, ISTAT)
        REWIND 1
        DO 20 I = 1, 128
        20 IN(I) = 1
        DO 30 I = 1, 3
        CALL GETREC(1, IN, N, ISTAT)
        30 WRITE (6, 40) ISTAT, N, IN(1), IN(2), IN(126), IN(128)
        40 FORMAT (I2, I4, 4Z5)
        END`;
      assert.deepEqual(run(statements, { 1: device }), {
        printed: `1 256 FEFF FDFE 8182    0\n1   ${oddLength} FEFF FD00 8182    0\n2   0 FEFF FD00 8182    0\n`,
        hasFailed: false,
      });
    });
  }

  it('reads a typed line', () => {
    const statements = `
      DIMENSION IN(128)
      CALL GETREC(5, IN, N, ISTAT)
      WRITE (6, 10) N, IN(1)
      10 FORMAT (I2, A2)
      END`;
    assert.match(run(statements, {}, 'a,c\n').printed, /^3a,$/m);
  });

  for (const [call, cause] of [
    ['PUTREC(6, IN, 257, ISTAT)', 'a record for unit 6 must have 0 to 256 bytes'],
    ['PUTREC(6, IN, -1, ISTAT)', 'a record for unit 6 must have 0 to 256 bytes'],
    ['GETREC(9, IN, N, ISTAT)', 'no device is bound to unit 9'],
  ]) {
    it(`refuses ${call}`, () => {
      assert.deepEqual(run(`PROGRAM RAW\nDIMENSION IN(128)\nCALL ${call}\nEND`), {
        printed: `Error: ${cause}, in RAW at line 3\n`,
        hasFailed: true,
      });
    });
  }

  it('fails at ABORT, with its output finished and no message', () => {
    assert.deepEqual(run('PRINT 10\n10 FORMAT (4H BAD)\nCALL ABORT\nPRINT 10\nEND'), {
      printed: 'BAD\n',
      hasFailed: true,
    });
  });
});
