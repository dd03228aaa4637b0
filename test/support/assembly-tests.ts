import assert from 'node:assert/strict';
import { assembleSources } from '../../host/program-file';
import { runTest } from '../../host/testing/run-test';

/** Lines apart by "|" as well. A word that starts with "@" is a label, and other lines are indented. */
export const sourceOf = (text) =>
  text
    .split(/\n| \| /)
    .map((line) => line.trim())
    .map((line) => (line.startsWith('@') ? line.slice(1) : `        ${line}`))
    .join('\n');

export const loadTests = (text) => assembleSources({ path: 'unit.mcasm', text: sourceOf(text) }, [], {});

export function resultsOf(text, options = {}) {
  const source = loadTests(text);
  return source.assembly.program.testPlan.tests.map((test) => runTest(source, test, options));
}

/** The result of one test with this body, which starts on line 2. `rest` follows it. */
export const resultOf = (body, rest = '') => resultsOf(`TEST "t" | ${body} | ENDT | ${rest}`)[0];

export function passes(body, rest = '') {
  const { status, complaints } = resultOf(body, rest);
  assert.deepEqual([status, complaints], ['passed', []]);
}

export function failureOf(body, rest = '') {
  const { status, complaints } = resultOf(body, rest);
  assert.equal(status, 'failed');
  return complaints[0];
}
