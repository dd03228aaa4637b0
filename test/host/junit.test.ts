import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { junitOf } from '../../host/testing/junit';
import { modcomp, useScratch } from '../support/command';

/** The last element of each name, with its attributes and its CDATA. Throws if the XML is not well-formed. */
function elementsOf(xml) {
  const elements: Record<string, Record<string, string>> = {};
  let open;
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => (open = elements[name] = { ...attributes, text: '' }));
  parser.on('cdata', (text) => (open.text += text));
  parser.write(xml).close();
  return elements;
}

/** A report with this text in every place that takes any. */
function reportWith(text, status = 'failed') {
  const place = { file: text, line: 1, column: 1, message: text };
  const complaints = [{ ...place, expected: text, actual: text, notes: [place] }];
  const result = { file: text, name: text, status, complaints, console: text, warnings: [text] };
  return elementsOf(junitOf([result as never]));
}

describe('a JUnit report', () => {
  const scratch = useScratch();

  it('is well-formed when a test expects "]]>"', () => {
    modcomp(['test', scratch('a.mcasm', ' TEST "]]>]]>"\n PRINTS "]]>"\n ENDT'), '--junit', scratch('xml')]);
    const { testcase, failure } = elementsOf(fs.readFileSync(scratch('xml'), 'utf8'));
    assert.equal(testcase.name, ']]>]]>');
    assert.match(failure.text, /"]]>".*\nExpected:\n]]>\n/);
  });

  it('gives markup back as the text that it was', () => {
    const text = `]]>]]]>]]><![CDATA[</testcase> &amp; "'$&`;
    const { testsuite, testcase, failure, ...streams } = reportWith(text);
    const found = [testsuite.name, testcase.name, testcase.classname, testcase.file, failure.message];
    assert.deepEqual([...found, streams['system-out'].text, streams['system-err'].text], Array(7).fill(text));
  });

  it('shows the characters that XML cannot hold', () => {
    const { testcase, 'system-err': warnings } = reportWith(']]\x01>\x7f\ud800\uffff é😀\t');
    const shown = ']]\\x01>\\x7F\ufffd\ufffd é😀\t';
    assert.deepEqual([testcase.name, warnings.text], [shown, shown]);
  });

  it('is well-formed whatever the text', () => {
    const pieces = [']]>', ']]', ']', '>', '<', '&', '"', '\0', '\x7f', '\r', '\ud800', '\udc00', '\ufffe'];
    const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
    const isReported = (text, status) =>
      (status === 'failed' ? 'failure' : status) in reportWith(text, status);
    fc.assert(fc.property(texts, fc.constantFrom('failed', 'error'), isReported), { seed: 1, numRuns: 1000 });
  });
});
