// The program that opens docs/software.md, as a user meets it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from '../support/command';

const [, PROGRAM] = /```\n(.*?)```/s.exec(fs.readFileSync('docs/software.md', 'utf8'));

describe('the first program with the library', () => {
  const scratch = useScratch();
  const printed = { status: 0, stdout: `The root of 2 is ${Math.SQRT2.toFixed(10)}\r\n`, stderr: '' };

  it('runs from any folder', () =>
    assert.deepEqual(modcomp(['run', scratch('root.mcasm', PROGRAM)]), printed));

  it('runs as a relocatable object, on the smallest machine, once it calls SOFTMATH', () => {
    const source = scratch('root.mcasm', PROGRAM.replace('STACK', 'STACK\n CALL SOFTMATH'));
    assert.equal(modcomp(['asm', source, '--format', 'object', '-o', scratch('root')]).stderr, '');
    const settings = ['memory=4K', 'multiplyDivide=false', 'floatingPoint=false'];
    assert.deepEqual(
      modcomp(['run', scratch('root'), ...settings.flatMap((each) => ['--machine', each])]),
      printed,
    );
  });

  it("is not disturbed by routines of the user's that have the library's names", () => {
    const source = PROGRAM.replace('        END', 'PUTC HLT\nPUTS HLT\nFMTC HLT\nSQRT HLT\nFLOAT HLT\n END');
    assert.deepEqual(modcomp(['run', scratch('root.mcasm', source)]), printed);
  });
});
