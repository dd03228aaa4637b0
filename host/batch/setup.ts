// From a deck to the set-up of a machine that runs it, for `modcomp batch` and the debugger.
import { parsePack } from '../../core/media/pack';
import { volumeImage } from '../../core/media/volume/writer';
import type { Machine } from '../../core/system/machine';
import { withoutProtection } from '../files';
import { type Attachments, blankMedium, canonicalDrive } from '../media/drives';
import { type ProgramFile, readProgram } from '../program-file';
import { haltsBefore } from '../run-end';
import { planRun } from '../run-plan';
import type { RunEnd } from '../runner';
import type { Setup } from '../setup';
import { UserError } from '../user-error';
import { checkVolumeFile } from '../volume-file';
import { assembleSystem, systemVolume } from './system';

/** The panel's switch that has the monitor halt at the end of the deck. */
const HALT_SWITCH = 0x0080;

/** The addresses that FILL boots from. */
const Device = { disc: 1, tape: 4 } as const;

const WORK_TAPES = ['tape1', 'tape2', 'tape3'];

export interface BatchRequest {
  /** The path of the deck. */
  readonly deck: string;
  /** A volume, on which the jobs' files are kept. With neither this nor `tape`, a new one lasts for the run. */
  readonly disc?: string;
  /** A system tape, for a machine with no disc. */
  readonly tape?: string;
  /**
   * From `assembleSystem`. It is loaded in place of the one that the disc or the tape would boot, so its source
   * always matches what runs.
   */
  readonly system?: ProgramFile;
  /** Further media. The printer needs no file. */
  readonly attach?: Attachments;
  readonly machine?: object;
}

type SystemMedium = Pick<Setup, 'attach' | 'mounts' | 'first'> & { readonly device: number };

function systemMedium({ disc, tape, system }: BatchRequest): SystemMedium {
  if (disc !== undefined && tape !== undefined)
    throw new UserError('The system runs from a disc or from a tape. Give only one.');
  if (tape !== undefined) {
    const mounts = WORK_TAPES.map((drive) => blankMedium(drive, true));
    return { device: Device.tape, attach: { tape: { path: tape, writable: false } }, mounts, first: system };
  }
  if (disc !== undefined) {
    if (!withoutProtection(() => checkVolumeFile(disc)).volume.boot && !system)
      throw new UserError(`${disc} has no system on it. Make one with "modcomp disc new IMAGE --system".`);
    return { device: Device.disc, attach: { disc: { path: disc, writable: true } }, first: system };
  }
  const first = system ?? assembleSystem();
  const medium = parsePack(volumeImage(systemVolume(first)), true);
  return { device: Device.disc, attach: {}, mounts: [{ kind: 'mount', drive: 'disc', medium }], first };
}

/** For `setUp`. `first` is the system's program, where that is known, and its project's settings apply. */
export function batchSetup(request: BatchRequest): Setup {
  const { device, attach: systemAttach, mounts = [], first } = systemMedium(request);
  const own = { ...systemAttach, cards: { path: request.deck, writable: false } };
  const mounted = mounts.flatMap((input) => (input.kind === 'mount' ? input.drive : []));
  const taken = [...Object.keys(own), ...mounted].map(canonicalDrive);
  const { attach, switches } = planRun({ first, attach: request.attach ?? {} }, readProgram);
  const clash = Object.keys(attach).find((drive) => taken.includes(canonicalDrive(drive)));
  if (clash !== undefined) throw new UserError(`Cannot attach ${clash}: the batch system uses that drive.`);
  return {
    first,
    fill: request.system ? undefined : device,
    attach: { ...attach, ...own },
    mounts,
    peripherals: ['printer'],
    switches: switches | HALT_SWITCH,
    machine: { protectKey: true, ...request.machine },
  };
}

/** Whether the monitor has halted at the end of a deck whose jobs all succeeded. `isFailureHalt` tells of the other end. */
export const isDeckDone = (end: RunEnd, machine: Machine): boolean => haltsBefore('PASSED', end, machine);
