// Formats, list-directed I/O and ENCODE on the console. Expected text follows X3.9-1966, section 7.2.3.
import assert from 'node:assert/strict';
import {
  array,
  byte,
  complex,
  double,
  END,
  ERR,
  error,
  hollerith,
  int,
  type Item,
  logical,
  long,
  real,
  Routine,
  run,
  text,
} from './fortran-io/program';

type Case = [format: string, items: Item[], printed: string];

/** All the cases are one program, and a line of dashes ends each. */
function expectWritten(cases: Case[]) {
  const routine = new Routine();
  for (const [format, items] of cases) routine.write(format, items).write("(' --')");
  assert.deepEqual(
    run(routine).split('\n--\n').slice(0, -1),
    cases.map(([, , printed]) => printed),
  );
}

/** Reads each line with its format, and writes the items with `shown`. */
function expectRead(cases: [format: string, line: string, items: Item[], shown: string, printed: string][]) {
  const routine = new Routine();
  for (const [format, , items, shown] of cases) routine.read(format, items).write(shown, items);
  assert.deepEqual(
    run(routine, { keys: cases.map(([, line]) => `${line}\n`).join('') })
      .split('\n')
      .slice(0, -1),
    cases.map((each) => each[4]),
  );
}

describe('FORTRAN formatted output', () => {
  it('writes integers, logical values and characters', () =>
    expectWritten([
      ['(1X,3I6)', [int(0, -32768, 32767)], '     0-32768 32767'],
      ['(1X,I2,I2,I1)', [int(100, -10, -1)], '*****'],
      ['(1X,3I12)', [long(2147483647, -2147483648, 100000)], '  2147483647 -2147483648      100000'],
      ['(1X,2I4,A1,L2)', [byte(5, 255, 65, 0)], '   5  -1A F'],
      ['(1X,L1,L3,G2.1,G4.1)', [logical(1, 0, 1), int(12)], 'T  F T  12'],
      ['(1X,A1,A4,A6,A)', [...Array(4)].map(() => hollerith('WXYZ')), 'WWXYZ  WXYZWXYZ'],
      ['(1X,A,A2,A4)', [text('ONE'), text('TWO'), text('SIX')], 'ONETW SIX'],
      ['(1X,O7,Z5,Z2,Z9,O1)', [int(-1, 0xabc, 0x100), real(1), int(0)], ' 177777  ABC** 406000000'],
      ['(1X,I,I,L,F)', [int(1), long(2), logical(1), real(1.5)], '      1           2 T      1.5000000'],
    ]));

  it('writes floats', () =>
    expectWritten([
      ['(1X,F6.2,F6.2,F4.0,F4.2)', [real(3.125, -0.5, 2.5, 0)], '  3.13 -0.50  3.0.00'],
      ['(1X,F3.2,F4.2,F3.2,F1.0,F2.0)', [real(0.25, -0.25, -0.25, 0, 0.25)], '.25-.25****0.'],
      ['(1X,F5.2,F4.2,F6.1)', [real(9.999, 9.999, 0.04)], '10.00****   0.0'],
      [
        '(1X,E11.4,E10.4,E9.4,E8.4)',
        [real(-1234.5, 0.001, 0.5, 1)],
        '-0.1235E+040.1000E-02.5000E+00********',
      ],
      ['(1X,E10.3,D12.4,E10.2)', [real(0), double(1e70), real(0.999)], ' 0.000E+00  0.1000D+71  0.10E+01'],
      [
        '(1X,1PE10.3,F7.2,-1PE11.3,F6.2)',
        [real(12.5, 12.5, 12.5, 12.5)],
        ' 1.250E+01 125.00  0.013E+03  1.25',
      ],
      ['(1X,3PE11.3,-3PF6.1,E10.3)', [real(12.5, 12.5, 12.5)], '  125.0E-01   0.0**********'],
      ['(1X,3G11.3)', [real(0.5, 12.5, 999)], '  0.500       12.5       999.    '],
      ['(1X,3G11.3)', [real(0.0625, 999.75, 0)], '  0.625E-01  0.100E+04  0.000E+00'],
      ['(1X,1P2G11.3)', [real(12.5, 1234)], '   12.5      1.234E+03'],
      ['(1X,F4.1,E9.1)', [complex(1.5, -2)], ' 1.5 -0.2E+01'],
      ['(1X,F16.11)', [double(1 / 3)], '   0.33333333333'],
    ]));

  it('follows groups, slashes, tabs and reversion', () =>
    expectWritten([
      ['(1X,2(I1,2(1H-,I1)))', [int(1, 2, 3, 4, 5, 6)], '1-2-34-5-6'],
      ['(1X,2I2)', [int(1, 2, 3)], ' 1 2\n 3'],
      ['(2H A,I1,2(2H B,I1),1HC)', [int(1, 2, 3, 4, 5, 6)], 'A1 B2 B3C\nB4 B5C\nB6 B'],
      ['(1X,(1HA,I1),(1X,(I1,1HB)),I1)', [int(1, 2, 3, 4, 5)], 'A1 2B3\n4B5'],
      ['(1X,1PF5.1/(1X,F5.1))', [real(1, 2, 3)], ' 10.0\n 20.0\n 30.0'],
      ['(2H A//2H B/)', [], 'A\n\nB\n'],
      ['(2H A,I2,1HB,I2,1HC)', [int(1)], 'A 1B'],
      ['(2H A,I2,:,1HB)', [int(1)], 'A 1'],
      ["(T6,'CD',T2,'AB',3X,'E',5X)", [], 'AB  CE'],
      [` ( 1 x , 'it''s' " ""a"""1 0h)(,/'"abcd2Xi 2) junk`, [int(7)], `it's "a")(,/'"abcd   7`],
      ['()', [], ''],
      ['(1X,I1)', [array(0)], ''],
    ]));

  it('obeys carriage control, and leaves no line open', () => {
    const routine = new Routine();
    for (const format of [
      '(2H1A)',
      '(2H B)',
      '(2H+_)',
      '(2H0C)',
      '(2H1D)',
      '(2HXE,1X,$)',
      '(2H+F)',
      '(2H$G)',
    ])
      routine.write(format);
    assert.equal(run(routine), 'A\nB\r_\n\nC\n\fD\nE F\nG\n');
  });

  it('ends a line before a read, unless it is a prompt', () => {
    const routine = new Routine().write('(2H A)').read('()').write('(2H B$)').read('()').write('(2H C)');
    assert.equal(run(routine, { keys: '\n\n' }), 'A\nBC\n');
  });

  for (const [format, items, cause] of [
    ['I5', [], 'bad format at its character 1 on unit 6'],
    ['(1X,Q5)', [], 'bad format at its character 5 on unit 6'],
    ['(1X,I2', [int(1)], 'bad format at its character 7 on unit 6'],
    ['((((((((((I1))))))))))', [], 'bad format at its character 10 on unit 6'],
    ["(1X,'AB)", [], 'bad format at its character 8 on unit 6'],
    ['(1X)', [int(1)], 'the format has no field for an item on unit 6'],
    ['(F5.1)', [int(1)], "an item's type does not suit its F field on unit 6"],
    ['(I5)', [real(1)], "an item's type does not suit its I field on unit 6"],
    ['(255X,I2)', [int(1)], 'record too long for unit 6'],
  ] as Case[]) {
    it(`refuses ${format}`, () => assert.equal(run(new Routine().write(format, items)), error(cause)));
  }
});

