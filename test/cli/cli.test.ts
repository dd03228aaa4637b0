import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { modcomp, startModcomp, useScratch } from '../support/command';

const READ_THREE = ` LDI,2 #8C00\n OCA,2,#A\n${[4, 5, 6].map((r) => ` ISA,2,#A\n TBRB,2,8 $-1\n IDA,${r},#A\n`).join('')} HLT`;
const PRINT_FOREVER = ' LDI,2 #8000\n OCA,2,#A\n LDI,3 #C1\nW ISA,2,#A\n TBRB,2,8 W\n ODA,3,#A\n BRU W';

describe('modcomp', () => {
  const scratch = useScratch();
  const source = (text) => scratch('a b.s', text);
  const readState = () => JSON.parse(fs.readFileSync(scratch('state'), 'utf8'));

  function run(text, options = [], input = '') {
    return {
      ...modcomp(['run', source(text), '--state', scratch('state'), ...options], input),
      state: readState(),
    };
  }

  function refuses(args, message) {
    const { status, stdout, stderr } = modcomp(args);
    assert.deepEqual([status, stdout], [1, '']);
    assert.match(stderr, message);
    assert.doesNotMatch(stderr, /\n\s+at |internal/);
  }

  describe('asm', () => {
    it('writes big-endian words from address 0, and a listing', () => {
      const { status } = modcomp([
        'asm',
        source(' ORG 1\n LDI,2 5'),
        '-o',
        scratch('out'),
        '--listing',
        scratch('lst'),
      ]);
      assert.equal(status, 0);
      assert.equal(fs.readFileSync(scratch('out'), 'hex'), '0000ed200005');
      assert.match(fs.readFileSync(scratch('lst'), 'utf8'), /0001 {2}ED20 0005 +1\.6 +LDI,2 5/);
    });

    it('names each error by place and leaves the old output', () => {
      const output = scratch('out', 'old');
      refuses(
        ['asm', source(' LDQ\n DFC X'), '-o', output],
        /a b\.s:1:2: error: LDQ.*\n.*a b\.s:2:6: error: X is not defined/,
      );
      assert.equal(fs.readFileSync(output, 'utf8'), 'old');
    });

    it('will not write over its source', () => {
      refuses(['asm', source(' NOP'), '-o', scratch('a b.s')], /Will not overwrite/);
      assert.equal(fs.readFileSync(scratch('a b.s'), 'utf8'), ' NOP');
    });

    it('names a file that it cannot use', () => {
      const output = ['-o', scratch('out')];
      refuses(['asm', scratch('none'), ...output], /Cannot read .*none: no such file/);
      refuses(['asm', scratch(''), ...output], /it is a folder/);
      refuses(['asm', source(Buffer.alloc(64)), ...output], /a b\.s is a binary file/);
      refuses(['asm', source(Buffer.alloc(9_000_000, ' ')), ...output], /too large/);
      refuses(['asm', source(' NOP'), '-o', scratch('none/out')], /Cannot write .*out: no such file/);
    });
  });

  describe('disasm', () => {
    it('prints source that assembles to the same image', () => {
      modcomp(['asm', 'examples/sieve.mcasm', '-o', scratch('first')]);
      const { stdout } = modcomp(['disasm', scratch('first')]);
      assert.match(stdout, /LDI,R2 +#8000/);
      modcomp(['asm', source(stdout), '-o', scratch('second')]);
      assert.deepEqual(fs.readFileSync(scratch('second')), fs.readFileSync(scratch('first')));
    });

    it('refuses half a word', () => refuses(['disasm', scratch('odd', 'abc')], /3 bytes end in half a word/));
  });

  describe('run', () => {
    it('writes the state at a halt', () => {
      const { status, stderr, state } = run(' TRR,2,0\n GMR,3,0\n HLT', ['--switches', '#1F']);
      const { memory, ...rest } = state;
      assert.deepEqual([status, stderr, memory.length, memory[0x100]], [0, '', 65536, 0x6d20]);
      const registers = [31, 0, 31, 0x8000, ...new Array(12).fill(0)];
      assert.deepEqual(rest, {
        stop: 'halt',
        pr: 0x103,
        registers,
        overflow: true,
        instructions: 3,
        nanoseconds: 2400,
      });
    });

    it('stops at the instruction limit, even in an idle loop', () => {
      const { status, state } = run(' HOP $', ['--max-instructions', '100000000']);
      assert.deepEqual([status, state.stop, state.instructions, state.nanoseconds], [2, 'limit', 1e8, 8e10]);
    });

    it('names the place and cause of a fault', () => {
      const undefinedCode = run(' NOP\n DFC #0300');
      assert.deepEqual([undefinedCode.status, undefinedCode.state.stop], [3, 'undefined-instruction']);
      assert.match(undefinedCode.stderr, /a b\.s:2:2: error: Undefined opcode: the word #0300 at #0101/);
      assert.match(run(' SIA,4\n REX,1').stderr, /a b\.s:2:2: error: Blocked trap: REX at #0101/);
    });

    it('warns of a halt that was never written', () => {
      assert.match(run(' BRU #500').stderr, /warning: Halted at #0500, which was never assembled/);
    });

    it('types standard input with the top bit set and one CR a line', () => {
      assert.deepEqual(run(READ_THREE, [], '\ufeffa\r\n\n').state.registers.slice(4, 7), [0xe1, 0x8d, 0x8d]);
    });

    it('types an attached file unchanged', () => {
      const keys = scratch('keys', Buffer.from([0x00, 0x0a, 0xff]));
      assert.deepEqual(
        run(READ_THREE, ['--attach', `keyboard=${keys}`]).state.registers.slice(4, 7),
        [0x00, 0x0a, 0xff],
      );
    });

    it('stops with a message when input ends too soon', () => {
      const { status, stderr, state } = run(READ_THREE, [], 'ab');
      assert.deepEqual([status, state.stop], [3, 'input-ended']);
      assert.match(stderr, /waiting for a key at #01\w\w, but the keyboard's input has ended/);
    });

    it('does not wait for an open pipe that the program has done with', async () => {
      const child = startModcomp('run', source(READ_THREE));
      child.stdin.write('abc');
      assert.deepEqual(await once(child, 'exit'), [0, null]);
    });

    it('drops the top bit of output, and ends quietly when its reader goes', async () => {
      const child = startModcomp('run', source(PRINT_FOREVER));
      const errors = child.stderr.toArray();
      assert.match(`${await once(child.stdout, 'data')}`, /^A+$/);
      child.stdout.destroy();
      assert.deepEqual([await once(child, 'exit'), await errors], [[130, null], []]);
    });

    it('writes the state when interrupted', async () => {
      const child = startModcomp('run', source(PRINT_FOREVER), '--state', scratch('state'));
      await once(child.stdout, 'data');
      child.stdout.resume();
      child.kill('SIGINT');
      await once(child, 'exit');
      assert.equal(readState().stop, 'cancelled');
    });

    it('runs a memory image when told that it is one', () => {
      modcomp(['asm', 'examples/hello.mcasm', '-o', scratch('image')]);
      refuses(['run', scratch('image')], /binary file.*--format bin/);
      assert.equal(modcomp(['run', scratch('image'), '--format', 'bin']).stdout, 'HELLO, WORLD\r\n');
    });

    it('refuses bad usage', () => {
      refuses(['run', source(' HLT'), '--switches', '65536'], /--switches.*-32768 to 65535/);
      refuses(['run', source(' HLT'), '--max-instructions', 'many'], /whole number/);
      refuses(['run', source(' HLT'), '--attach', 'toaster=x'], /Cannot attach "toaster"/);
      refuses(['run', source('* empty')], /no instruction to start at/);
      refuses(['frobnicate'], /unknown command/);
    });
  });
});
