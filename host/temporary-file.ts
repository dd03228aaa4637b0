// The temporary files through which outputs are replaced. Each name says which process made the file, so that
// what a killed process left can be told from a save that is under way, and from the user's own files.
import fs from 'node:fs';
import { hostname } from 'node:os';
import path from 'node:path';

/** So much of the output's name is kept, which leaves room for the rest in a name of 255 bytes. */
const STEM_LENGTH = 32;
const TEMPORARY_NAME = /\.modcomp-(\w*)-([1-9]\d{0,9})-[0-9a-z]{8}\.tmp$/;

function processNamespace(): string {
  try {
    return fs.readlinkSync('/proc/self/ns/pid').replace(/\D/g, '');
  } catch {
    return '';
  }
}

/** A process id means something only on one computer, and in one container there. A folder may be shared by several. */
const hostLabel = (): string => `${hostname().slice(0, 64)}_${processNamespace()}`.replace(/\W/g, '_');

/** Unlike `path.join`, this leaves `..` for the operating system to resolve, as it may follow a link. */
export const pathBeside = (file: string, name: string): string =>
  file.slice(0, file.length - path.basename(file).length) + name;

export function temporaryPathFor(file: string): string {
  const stem = path.basename(file).slice(0, STEM_LENGTH);
  const random = Math.random().toString(36).slice(2, 10).padEnd(8, '0');
  return pathBeside(file, `${stem}.modcomp-${hostLabel()}-${process.pid}-${random}.tmp`);
}

function hasEnded(processId: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(processId, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function isAbandoned(name: string): boolean {
  const [, host, processId] = TEMPORARY_NAME.exec(name) ?? [];
  return host !== undefined && host === hostLabel() && hasEnded(Number(processId));
}

function ignoringFailure(action: () => void): void {
  try {
    action();
  } catch {
    // A folder that cannot be listed, or another user's file, must not stop a save.
  }
}

/** Removes the temporary files that ended processes have left in the folder of `file`. */
export function removeAbandonedBeside(file: string): void {
  ignoringFailure(() => {
    for (const name of fs.readdirSync(path.dirname(file)).filter(isAbandoned)) {
      ignoringFailure(() => {
        const abandoned = pathBeside(file, name);
        if (fs.lstatSync(abandoned).isFile()) fs.unlinkSync(abandoned);
      });
    }
  });
}
