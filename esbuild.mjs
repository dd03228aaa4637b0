// Bundles the two programs that ship: the extension, and the command that holds both servers.
import { build } from 'esbuild';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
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
]);
