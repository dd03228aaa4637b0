// A saved machine: a line that names the format and its version, then JSON in gzip, whose checksum shows damage.
// The JSON follows the state that core's parts save. A change to any of those is a new version, with a migration here.
import { gunzipSync, gzipSync } from 'node:zlib';
import { storedCalls } from '../core/machine/call-frames';
import { type Configuration, ConfigurationError, configure } from '../core/machine/configuration';
import { Machine, type Snapshot } from '../core/machine/machine';
import { MediumError } from '../core/media/medium';
import { readBytes, writeWhole } from './files';
import { isRecord } from './json';
import { decode, encode } from './snapshots/encoding';
import { checkSize, checkSnapshot, checkThreads, type SavedThread } from './snapshots/shape';
import { messageOf, UserError } from './user-error';

const FORMAT = 'MODCOMP III snapshot';
export const SNAPSHOT_VERSION = 1;
/** Of the JSON. Four full tapes and all discs fit. */
const MOST_BYTES = 384 * 2 ** 20;

export interface SavedMachine {
  readonly file: string;
  readonly configuration: Configuration;
  readonly state: Snapshot;
  /** What the debugger knew of each processor; empty if the command line saved it. */
  readonly threads: readonly SavedThread[];
}

export function snapshotBytes(machine: Machine, threads: readonly SavedThread[] = []): Buffer {
  const { stimulus, ...rest } = machine.snapshot();
  const state = { ...rest, stimulus: { inputs: stimulus.inputs.slice(stimulus.next), next: 0 } };
  const stored = threads.map((thread) => ({ ...thread, calls: storedCalls(thread.calls) }));
  const json = JSON.stringify(encode({ configuration: machine.configuration, state, threads: stored }));
  if (json.length > MOST_BYTES)
    throw new UserError(`With its media, the machine is beyond a snapshot's ${MOST_BYTES / 2 ** 20} MB.`);
  return Buffer.concat([Buffer.from(`${FORMAT} ${SNAPSHOT_VERSION}\n`), gzipSync(json)]);
}

export function saveSnapshot(file: string, machine: Machine, threads?: readonly SavedThread[]): void {
  writeWhole(file, snapshotBytes(machine, threads));
}

function unpack(packed: Buffer): unknown {
  try {
    return JSON.parse(checkSize(gunzipSync(packed, { maxOutputLength: MOST_BYTES })).toString());
  } catch (error) {
    if (error instanceof MediumError) throw error;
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
      `${file} was saved by a newer release, in version ${version} of the format. This one reads version ${SNAPSHOT_VERSION}.`,
    );
  try {
    const content = decode(unpack(bytes.subarray(header.length)));
    if (!isRecord(content) || !isRecord(content.configuration))
      throw new MediumError('it has no configuration');
    const { state, threads } = content;
    const configuration = configure(content.configuration);
    checkSnapshot(state, new Machine({ configuration }));
    checkThreads(threads);
    return { file, configuration, state, threads };
  } catch (error) {
    if (!(error instanceof MediumError || error instanceof ConfigurationError)) throw error;
    throw new UserError(`${file} is damaged: ${error.message.replace(/\.$/, '')}.`);
  }
}

export function readSnapshot(file: string): SavedMachine {
  return parseSnapshot(file, readBytes(file, 'a saved machine', MOST_BYTES));
}
