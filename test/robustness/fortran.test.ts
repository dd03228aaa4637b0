import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { assemble } from '../../core';
import { compiled } from '../support/fortran';
import { damaged, fuzz } from './fuzz';

const sourcesIn = (folder) =>
  fs
    .readdirSync(folder)
    .filter((name) => /\.(mc)?for$/.test(name))
    .map((name) => fs.readFileSync(`${folder}/${name}`, 'utf8'));

const SAMPLES = ['examples/fortran', 'test/benchmarks/fortran'].flatMap(sourcesIn);
const STATEMENTS = [
  'END',
  'ENTRY E(I,*)',
  'RETURN 1',
  'ASSIGN 10 TO I',
  'GO TO I',
  'GO TO (10,20),N',
  'DO 10 I=N,1,K',
  'IF (X) 10,20,10',
  'EQUIVALENCE (I,X),(K,A(2))',
  'COMMON I,A',
  'EXTERNAL SIN,I',
  'CALL X(SIN,&10,2HAB)',
  'COMPLEX X,A',
  'LOGICAL*1 I,K',
  'INTEGER*4 I,N',
  'IMPLICIT DOUBLE PRECISION (A-Z)',
  'DATA I,X/2*1HA/',
  'F(I)=I+X',
  "READ (N'I,20,ERR=10) (A,I=1,N)",
  'DECODE (N,20,A) X',
  'DEFINE FILE 1(N,2,U,I)',
  'X=RAN(I,N)**X',
].map((statement) => `\n      ${statement}\n`);
const PIECES = [
  ...'()*/,=.\'"!$&-+ \t\n0159AHIXé\0',
  '**',
  '.AND.',
  '.EQ.',
  '\n     1',
  '99999',
  '1E70',
  '4Z',
  '72H',
];

describe('the FORTRAN compiler, on damaged sources', () => {
  const options = fc.record({ optimize: fc.boolean(), checks: fc.boolean(), integer: fc.constantFrom(2, 4) });
  const lineEdits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...STATEMENTS)), {
    minLength: 1,
    maxLength: 3,
  });
  const withStatements = fc.tuple(fc.constantFrom(...SAMPLES), lineEdits).map(([sample, edits]) => {
    const lines = sample.split('\n');
    for (const [at, statement] of edits) lines[at % lines.length] += statement;
    return lines.join('\n');
  });

  fuzz(
    'reports errors at places in the file, or writes valid assembly',
    { runs: 300, outcomes: ['compiled', 'refused'] },
    fc.tuple(fc.oneof(damaged(SAMPLES, fc.constantFrom(...PIECES)), withStatements), options),
    ([text, fortran]) => {
      const { modules, diagnostics } = compiled(text, fortran);
      const lines = text.split('\n').length;
      for (const { line, start, end, message } of diagnostics) {
        assert.ok(line >= 0 && line < lines && start >= 0 && end >= start, message);
        assert.doesNotMatch(message, /undefined|NaN|\[object/);
      }
      assert.equal(
        modules.length === 0,
        diagnostics.some(({ severity }) => severity === 'error'),
      );
      if (modules.length === 0 || text.includes('INLINE')) return 'refused';
      // Alone, the module lacks the library, and its arrays may not fit.
      const faults = assemble({ path: 'compiled.mcasm', text: modules[0].text }).diagnostics.filter(
        ({ severity, message }) => severity === 'error' && !/No module offers|memory/.test(message),
      );
      assert.deepEqual(faults, []);
      return 'compiled';
    },
  );
});