describe('FORTRAN formatted input', () => {
  it('reads integers, logical values and characters', () =>
    expectRead([
      ['(4I3)', ' 1 -12   + 7', [int(9, 9, 9, 9)], '(1X,4I4)', '  10 -12   0   7'],
      ['(2I5)', '12 ', [int(9, 9)], '(1X,2I4)', '  12   0'],
      ['(4I5)', '1,-2 ,,4', [int(9, 9, 9, 9)], '(1X,4I3)', '  1 -2  0  4'],
      [
        '(I6,2I11)',
        '-32768-2147483648 2147483647',
        [int(0), long(0, 0)],
        '(1X,I6,2I12)',
        '-32768 -2147483648  2147483647',
      ],
      ['(3I)', ' 1 22 , 333', [int(0, 0, 0)], '(1X,3I4)', '   1  22 333'],
      ['(I2,1X,I2,T1,I1)', '12,34', [int(0, 0, 0)], '(1X,3I3)', ' 12 34  1'],
      ['(I1/I1)', '1\n2\n3\n4', [int(0, 0, 0, 0)], '(1X,4I1)', '1234'],
      ['(4L4)', '  tx.F.     .TRU', [logical(0, 1, 1, 0)], '(1X,4L1)', 'TFFT'],
      ['(A1,A6,A4)', 'Ab,cdefg', ['....', '....', '....'].map(hollerith), '(1X,3A4)', 'A   cdefg   '],
      ['(A2)', 'AB', [byte(-1)], '(1X,I3)', ' 66'],
      ['(O6,Z4,Z8)', '177777 aB 40600000', [int(0, 0), real(0)], '(1X,2I5,F4.1)', '   -1 2736 1.0'],
      ['(I3)', '19\b2\x7f3', [int(0)], '(1X,I3)', ' 13'],
    ]));

  it('reads floats', () =>
    expectRead([
      ['(4F5.2)', '  125 1.5 -.25      ', [real(9, 9, 9, 9)], '(1X,4F7.2)', '   1.25   1.50  -0.25   0.00'],
      [
        '(4E7.1)',
        '1.5E+01  15d-1  2.5+2 1.E 1 ',
        [real(0, 0, 0, 0)],
        '(1X,4E9.2)',
        ' 0.15E+02 0.15E+00 0.25E+03 0.10E+11',
      ],
      ['(2P2F6.0)', '  150.1.5E01', [real(0, 0)], '(1X,2F5.1)', '  1.5 15.0'],
      ['(2F10.3)', '2.5,7', [complex(0, 0)], '(1X,2F6.3)', ' 2.500 0.007'],
      ['(2F)', '3 -4.5e1', [real(0, 0)], '(1X,2F6.1)', '   3.0 -45.0'],
      ['(D40.0)', '000.000123456789012345678901234567890D4', [double(0)], '(1X,F13.10)', ' 1.2345678901'],
      ['(E10.0)', '1E-99', [real(1)], '(1X,F3.1)', '0.0'],
    ]));

  it("replaces a format's own text", () => {
    const format = "(3H...,'....')";
    assert.equal(run(new Routine().read(format).write(format), { keys: " ABC'D\n" }), 'ABC D \n');
  });

  for (const [format, line, variable, cause] of [
    ['(2X,I4)', '  12X4', int(0), 'bad integer "12X4" at column 3'],
    ['(I6)', ' 32768', int(0), 'too large a number " 32768" at column 1'],
    ['(I10)', '2147483648', long(0), 'too large a number "2147483648" at column 1'],
    ['(F5.0)', '1.2.3', real(0), 'bad number "1.2.3" at column 1'],
    ['(F5.0)', '1E99', real(0), 'too large a number "1E99" at column 1'],
    ['(L2)', ' Y', logical(0), 'bad logical value " Y" at column 1'],
    ['(O2)', '18', int(0), 'bad number "18" at column 1'],
    ['(Z5)', '10000', int(0), 'too large a number "10000" at column 1'],
    ['(I40)', 'X'.repeat(40), int(0), `bad integer "${'X'.repeat(29)}" at column 1`],
    ['*', '1.5', int(0), 'bad integer "1.5" at column 1'],
    ['*', '(1 2)', complex(0, 0), 'bad complex value "2)" at column 4'],
  ] as [string, string, Item, string][]) {
    it(`refuses "${line}" for ${format}`, () =>
      assert.equal(
        run(new Routine().read(format, [variable]), { keys: `${line}\n` }),
        error(`${cause} on unit 5`),
      ));
  }

  it('returns a status only where END= or ERR= asks for it', () => {
    const routine = new Routine();
    for (const options of [END + ERR, END + ERR, END, ERR, 0]) routine.read('(I1)', [int(0)], { options });
    assert.equal(
      run(routine, { keys: 'X\n\x04\n\x1a\x04\x04' }),
      `STATUS 2\nSTATUS 1\nSTATUS 1\nSTATUS 2\n${error('end of file on unit 5', 5)}`,
    );
  });
});

