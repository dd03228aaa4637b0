import assert from 'node:assert/strict';
import { KERNELS, measureKernel } from '../../benchmarks/fortran-kernels';
import { cards, compiled, linked, runProgram } from '../../support/fortran';

describe('optimised FORTRAN', () => {
  for (const name of Object.keys(KERNELS))
    it(`takes at most 1.5 times the simulated time of assembly: ${name}`, () => {
      const ratio = measureKernel(name, 'for').nanoseconds / measureKernel(name, 'mcasm').nanoseconds;
      assert.ok(ratio <= 1.5, `${ratio}`);
    });

  /** The code of a subroutine, without its comments. */
  const codeOf = (statements) => {
    const { text } = compiled(cards(`SUBROUTINE S(A, X, Y, N)\nDIMENSION A(N,N)\n${statements}\nEND`))
      .modules[0];
    return text.slice(0, text.indexOf('ENDROUTINE')).replace(/^\*.*/gm, '');
  };
  const count = (pattern, code) => code.match(pattern)?.length ?? 0;
  const MULTIPLIES = /\b(FM[RM]|MP[RMX]),/g;

  it('folds constants', () => assert.equal(count(MULTIPLIES, codeOf('X = 2.5*4 + 1\nN = 6*7')), 0));

  it('works a common subexpression out once', () =>
    assert.equal(count(MULTIPLIES, codeOf('U = X*Y + 1\nV = X*Y + 2\nX = U + V')), 1));

  it('leaves no invariant and no multiplication of subscripts in a loop', () => {
    const code = codeOf('U = X\nV = Y\nDO 1 I = 1, N\n1 A(I,I) = U*V');
    const [loop] = /^\._1 .*\._1\b/ms.exec(code);
    assert.deepEqual([count(MULTIPLIES, loop), count(/\bFM[RM],/g, code)], [0, 1]);
  });

  it('does not move a division out from under the test that guards it', () => {
    const source =
      'READ *, X\nY = 0\nDO 1 I = 1, 3\nIF (X .NE. 0) Y = Y + 1/X\n1 CONTINUE\nPRINT *, IFIX(Y)\nEND';
    assert.equal(runProgram(linked(cards(source)), { keys: '0\n' }).printed.trim(), '0');
  });

  it('reads COMMON anew in a loop that waits for another task', () =>
    assert.match(codeOf('COMMON IFLAG\n1 IF (IFLAG .EQ. 0) GO TO 1'), /^\._1 +LDM,R\d+ +\.IFLAG/m));
});
