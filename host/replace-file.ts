// Replacing a file in one step. The packages for this write once and ignore a short count, so on a disk
// that is filling up they put a truncated file in the place of a good one.
import fs from 'node:fs';

function keepOwnership(descriptor: number, { mode, uid, gid }: fs.Stats): void {
  try {
    fs.fchmodSync(descriptor, mode);
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away, and some file systems have no permissions.
  }
}

/** Through a link, it is the file behind it that is replaced. After a failure nothing has changed. */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const old = fs.statSync(path, { throwIfNoEntry: false });
  const target = old ? fs.realpathSync(path) : path;
  const temporary = `${target}.${Math.random().toString(36).slice(2, 10)}`;
  const descriptor = fs.openSync(temporary, 'wx', old?.mode);
  try {
    try {
      if (old) keepOwnership(descriptor, old);
      fs.writeFileSync(descriptor, content);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}
