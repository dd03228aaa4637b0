// Runs the command on the arguments, and keeps all that V8 has compiled for that. See cli/launch.ts.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import process from 'node:process';

const { script } = createRequire(import.meta.url)('../dist/modcomp.js');
process.on('exit', () => fs.writeFileSync('dist/command.bytecode', script.createCachedData()));
