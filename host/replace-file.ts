// Replacing a file in one step. The packages for this write once and ignore a short count, so on a disk
// that is filling up they put a truncated file in the place of a good one.
import fs from 'node:fs';
import path from 'node:path';
import { pathBeside, removeAbandonedBeside, temporaryPathFor } from './temporary-file';

/** Linux gives up on a path after so many. */
const MOST_LINKS = 40;
/** In a folder with this mode bit, such as /tmp, only a file's owner or the folder's may replace it. */
const STICKY = 0o1000;

function linkTargetOf(file: string): string | undefined {
  try {
    return fs.readlinkSync(file);
  } catch {
    return undefined;
  }
}

/** Where a write to `file` lands: the end of its chain of links, even if nothing is there yet. */
export function destinationOf(file: string): string {
  let destination = file;
  for (let links = 0; links < MOST_LINKS; links++) {
    const target = linkTargetOf(destination);
    if (target === undefined) break;
    destination = path.isAbsolute(target) ? target : pathBeside(destination, target);
  }
  return destination;
}

/** Throws what `replaceFile` would, short of a full disk. It tries the folder, as permissions do not tell all. */
export function checkReplaceable(file: string): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const target = destinationOf(file);
  if (target === '') throw new Error('the name is empty');
  if (target.endsWith('/') || target.endsWith(path.sep)) throw new Error('it names a folder');
  const folder = fs.statSync(path.dirname(target));
  if (old && folder.mode & STICKY && ![0, old.uid, folder.uid].includes(process.geteuid?.() ?? 0))
    throw new Error('it belongs to another user');
  const temporary = temporaryPathFor(target);
  fs.closeSync(fs.openSync(temporary, 'wx'));
  fs.rmSync(temporary, { force: true });
}

function keepOwnership(descriptor: number, { mode, uid, gid }: fs.Stats): void {
  try {
    fs.fchmodSync(descriptor, mode);
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away, and some file systems have no permissions.
  }
}

/** Through a link, it is the file behind it that is replaced. After a failure nothing has changed. */
export function replaceFile(file: string, content: string | Uint8Array): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const target = destinationOf(file);
  // First, since they may hold the room that this save needs.
  removeAbandonedBeside(target);
  const temporary = temporaryPathFor(target);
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
