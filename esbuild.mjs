// Bundles what ships: the extension, its pages, and the command that holds both servers.
import fs from 'node:fs';
import { build } from 'esbuild';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  // Its default build loads its own parts in a way that a bundler cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  sourcemap: true,
  minify: true,
  logLevel: 'warning',
};

await Promise.all([
  build({
    ...common,
    entryPoints: ['extension/extension.ts'],
    outfile: 'dist/extension.js',
    external: ['vscode'],
  }),
  build({
    ...common,
    entryPoints: ['cli/main.ts'],
    outfile: 'dist/modcomp.js',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...common,
    entryPoints: fs.readdirSync('.').includes('webviews') ? ['webviews/*/main.ts'] : [],
    outbase: 'webviews',
    outdir: 'dist/webviews',
    platform: 'browser',
    target: 'es2023',
    format: 'iife',
    loader: { '.ttf': 'file' },
  }),
]);

// The unit tests are bundled too: loaded module by module, the emulator runs thirty times slower.
if (process.argv.includes('--tests')) {
  const tests = fs
    .readdirSync('test', { recursive: true })
    .filter((file) => /^(?!workbench).*\.test\.ts$/.test(file));
  fs.rmSync('out/test', { recursive: true, force: true });
  const entryPoints = tests.map((file) => `test/${file}`);
  await build({ ...common, entryPoints, outdir: 'out/test', minify: false, alias: {}, packages: 'external' });
}
