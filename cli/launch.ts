// Starts the command from the bytecode that the build kept, which spares parsing and compiling it on each run.
// Another version of Node refuses that bytecode, and compiles the source as usual.
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

const filename = path.join(__dirname, 'command.js');
const bytecode = path.join(__dirname, 'command.bytecode');

// The build has made the file one function, in ASCII.
export const script = new Script(fs.readFileSync(filename, 'latin1'), {
  filename,
  cachedData: fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined,
});

(script.runInThisContext() as (load: NodeJS.Require, folder: string) => void)(require, __dirname);
