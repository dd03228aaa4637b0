// A file that a run writes. It changes only by being replaced whole, so a crash leaves the last version.
import fs from 'node:fs';
import { checkWritable, statusOf, writeWhole } from '../files';

/** Differs once anything has written or replaced the file. */
export function versionOf(file: string): string | undefined {
  const status = statusOf(file);
  return status?.isFile() ? `${status.ino} ${status.size} ${status.mtimeNs}` : undefined;
}

export class SavedFile {
  private version?: string;

  /** Fails now, rather than after the run, if the file could not be written. */
  constructor(
    private file: string,
    private readonly warn: (message: string) => void,
  ) {
    checkWritable(file);
    this.version = versionOf(file);
  }

  get exists(): boolean {
    return fs.existsSync(this.file);
  }

  /** With `keepsOthersWork`, a file that something else has changed meanwhile is left, and a new one made. */
  save(content: string | Uint8Array, keepsOthersWork: boolean): void {
    const current = versionOf(this.file);
    if (keepsOthersWork && current !== undefined && current !== this.version) {
      const original = this.file;
      // A link that leads nowhere takes up a name too.
      for (let copy = 1; fs.lstatSync(this.file, { throwIfNoEntry: false }); copy++)
        this.file = `${original}.${copy}`;
      this.warn(`${original} was changed during the run, so this run's version is saved as ${this.file}.`);
    }
    writeWhole(this.file, content);
    this.version = versionOf(this.file);
  }
}
