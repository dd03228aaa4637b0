// What New Program starts from.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from './support/command';

describe('the templates', () => {
  const scratch = useScratch();
  const template = (name) => `media/templates/${name}`;

  it('draw no warning', () => {
    for (const name of fs.readdirSync(template('')))
      assert.equal(modcomp(['asm', '--warnings', template(name), '-o', scratch('out')]).stderr, '');
  });

  it('do what their first lines say', () => {
    assert.equal(modcomp(['run', template('main.mcasm')], 'ADA\n').stdout, 'YOUR NAME? HELLO, ADA\r\n');
    assert.equal(
      modcomp(['run', template('timer.mcasm'), '--state', scratch('state')]).stdout,
      '3\r\n2\r\n1\r\n',
    );
    assert.equal(Math.floor(JSON.parse(fs.readFileSync(scratch('state'), 'utf8')).nanoseconds / 1e9), 3);
    assert.equal(
      modcomp(['run', template('main.mcfor')], '3\n').stdout,
      'UP TO?  1          1.\r\n 2          2.\r\n 3          6.\r\n',
    );
    assert.match(modcomp(['test', template('')]).stdout, /4 passed, 0 failed/);
  });
});
