import assert from 'node:assert/strict';
import fs from 'node:fs';
import { sourceOf } from '../support/assembly-tests';
import { modcomp, useScratch } from '../support/command';

const SIGN = sourceOf(`@SIGN CRMB,R2 ZERO,.SAME,.LESS
  LDI,R2 1
  @.SAME BRX,R8
  @.LESS LDI,R2 -1
  TRRB,R2,R2 .SAME
  @ZERO DFC 0`);

describe('modcomp test', () => {
  const scratch = useScratch();
  const write = (name, text) => scratch(name, sourceOf(text));
  const read = (name) => fs.readFileSync(scratch(name), 'utf8');
  const test = (...options) => modcomp(['test', scratch(''), ...options]);

  it("passes the examples' tests", () => {
    const { status, stdout } = modcomp(['test', 'examples/tests']);
    assert.equal(status, 0);
    assert.match(stdout, /\d+ passed, 0 failed/);
  });

  it('goes on after a failure or a faulty source, and reports each as a diagnostic', () => {
    const bad = write('a.test.mcasm', 'FROB');
    const wrong = write('b.mcasm', 'TEST "wrong" | EXPECT R2 == 1 | ENDT | TEST "right" | ENDT');
    write('program.mcasm', 'FROB');
    write('node_modules/c.test.mcasm', 'FROB');
    const { status, stdout, stderr } = test();
    assert.equal(status, 1);
    assert.match(stdout, /1 passed, 2 failed/);
    assert.deepEqual(stderr.match(/^.*(?=: error: )/gm), [`${bad}:1:9`, `${wrong}:2:9`]);
  });

  it('runs the tests of a fragment within the file that includes it', () => {
    write('shared.mcasm', 'TEST "size ",SIZE | ENDT');
    write('a.test.mcasm', '@SIZE EQU 4 | INCLUDE "shared.mcasm"');
    assert.match(test().stdout, /ok +size 4.*1 passed, 0 failed/s);
  });

  it('chooses tests by name, and refuses to pass with none', () => {
    write('a.test.mcasm', 'TEST "one" | ENDT | TEST "One more" | ENDT | TEST "two" | FAIL "no" | ENDT');
    assert.match(test('--filter', 'ONE').stdout, /2 passed, 0 failed/);
    assert.match(test('--name', 'one').stdout, /1 passed, 0 failed/);
    assert.equal(test('--name', 'three').status, 1);
  });

  it("reads a stimulus from the source's folder, and obeys a limit", () => {
    scratch('sub/steps.csv', 'time,signal,channel,value\n0.001,switches,,7\n');
    write('sub/a.test.mcasm', 'TEST "t" | ATTACH "stimulus=steps.csv" | UNTIL 2ms | EXPECT R0 == 7 | ENDT');
    assert.equal(test().status, 0);
    assert.match(test('--max-instructions', '100').stderr, /limit of 100 instructions/);
  });

  it('writes line and branch coverage of the code under test, over all sources', () => {
    const code = scratch('sign.mcasm', SIGN);
    for (const value of [0, 5])
      write(`${value}.test.mcasm`, `INCLUDE "sign.mcasm" | TEST "t" | LDI,R2 ${value} | BLM,R8 SIGN | ENDT`);
    assert.match(test('--lcov', scratch('lcov.info')).stdout, /3\/5 +60% +2\/5 +40% +In all/);
    const branches = 'BRDA:1,0,0,1 BRDA:1,0,1,0 BRDA:1,0,2,1 BRDA:5,0,0,- BRDA:5,0,1,- BRF:5 BRH:2';
    const lines = 'DA:1,2 DA:2,1 DA:3,2 DA:4,0 DA:5,0 LF:5 LH:3 end_of_record ';
    assert.deepEqual(read('lcov.info').split('\n'), [
      'TN:',
      `SF:${code}`,
      ...`${branches} ${lines}`.split(' '),
    ]);
  });

  it("keeps names, messages and the console's output as text in JUnit and at a terminal", () => {
    write(
      'a&b.test.mcasm',
      `TEST "<b>""x""</b>\x1b[2J" | LDI,R2 #8000 | OCA,R2,#A | LDI,R3 27
       @W ISA,R2,#A | TBRB,R2,8 W | ODA,R3,#A | FAIL "]]><oops/>\x07" | ENDT`,
    );
    const { stdout, stderr } = test('--junit', scratch('junit.xml'));
    const xml = read('junit.xml');
    // eslint-disable-next-line no-control-regex
    assert.doesNotMatch(xml + stdout + stderr, /[\x00-\x08\x0b-\x1f]/);
    assert.match(xml, /<testsuites tests="1" failures="1" errors="0"/);
    assert.match(xml, /name="&lt;b(>|&gt;)&quot;x&quot;&lt;\/b/);
    assert.doesNotMatch(xml.replace(/<!\[CDATA\[.*?\]\]>/gs, ''), /<oops|<b>|a&b/);
  });

  it('will not write a report over a source or a stimulus', () => {
    const stimulus = scratch('steps.csv', '0,console\n');
    const source = write('a.test.mcasm', 'TEST "t" | ATTACH "stimulus=steps.csv" | ENDT');
    for (const file of [source, stimulus]) assert.match(test('--junit', file).stderr, /Will not overwrite/);
    assert.equal(read('steps.csv'), '0,console\n');
  });
});
