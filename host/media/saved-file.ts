// A file that a run writes. It changes only by being replaced whole, so a crash leaves the last version.
import fs from 'node:fs';
import path from 'node:path';
import { systemReason, writeWhole } from '../files';
import { UserError } from '../user-error';

function versionOf(file: string): string | undefined {
  const status = fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  return status?.isFile() ? `${status.ino} ${status.size} ${status.mtimeNs}` : undefined;
}

export class SavedFile {
  private version?: string;

  /** Fails now, rather than after the run, if the file could not be written. */
  constructor(
    private file: string,
    private readonly warn: (message: string) => void,
  ) {
    try {
      const status = fs.statSync(file, { throwIfNoEntry: false });
      if (status?.isDirectory()) throw new UserError('it is a folder');
      if (status) fs.accessSync(file, fs.constants.W_OK);
      if (!status || status.isFile())
        fs.accessSync(path.dirname(status ? fs.realpathSync(file) : file), fs.constants.W_OK);
      this.version = versionOf(file);
    } catch (error) {
      throw new UserError(`Cannot write ${file}: ${systemReason(error)}.`);
    }
  }

  get exists(): boolean {
    return fs.existsSync(this.file);
  }

  /** With `keepsOthersWork`, a file that something else has changed meanwhile is left, and a new one made. */
  save(content: string | Uint8Array, keepsOthersWork: boolean): void {
    const current = versionOf(this.file);
    if (keepsOthersWork && current !== undefined && current !== this.version) {
      const original = this.file;
      for (let copy = 1; this.exists; copy++) this.file = `${original}.${copy}`;
      this.warn(`${original} was changed during the run, so this run's version is saved as ${this.file}.`);
    }
    writeWhole(this.file, content);
    this.version = versionOf(this.file);
  }
}
