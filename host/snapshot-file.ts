// A saved machine: a line that names the format and its version, then JSON in gzip, whose checksum shows damage.
// The JSON follows the state that core's parts save. A change to any of those is a new version, with a migration here.
import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { storedCalls } from '../core/analysis/calls/call-frames';
import { ConfigurationError } from '../core/system/configuration';
import type { Machine } from '../core/system/machine';
import { MediumError } from '../core/media/medium';
import { readBytes, withoutProtection, writeWhole } from './files';
import { jsonPieces } from './snapshots/encoding';
import { decodeContent, type SavedContent, type SavedThread } from './snapshots/shape';
import { messageOf, UserError } from './user-error';

const FORMAT = 'MODCOMP III snapshot';
export const SNAPSHOT_VERSION = 2;
/** Of the JSON. Four full tapes and all discs fit. */
const MOST_BYTES = 384 * 2 ** 20;

export interface SavedMachine extends SavedContent {
  readonly file: string;
}

function jsonOf(content: SavedContent): Buffer {
  const pieces: Buffer[] = [];
  let length = 0;
  for (const piece of jsonPieces(content)) {
    length += piece.length;
    if (length > MOST_BYTES)
      throw new UserError(`With its media, the machine is beyond a snapshot's ${MOST_BYTES / 2 ** 20} MB.`);
    pieces.push(Buffer.from(piece, 'latin1'));
  }
  return Buffer.concat(pieces);
}

export function snapshotBytes(machine: Machine, threads: readonly SavedThread[] = []): Buffer {
  const { stimulus, ...rest } = machine.snapshot();
  const state = { ...rest, stimulus: { inputs: stimulus.inputs.slice(stimulus.next), next: 0 } };
  const stored = threads.map((thread) => ({ ...thread, calls: storedCalls(thread.calls) }));
  const json = jsonOf({ configuration: machine.configuration, state, threads: stored });
  return Buffer.concat([Buffer.from(`${FORMAT} ${SNAPSHOT_VERSION}\n`), gzipSync(json)]);
}

export function saveSnapshot(file: string, machine: Machine, threads?: readonly SavedThread[]): void {
  writeWhole(file, snapshotBytes(machine, threads));
}

function unpack(packed: Buffer): Buffer {
  // A gzip file ends with the size of its content. Unpacking into one chunk of that size spares a copy.
  const statedSize = packed.length < 4 ? 0 : packed.readUInt32LE(packed.length - 4);
  const chunkSize = Math.max(Math.min(statedSize, MOST_BYTES) + 1, constants.Z_DEFAULT_CHUNK);
  try {
    return gunzipSync(packed, { maxOutputLength: MOST_BYTES, chunkSize });
  } catch (error) {
    if (error instanceof RangeError)
      throw new MediumError(`it unpacks to more than ${MOST_BYTES / 2 ** 20} MB`);
    const isShort = (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR';
    throw new MediumError(
      isShort ? 'it is cut short' : `its contents cannot be unpacked (${messageOf(error)})`,
    );
  }
}

export function parseSnapshot(file: string, bytes: Buffer): SavedMachine {
  const [header, version] =
    new RegExp(`^${FORMAT} ([1-9]\\d{0,8})\\r?\\n`).exec(bytes.toString('latin1', 0, 64)) ?? [];
  if (header === undefined)
    throw new UserError(`${file} is not a saved machine: it does not begin with "${FORMAT}" and a version.`);
  if (Number(version) > SNAPSHOT_VERSION)
    throw new UserError(
      `${file} was saved by a newer release, in version ${version} of the format. This one reads up to version ${SNAPSHOT_VERSION}.`,
    );
  try {
    return { file, ...decodeContent(unpack(bytes.subarray(header.length)), Number(version)) };
  } catch (error) {
    if (!(error instanceof MediumError || error instanceof ConfigurationError)) throw error;
    throw new UserError(`${file} is damaged: ${error.message.replace(/\.$/, '')}.`);
  }
}

export function readSnapshot(file: string): SavedMachine {
  return parseSnapshot(
    file,
    withoutProtection(() => readBytes(file, 'a saved machine', MOST_BYTES)),
  );
}