describe('FORTRAN list-directed I/O', () => {
  it('writes each type', () =>
    expectWritten([
      [
        '*',
        [text('N ='), int(-5), long(70000), logical(1), text('A'), text('B')],
        'N =     -5       70000 T AB',
      ],
      [
        '*',
        [real(0.1, 0, -1.5e10), double(Math.PI)],
        ' 0.100000      0.00000     -1.50000E+10  3.1415926536    ',
      ],
      ['*', [complex(1, -2)], ' ( 1.00000    ,-2.00000    )'],
      ['*', [array(12)], `${'      0'.repeat(11)}\n      0`],
      ['*', [], ''],
    ]));

  it('reads values, nulls and repeats', () =>
    expectRead([
      ['*', '1 2,3 , 4\n\n\t5 6', [int(9, 9, 9, 9, 9)], '(1X,5I2)', ' 1 2 3 4 5'],
      ['*', ',2,,4\n,5/ 6', [int(9, 9, 9, 9, 9, 9)], '(1X,6I2)', ' 9 2 9 4 5 9'],
      ['*', '2*7 2* 3*1.5E1', [int(9, 9, 9, 9), real(0, 0)], '(1X,4I2,2F5.1)', ' 7 7 9 9 15.0 15.0'],
      [
        '*',
        '2*(1,-2),,( 3 ,\n4 )',
        [complex(9, 9, 9, 9, 9, 9, 9, 9)],
        '(1X,8F4.0)',
        '  1. -2.  1. -2.  9.  9.  3.  4.',
      ],
      [
        '*',
        "T .false. 'A''B C',12",
        [logical(0, 1), hollerith('......'), real(0)],
        '(1X,2L1,A6,F4.0)',
        "TFA'B C  12.",
      ],
    ]));
});

describe('ENCODE and DECODE', () => {
  it('take records of any length from an array', () => {
    const [buffer, values] = [hollerith('............'), int(0, 0, 0)];
    const routine = new Routine()
      .inArray('F$ENCODE', 5, '(I2,T4,I1)', buffer, [int(12, 3, 45)])
      .write('(1X,A)', [buffer])
      .inArray('F$DECODE', 5, '(I3,I2/T2,I1)', buffer, [values])
      .write('(1X,3I4)', [values])
      .inArray('F$ENCODE', 3, '(I4)', buffer, [int(1)]);
    assert.equal(run(routine), `12 3 45   ..\n 120  30   5\n${error('record too long for the array', 5)}`);
  });
});
