// Installing a missing system package, with stand-ins for apt-get and sudo. Python supplies the terminal.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { useScratch } from '../support/command';

const QUESTION = /The system package frobnicator is needed\. Install it with apt-get\? \[y\/N\]/;
const INSTALLED = ['-q update', '-q install -y --no-install-recommends frobnicator'];
const AT_A_TERMINAL = ['python3', '-c', 'import pty, sys; pty.spawn(sys.argv[1:])'];

describe('a missing system package', () => {
  const scratch = useScratch();
  const linesOf = (name) => fs.readFileSync(scratch(name), 'utf8').split('\n').filter(Boolean);

  /** Asks for the program `frob`, as a user who is not root. */
  function requireFrob({ terminal, input = '', CI = undefined }) {
    const standIns = {
      sudo: 'printf "%s\\n" "$1" >> "$HERE/sudo.log"; [ "$1" = -n ] && shift; exec "$@"',
      'apt-get': 'echo "$*" >> "$HERE/apt.log"; [ "$2" = update ] || cp "$0" "$HERE/bin/frob"',
    };
    for (const [name, script] of Object.entries(standIns))
      fs.chmodSync(scratch(`bin/${name}`, `#!/bin/sh\n${script}\n`), 0o755);
    for (const log of ['sudo.log', 'apt.log']) scratch(log, '');
    const script = `
      process.getuid = () => 1000;
      console.log('Found', require('./scripts/workbench/system-tools').requireProgram('frobnicator', 'frob'));`;
    const [program, ...words] = [
      ...(terminal ? AT_A_TERMINAL : []),
      ...[process.execPath, '--require', 'tsx/cjs', '--eval', script],
    ];
    const PATH = scratch('bin') + path.delimiter + process.env.PATH;
    const env = { ...process.env, CI, PATH, HERE: scratch('') };
    const { stdout, stderr, error } = spawnSync(program, words, {
      env,
      input,
      encoding: 'utf8',
      timeout: 25_000,
    });
    assert.ifError(error);
    return stdout + stderr;
  }

  it('is installed at a terminal after a yes, and sudo may ask for a password', () => {
    const output = requireFrob({ terminal: true, input: 'y\n' });
    assert.match(output, QUESTION);
    assert.match(output, /Found .*bin\/frob/);
    assert.deepEqual(linesOf('apt.log'), INSTALLED);
    assert.deepEqual(linesOf('sudo.log'), ['env', 'env']);
  });

  for (const [answer, input] of Object.entries({ no: 'n\n', Enter: '\n', 'Ctrl-D': '\x04' })) {
    it(`is left alone, and named, after ${answer}`, () => {
      const output = requireFrob({ terminal: true, input });
      assert.match(output, QUESTION);
      assert.match(output, /Install frobnicator: none of frob is on PATH/);
      assert.deepEqual(linesOf('apt.log'), []);
    });
  }

  const UNATTENDED = { 'with no terminal': { terminal: false }, 'in CI': { terminal: true, CI: 'true' } };
  for (const [where, options] of Object.entries(UNATTENDED)) {
    it(`is installed ${where} without a question or a password`, () => {
      const output = requireFrob(options);
      assert.doesNotMatch(output, QUESTION);
      assert.match(output, /Found .*bin\/frob/);
      assert.deepEqual(linesOf('apt.log'), INSTALLED);
      assert.deepEqual(linesOf('sudo.log'), ['-n', '-n']);
    });
  }
});
