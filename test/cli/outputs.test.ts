// What holds for every file that the command or the debugger writes.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { modcomp, useScratch } from '../support/command';
import { useDebugger } from '../support/debug-client';

const COMMAND = path.resolve('dist/modcomp.js');
const HELLO = path.resolve('examples/hello.mcasm');
const TEST = ' TEST "t"\n NOP\n ENDT\n';
const RUN_OUTPUTS = ['--state', '--save', '--profile', '--profile-report', '--trace'];
/** It opens as any device does, and every write to it fails. */
const FULL_DEVICE = '/dev/full';

describe('outputs', () => {
  const scratch = useScratch();
  const read = (name) => fs.readFileSync(scratch(name), 'utf8');
  /** Runs in the scratch folder, with the shell's redirections. */
  const run = (args, redirections = '', nodeOptions: string[] = []) =>
    spawnSync(
      'sh',
      ['-c', `exec "$@" ${redirections}`, 'sh', process.execPath, ...nodeOptions, COMMAND, ...args],
      {
        cwd: scratch(''),
        encoding: 'utf8',
        timeout: 25_000,
      },
    );
  /** Nothing on standard output shows that the work has not begun. */
  const assertRefused = ({ status, stdout, stderr }, message) => {
    assert.match(stderr, message);
    assert.deepEqual([status, stdout], [1, '']);
  };

  describe('are checked before the work begins', () => {
    const USES = {
      '-o': (file) => ['asm', scratch('wrong.mcasm', ' LDQ'), '-o', file],
      '--listing': (file) => ['asm', HELLO, '-o', 'good', '--listing', file],
      '--map': (file) => ['asm', HELLO, '-o', 'good', '--map', file],
      ...Object.fromEntries(RUN_OUTPUTS.map((option) => [option, (file) => ['run', HELLO, option, file]])),
      printer: (file) => ['run', HELLO, '--attach', `printer=${file}`],
      disc: (file) => ['run', HELLO, '--attach', `disc=${file}`, '--writable', 'disc'],
      '--junit': (file) => ['test', scratch('a.mcasm', TEST), '--junit', file],
      '--lcov': (file) => ['test', scratch('a.mcasm', TEST), '--lcov', file],
    };
    for (const [name, argsFor] of Object.entries(USES)) {
      it(name, () => {
        assertRefused(run(argsFor('none/out')), /Cannot write none\/out: no such file or directory/);
        assertRefused(run(argsFor('.')), /Cannot write \.: it is a folder/);
        assert.equal(fs.existsSync(scratch('good')), false);
      });
    }

    it('for every other kind of path that cannot be written', () => {
      scratch('file', '');
      fs.symlinkSync('none/out', scratch('astray'));
      fs.symlinkSync('loop', scratch('loop'));
      const reasons = {
        'file/out': /not a directory/,
        'new/': /it names a folder/,
        '': /the name is empty/,
        astray: /no such file/,
        loop: /too many symbolic links/,
        ['x'.repeat(256)]: /name too long/,
      };
      for (const [file, reason] of Object.entries(reasons))
        assertRefused(run(['run', HELLO, '--state', file]), reason);
    });

    it('for permission', () => {
      // Root may write anywhere, so the command becomes another user once it has loaded.
      const asUser = scratch(
        'as-user.cjs',
        `const vm = require('vm'), { runInThisContext } = vm.Script.prototype;
        vm.Script.prototype.runInThisContext = function () {
          if (process.getuid() === 0) process.setuid(65534);
          return runInThisContext.call(this);
        };`,
      );
      fs.chmodSync(scratch(''), 0o777);
      fs.chmodSync(scratch('locked', 'old'), 0o444);
      fs.mkdirSync(scratch('closed'), 0o555);
      for (const file of ['locked', 'closed/out']) {
        const args = ['run', scratch('a.mcasm', ' HLT'), '--state', file];
        assertRefused(run(args, '', ['--require', asUser]), /Cannot write .*: permission denied/);
      }
      assert.equal(read('locked'), 'old');
    });
  });

  describe('never replace', () => {
    const INPUTS = {
      'modcomp.json': JSON.stringify({
        libraries: ['unused.mcasm'],
        programs: [{ modules: ['main.mcasm', 'module.mcasm'] }],
      }),
      'main.mcasm': ` INCLUDE "part.inc"\n HLT\n${TEST}`,
      'part.inc': '* nothing\n',
      'module.mcasm': ' DFC 1\n',
      'unused.mcasm': ' INT UNUSED\nUNUSED DFC 2\n',
    };
    const assertKept = (name, args, redirections?) => {
      const before = read(name);
      assertRefused(run(args, redirections), /Will not overwrite/);
      assert.equal(read(name), before);
    };
    beforeEach(() => Object.entries(INPUTS).forEach(([name, text]) => scratch(name, text)));

    for (const [command, option] of Object.entries({ asm: '-o', run: '--state', test: '--junit' })) {
      it(`a file that ${command} has read for a program`, () => {
        for (const name of Object.keys(INPUTS)) assertKept(name, [command, 'main.mcasm', option, name]);
        assert.equal(run([command, 'main.mcasm', option, scratch('other', 'old')]).status, 0);
      });
    }

    it('such a file as an attachment', () => {
      assertKept('modcomp.json', ['run', 'main.mcasm', '--attach', 'printer=modcomp.json']);
      assertKept('part.inc', ['run', 'main.mcasm', '--attach', 'tape=part.inc', '--writable', 'tape']);
    });

    it('such a file by another name', () => {
      fs.symlinkSync('modcomp.json', scratch('soft'));
      fs.linkSync(scratch('modcomp.json'), scratch('hard'));
      fs.symlinkSync('.', scratch('here'));
      for (const name of ['soft', 'hard', 'here/modcomp.json'])
        assertKept('modcomp.json', ['asm', 'main.mcasm', '-o', name]);
      assertKept('part.inc', ['asm', 'main.mcasm', '-o', '/dev/stdout'], '>> part.inc');
      assertKept('part.inc', ['run', 'main.mcasm', '--state', '/dev/stdout'], '>> part.inc');
    });

    it('a file that their path only seems to name', () => {
      scratch('far/down/file', '');
      fs.symlinkSync('far/down', scratch('link'));
      scratch('far/part.inc', 'old');
      run(['asm', scratch('a.mcasm', ' INCLUDE "part.inc"\n ORG 0\n DFC "AB"'), '-o', 'link/../part.inc']);
      assert.deepEqual([read('part.inc'), read('far/part.inc')], [INPUTS['part.inc'], 'AB']);
    });

    it("the second processor's files", () => {
      scratch('two/modcomp.json', '{}');
      scratch('two/own.inc', ' HLT\n');
      const second = ['--machine', 'model=III/70', '--second', scratch('two/a.mcasm', ' INCLUDE "own.inc"')];
      for (const name of ['two/modcomp.json', 'two/own.inc'])
        assertKept(name, ['run', 'main.mcasm', ...second, '--trace', name]);
    });

    it('what a test attaches, or what a source with errors includes', () => {
      scratch('frames', 'ABC');
      scratch('a.test.mcasm', ' TEST "t"\n ATTACH "reader=frames"\n NOP\n ENDT\n');
      scratch('b.test.mcasm', ' INCLUDE "wrong.inc"\n');
      scratch('wrong.inc', ' LDQ\n');
      for (const name of ['frames', 'wrong.inc']) assertKept(name, ['test', '--lcov', name]);
    });

    it("the file behind a run's standard input or output", () => {
      scratch('keys', 'ABC');
      assertKept('keys', ['run', HELLO, '--state', 'keys'], '< keys');
      assertKept('keys', ['run', HELLO, '--attach', 'punch=keys'], '< keys');
      assertKept('keys', ['run', HELLO, '--state', 'keys'], '>> keys');
    });

    it('each other, though neither exists yet', () => {
      fs.symlinkSync('.', scratch('here'));
      fs.symlinkSync('out', scratch('ahead'));
      for (const other of ['./out', 'here/out', 'ahead'])
        assertRefused(run(['asm', HELLO, '-o', 'out', '--map', other]), /Will not overwrite .* as out\./);
    });

    it('a saved machine, except by --save', () => {
      run(['run', HELLO, '--max-instructions', '1', '--save', 'saved']);
      assertKept('saved', ['run', '--snapshot', 'saved', '--attach', 'punch=saved']);
      const resume = ['run', '--snapshot', 'saved', '--max-instructions', '1', '--save', 'saved'];
      run(resume);
      run([...resume, '--state', 'state']);
      assert.equal(JSON.parse(read('state')).instructions, 3);
    });
  });

  it('follow one another on standard output', () => {
    run(['run', HELLO, '--state', '/dev/stdout', '--profile-report', '/dev/stdout'], '> all');
    assert.match(read('all'), /^HELLO, WORLD\r\n.* of simulated time\n.*\{"stop":"halt"/s);
  });

  it('may have the longest name, or be a link to a file that is yet to be made', () => {
    const name = 'x'.repeat(255);
    fs.symlinkSync(name, scratch('link'));
    run(['asm', scratch('a.mcasm', ' ORG 0\n DFC "AB"'), '-o', 'link']);
    assert.deepEqual([read(name), fs.readdirSync(scratch('')).sort()], ['AB', ['a.mcasm', 'link', name]]);
  });

  it("cannot leave a project's folder through such a link", () => {
    const programs = [{ modules: ['a.mcasm'], attach: { printer: 'link' } }];
    scratch('project/modcomp.json', JSON.stringify({ programs }));
    fs.symlinkSync('../outside', scratch('project/link'));
    assertRefused(run(['run', scratch('project/a.mcasm', ' HLT')]), /outside its folder/);
  });

  // Only Linux has the device.
  if (fs.existsSync(FULL_DEVICE)) {
    describe('are all written though one fails', () => {
      const COMMANDS = {
        asm: [() => ['asm', HELLO], ['--output', '--listing', '--map']],
        run: [() => ['run', HELLO, '--attach', 'log=log'], RUN_OUTPUTS],
        test: [() => ['test', scratch('a.mcasm', ` HLT\n${TEST}`)], ['--junit', '--lcov']],
      } as const;
      for (const [command, [argsOf, options]] of Object.entries(COMMANDS)) {
        for (const failing of [...options, ...(command === 'asm' ? [] : ['standard output'])]) {
          it(`${command}: ${failing}`, () => {
            const files = options.map((option) => (option === failing ? FULL_DEVICE : option.slice(2)));
            const args = [...argsOf(), ...options.flatMap((option, at) => [option, files[at]])];
            const { status, stderr } = run(args, files.includes(FULL_DEVICE) ? '' : `> ${FULL_DEVICE}`);
            assert.match(stderr, /^modcomp: error: Cannot write [^.]*: no space left on device\.\n$/);
            assert.equal(status, 1);
            const others = [
              ...files.filter((file) => file !== FULL_DEVICE),
              ...(command === 'run' ? ['log'] : []),
            ];
            for (const file of others) assert.notEqual(read(file), '');
          });
        }
      }
    });
  }

  describe('leave a temporary file when the command is killed', () => {
    const saving = (name) => ['asm', HELLO, '-o', name];
    const temporaries = () => fs.readdirSync(scratch('')).filter((name) => name.endsWith('.tmp'));
    /** Runs `code` in the command when its output is written, but is not yet in its place. */
    const interrupted = (code) =>
      run(saving('out'), '', [
        '--require',
        scratch('hook.cjs', `require('fs').fsyncSync = () => { ${code} };`),
      ]);
    const killed = () => {
      interrupted("process.kill(process.pid, 'SIGKILL')");
      assert.equal(temporaries().length, 1);
      return temporaries()[0];
    };

    it('which the next save in that folder removes', () => {
      scratch('out', 'old');
      killed();
      run(saving('another'));
      assert.deepEqual([temporaries(), read('out')], [[], 'old']);
    });

    it("but not a user's file of a like name, nor another computer's", () => {
      const left = killed();
      const others = ['out.backup12', 'out.tmp', `${left}.keep`, left.replace('.modcomp-', '.modcomp-far')];
      for (const name of others) scratch(name, 'mine');
      fs.symlinkSync('out.tmp', scratch(`link-${left}`));
      run(saving('out'));
      for (const name of [...others, `link-${left}`]) assert.equal(read(name), 'mine');
      assert.equal(fs.existsSync(scratch(left)), false);
    });

    it('nor that of a save which is under way', () => {
      const rival = JSON.stringify([COMMAND, ...saving('out')]);
      const { status, stderr } = interrupted(
        `require('child_process').execFileSync(process.execPath, ${rival})`,
      );
      assert.deepEqual([status, stderr, temporaries()], [0, '', []]);
    });
  });
});

describe("a debug session's outputs", () => {
  let client;
  useDebugger((made) => (client = made));

  it('are checked at launch, and never replace the project file', async () => {
    const project = client.scratch('modcomp.json', '{}');
    await assert.rejects(client.load(' HLT', { attach: { printer: project } }), /Will not overwrite/);
    const launch = (printer) => client.send('launch', { program: client.program, attach: { printer } });
    await assert.rejects(launch(client.scratch('none/out')), /Cannot write .*out: no such file/);
    await assert.rejects(launch(client.scratch('')), /it is a folder/);
  });

  it("never replace the project file or a test's attachment with a saved machine", async () => {
    const files = [client.scratch('modcomp.json', '{}'), client.scratch('frames', 'ABC')];
    await client.enter(' TEST "t"\n ATTACH "reader=../frames"\n NOP\n ENDT', { test: 't' });
    for (const file of files)
      await assert.rejects(client.value(`save ${file}`, 'repl'), /Will not overwrite/);
  });

  it('may be the same image and saved machine again after a restart', async () => {
    const attach = { disc: { path: client.scratch('disc', Buffer.alloc(256)), writable: true } };
    const snapshot = client.scratch('saved');
    await client.enter(' NOP\n HLT', { attach });
    await client.value(`save ${snapshot}`, 'repl');
    await client.go('restart', { arguments: { snapshot, attach, stopOnEntry: true } });
    await client.go('next');
    await client.value(`save ${snapshot}`, 'repl');
    modcomp(['run', '--snapshot', snapshot, '--max-instructions', '0', '--state', client.scratch('state')]);
    assert.equal(JSON.parse(fs.readFileSync(client.scratch('state'), 'utf8')).pr, 0x101);
  });
});
