import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const COMMAND = path.resolve('dist/modcomp.js');

/** Runs the built command to its end. */
export function modcomp(args, input: string | Buffer = '', timeout = 25_000) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, ...args], {
    input,
    encoding: 'latin1',
    timeout,
  });
  return { status, stdout, stderr: Buffer.from(stderr, 'latin1').toString() };
}

/** The options under which all that ships must work. */
export const DEVICE_MANNERS = {
  'lenient devices': [],
  'strict devices': ['--machine', 'strictDevices=true'],
};

export const startModcomp = (...args) => spawn(process.execPath, [COMMAND, ...args]);

/** Gives each test of a suite an empty folder. The result names a file in it, and writes it if given content. */
export function useScratch() {
  let folder;
  beforeEach(() => (folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-test-')))));
  afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));
  return (name, content?) => {
    const file = path.join(folder, name);
    if (content === undefined) return file;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
    return file;
  };
}
