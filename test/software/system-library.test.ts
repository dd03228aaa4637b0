// The shipped library as objects, and FORTRAN that is linked from objects alone.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { INTRINSICS } from '../../core/fortran/library/intrinsics';
import { LIBRARY_SUBROUTINES } from '../../core/fortran/library/subroutines';
import { externalsOf } from '../../core/media/object/module';
import { systemLibrary } from '../../host/system-library';
import { cards, linked, runProgram } from '../support/fortran';
import { bareLibrary, fortranModules, linkedOnHost } from '../support/object-linking';
import { randomProgram } from '../support/random-fortran/program';

const offeredBy = (modules) => modules.flatMap(({ offers }) => [...offers.keys()]);

/** What it prints, which must be the same from objects as from source. */
function printedBothWays(text, options = {}) {
  const fromObjects = linkedOnHost(fortranModules(text, options), bareLibrary());
  const { printed } = runProgram(fromObjects);
  assert.equal(printed, runProgram(linked(text, options)).printed);
  return { printed, warnings: fromObjects.program.diagnostics.map(({ message }) => message) };
}

describe("the system's library", function () {
  this.timeout(120_000);
  let library;
  before(() => (library = systemLibrary()));

  it('offers each name once, and every name that it uses', () => {
    const offered = offeredBy(library);
    assert.equal(new Set(offered).size, offered.length);
    assert.equal(new Set(library.map(({ name }) => name)).size, library.length);
    assert.deepEqual(
      library.flatMap((module) => [...externalsOf(module)]).filter((name) => !offered.includes(name)),
      [],
    );
  });

  it('has all but the routines that drive a device', () => {
    const offered = offeredBy(library);
    const absent = LIBRARY_SUBROUTINES.filter(({ symbol }) => !offered.includes(symbol.slice(0, 6)));
    assert.equal(
      absent.map(({ name }) => name).join(' '),
      'AIN AINW AINR AOUT DIN DOUT PLOTS PLOT FACTOR WHERE NEWPEN SYMBOL NUMBER SCALE AXIS LINE',
    );
    for (const name of ['DSQRT', 'DFLOAT', 'DFLONG', 'SCANIN', 'F$DEFI'])
      assert.ok(offered.includes(name), name);
    for (const name of ['F$TAPE', 'F$STAR', 'GETC', 'SOFTMA']) assert.ok(!offered.includes(name), name);
  });

  it('lets an extra module take the place of a shipped one', () => {
    const modules = systemLibrary([{ path: 'root.mcasm', text: ' INT SQRT\nSQRT DFC 7\n' }]);
    assert.deepEqual(
      modules.filter(({ offers }) => offers.has('SQRT')).map(({ loads }) => loads.length),
      [1],
    );
  });
});

describe('FORTRAN that is linked from objects', function () {
  this.timeout(120_000);
  it('runs an example as from source, after one search of the library', () => {
    const { printed, warnings } = printedBothWays(fs.readFileSync('examples/fortran/pendulum.mcfor', 'utf8'));
    assert.match(printed, /\d\.\d{4}/);
    assert.deepEqual(warnings, []);
  });

  it('has every intrinsic function', () => {
    const argument = { INTEGER: 'K', REAL: 'X', 'DOUBLE PRECISION': 'D', COMPLEX: 'C' };
    const calls = Array.from(INTRINSICS.values(), ({ name, takes, count }) => {
      const given = Array(count === 1 ? 1 : 2).fill(name === 'RAN' ? 'K' : argument[takes]);
      return `PRINT *, ${name}(${given.join()})`;
    });
    const head = 'DOUBLE PRECISION D\nCOMPLEX C\nCOMMON K,X,D,C\nDATA K,X,D,C/3,.5,.25D0,(1.,2.)/';
    const { printed } = printedBothWays(cards(`${head}\n${calls.join('\n')}\nEND`));
    assert.equal(printed.trimEnd().split('\n').length, calls.length, printed);
  });

  for (const options of [{ optimize: false }, { optimize: true }, { checks: true }])
    it(`runs random programs as from source, with ${JSON.stringify(options)}`, () => {
      for (const seed of ['1', '2'])
        assert.doesNotMatch(printedBothWays(randomProgram(seed).source, options).printed, /Error/);
    });

  it("leaves the library its own routines when a program's have their names", () => {
    const { printed } = printedBothWays(
      cards(`
        A = 2
        PRINT 10, POW(A, 3.0), LOG(A)
        10 FORMAT (F5.1, I5)
        END
        FUNCTION POW(X, Y)
        POW = X**Y + 1
        END
        FUNCTION LOG(X)
        LOG = 1000*ALOG(X)
        END`),
    );
    assert.equal(printed, ' 9.0  693\n');
  });

  it('is refused by its largest parts if it cannot fit in memory', () => {
    assert.throws(
      () => fortranModules(cards('COMMON A(20000)\nDIMENSION B(20000)\nB(20000) = A(20000)\nEND')),
      /has 1 error.*needs [\d,]+ words/,
    );
  });

  it('finds the routine and line of an error', () => {
    const { printed } = printedBothWays(cards('CALL ROOT(-1.)\nEND\nSUBROUTINE ROOT(X)\nX = SQRT(X)\nEND'));
    assert.match(printed, /^Error: .*, in ROOT at line 4\n$/);
  });
});
