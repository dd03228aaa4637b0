import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { documented, npmInstall, packInto, run, useFolder } from './install';

const filesIn = (folder) => fs.readdirSync(folder, { recursive: true }).sort();

/** A repository of the checkout as it stands, with nothing installed or built. */
function freshCloneIn(folder) {
  const clone = path.join(folder, 'clone');
  const files = run('.', 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of files.filter(fs.existsSync)) fs.cpSync(file, path.join(clone, file));
  const identity = ['-c', 'user.name=test', '-c', 'user.email=', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'All']])
    run(clone, 'git', [...identity, ...args]);
  return clone;
}

const SOURCES = {
  'the tarball that a bare npm pack makes in a fresh clone': (folder) =>
    packInto(folder, freshCloneIn(folder)),
  'a git URL': (folder) => `git+${pathToFileURL(freshCloneIn(folder))}`,
};

// The register starts at 1, so its first word is the taps, #B400.
const API_OUTPUT = 'The noise source gave 1011010000000000, which has 4 ones.\n';
const TSX = path.resolve('node_modules/.bin/tsx');

describe('examples/api', () => {
  it('runs in the clone', () => assert.equal(run('.', TSX, ['examples/api/main.ts']), API_OUTPUT));
});

for (const [title, make] of Object.entries(SOURCES)) {
  describe(`installed from ${title}`, function () {
    this.timeout(900_000);
    const folder = useFolder();
    const project = path.join(folder, 'project');
    const installed = path.join(project, 'node_modules/modcomp');
    const write = (name, text) => fs.writeFileSync(path.join(project, name), text);
    const modcomp = (...args) => run(project, 'node_modules/.bin/modcomp', args);
    const compile = (...args) =>
      run(project, path.resolve('node_modules/.bin/tsc'), ['--strict', '--module', 'node16', ...args]);

    before(() => {
      fs.mkdirSync(project);
      write('package.json', '{ "private": true }');
      npmInstall(project, make(folder));
    });

    it('brings no other package, and has its licences and all of software/', () => {
      const packages = fs.readdirSync(path.dirname(installed)).filter((name) => !name.startsWith('.'));
      assert.deepEqual(packages, ['modcomp']);
      assert.match(fs.readFileSync(`${installed}/LICENSE`, 'utf8'), /^MIT/);
      assert.match(
        fs.readFileSync(`${installed}/dist/THIRD-PARTY-NOTICES.txt`, 'utf8'),
        /^commander .*\n\n.*MIT/m,
      );
      assert.deepEqual(filesIn(`${installed}/software`), filesIn('software'));
    });

    it('runs an example', () => {
      assert.equal(modcomp('run', `${installed}/examples/hello.mcasm`), 'HELLO, WORLD\r\n');
    });

    it('runs examples/api in place, and compiles a copy of it against the types', () => {
      assert.equal(run(project, TSX, ['node_modules/modcomp/examples/api/main.ts']), API_OUTPUT);
      fs.cpSync(`${installed}/examples/api`, `${project}/api`, { recursive: true });
      compile('api/main.ts');
      assert.equal(run(project, process.execPath, ['api/main.js']), API_OUTPUT);
    });

    it('starts the debug adapter, which ends with its input', () => {
      assert.equal(modcomp('dap'), '');
    });

    it('lets assemble reach the shipped library, with types', () => {
      write('print.cjs', documented('js'));
      assert.equal(run(project, process.execPath, ['print.cjs'], { FORCE_COLOR: '0' }), '0 true\n');
      write(
        'typed.mts',
        `import { shippedLibrary } from 'modcomp/library';\n// @ts-expect-error\nshippedLibrary().modules;`,
      );
      compile('typed.mts');
      run(project, process.execPath, ['typed.mjs']);
    });

    it('gives core to ES modules and to CommonJS, with types', () => {
      const misuse = `// @ts-expect-error\nexport const wrong = () => machine.run({ instructions: 'ten' });`;
      for (const file of ['use.mts', 'use.cts']) write(file, documented('ts') + misuse);
      compile('use.mts', 'use.cts');
      assert.match(fs.readFileSync(`${project}/use.cjs`, 'utf8'), /require\("modcomp"\)/);
      for (const file of ['use.mjs', 'use.cjs'])
        assert.equal(run(project, process.execPath, [file], { FORCE_COLOR: '0' }), 'halt 42\n');
    });
  });
}
