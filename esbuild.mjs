// Bundles what ships: the extension, its pages, the command with its two servers, and core.
import { isAscii } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { noticesFor } from './scripts/notices.mjs';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // Its default build loads its own parts in a way that a bundler cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  sourcemap: true,
  minify: true,
  metafile: true,
  logLevel: 'warning',
};

// These are most of the command's code, so each has a file of its own, which is read only when it is wanted.
const APART = {
  '../server/server': 'language-server',
  '../debugger/session': 'debug-adapter',
  'junit-report-builder': 'junit',
};
const keepApart = {
  name: 'keep-apart',
  setup({ onResolve }) {
    onResolve({ filter: new RegExp(`^(${Object.keys(APART).join('|')})$`) }, ({ path }) => ({
      path: `./${APART[path]}.js`,
      external: true,
    }));
  },
};

// commander loads this, and with it much of Node's networking, for external subcommands, of which we have none.
const withoutChildProcess = {
  name: 'without-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path, namespace: 'empty' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

// jsonc-parser builds tables for its formatter as it loads, and the command formats nothing.
const withoutFormatter = {
  name: 'without-formatter',
  setup({ onResolve }) {
    onResolve({ filter: /\/string-intern$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, `${path}.js`),
      sideEffects: false,
    }));
  },
};

// V8 checks only the length of the source that bytecode came from, so none may outlive its build.
fs.rmSync('dist/command.bytecode', { force: true });

const results = await Promise.all([
  build({
    ...common,
    entryPoints: ['extension/extension.ts'],
    outfile: 'dist/extension.js',
    external: ['vscode'],
  }),
  build({
    ...common,
    entryPoints: ['cli/launch.ts'],
    outfile: 'dist/modcomp.js',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...common,
    entryPoints: ['cli/main.ts'],
    outfile: 'dist/command.js',
    plugins: [keepApart, withoutChildProcess, withoutFormatter],
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require, __dirname) {' },
    footer: { js: '})' },
  }),
  build({
    ...common,
    entryPoints: Object.entries(APART).map(([source, out]) => ({ in: source.replace('../', './'), out })),
    outdir: 'dist',
  }),
  // One file serves `import` and `require`, so that a program that uses both gets one of each class.
  build({ ...common, entryPoints: ['core/index.ts'], outfile: 'dist/core.js', minify: false }),
  build({ ...common, entryPoints: ['host/shipped-library.ts'], outfile: 'dist/library.js' }),
  build({
    ...common,
    entryPoints: ['webviews/**/main.ts'],
    outbase: 'webviews',
    outdir: 'dist/webviews',
    platform: 'browser',
    target: 'es2023',
    format: 'iife',
    loader: { '.ttf': 'file' },
  }),
]);

if (!isAscii(fs.readFileSync('dist/command.js')))
  throw new Error(
    'cli/launch.ts reads the command as ASCII. Write other characters in regular expressions as escapes.',
  );
fs.chmodSync('dist/modcomp.js', 0o755);
execFileSync(process.execPath, ['scripts/bytecode.mjs', 'run', 'examples/hello.mcasm']);
fs.writeFileSync(
  'dist/THIRD-PARTY-NOTICES.txt',
  noticesFor(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
);

// The unit tests are bundled too: loaded module by module, the emulator runs thirty times slower.
if (process.argv.includes('--tests')) {
  const tests = fs
    .readdirSync('test', { recursive: true })
    .filter((file) => /^(?!workbench|installation).*\.test\.ts$/.test(file));
  fs.rmSync('out/test', { recursive: true, force: true });
  const entryPoints = tests.map((file) => `test/${file}`);
  await build({ ...common, entryPoints, outdir: 'out/test', minify: false, alias: {}, packages: 'external' });
}
