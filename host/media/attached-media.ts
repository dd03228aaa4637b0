// The files and ports attached for one run.
import type { DiscSettings } from '../../core/devices/disc-models';
import { unitDrive } from '../../core/devices/drive-names';
import type { PeripheralName } from '../../core/devices/settings';
import type { MachineOutput } from '../../core/devices/machine-output';
import type { Input } from '../../core/system/inputs';
import type { Machine } from '../../core/system/machine';
import { cardLine } from '../../core/media/deck';
import { attemptAll } from '../attempt-all';
import { UserError } from '../user-error';
import {
  type Attachment,
  type Attachments,
  blankMedium,
  canonicalDrive,
  type Drive,
  driveNamed,
  isPort,
  lineOf,
  unknownDriveText,
} from './drives';
import { LoadedDrives } from './loaded-drives';
import { ByteOutput, type Output, PlotOutput } from './outputs';
import { SavedFile } from './saved-file';
import { LOG_HEADER, logLine } from './stimulus';
import { TcpLine } from './tcp-line';

function checkedDrive(name: string, { writable }: Attachment): Drive {
  const drive = driveNamed(name);
  if (!drive) throw new UserError(unknownDriveText(name));
  if (writable && drive.role === 'input')
    throw new UserError(`${name} cannot be writable: only tapes and discs can.`);
  return drive;
}

/** The attached files that a run only reads, and those that it may write. */
export function filesOf(attachments: Attachments): { read: string[]; written: string[] } {
  const files = { read: [] as string[], written: [] as string[] };
  for (const [name, attachment] of Object.entries(attachments)) {
    const isWritten = checkedDrive(name, attachment).role === 'output' || attachment.writable;
    if (!isPort(name, attachment.path)) files[isWritten ? 'written' : 'read'].push(attachment.path);
  }
  return files;
}

export class AttachedMedia {
  readonly peripherals = new Set<PeripheralName>();
  /** What to give the machine before it starts. */
  readonly inputs: Input[] = [];
  readonly drives: LoadedDrives;
  private readonly outputs = new Map<string, { file: SavedFile; output: Output }>();
  private readonly ports = new Map<string, TcpLine>();

  /** What a debugger replays has been sent on the ports before. */
  isMuted = (): boolean => false;

  /** Lets a debugger take the outputs and the drives' files back in time, as the machine does its tapes and discs. */
  readonly paper = {
    save: () => [this.drives.mark(), ...Array.from(this.outputs.values(), ({ output }) => output.mark())],
    restore(marks: readonly (() => void)[]): void {
      for (const takeBack of marks) takeBack();
    },
  };

  readonly output: MachineOutput = {
    write: (drive, byte) => {
      if (!this.isMuted()) this.ports.get(drive)?.send(byte);
      this.bytesFor(drive.startsWith('line') ? `${drive}out` : drive)?.add(byte);
    },
    punchCard: (columns, offset) => this.bytesFor('cardpunch')?.addText(cardLine(columns, offset)),
    signal: (...entry) => this.bytesFor('log')?.addText(logLine(...entry)),
    plot: (x, y, drawn) => {
      const output = this.outputs.get('plotter')?.output;
      if (output instanceof PlotOutput) output.add(x, y, drawn);
    },
  };

  /** Reads and checks everything, and writes nothing. */
  constructor(
    attachments: Attachments,
    private readonly warn: (message: string) => void,
    discs?: DiscSettings,
  ) {
    this.drives = new LoadedDrives(warn, discs);
    for (const [name, attachment] of Object.entries(attachments)) {
      const drive = checkedDrive(name, attachment);
      if (unitDrive(name)?.unit === 0 && name.endsWith('0') && name.slice(0, -1) in attachments) {
        throw new UserError(`${name} and ${name.slice(0, -1)} are the same drive.`);
      }
      for (const peripheral of drive.needs) this.peripherals.add(peripheral);
      this.attach(name, drive, attachment);
    }
    const log = this.bytesFor('log');
    log?.addText(LOG_HEADER);
    if (log) log.changed = false;
  }

  /** Gives each tape or disc that is to be used, but has no file, a blank medium that lasts for the run. */
  provideFor(devices: readonly string[], attachments: Attachments): void {
    const attached = new Set(Object.keys(attachments).map(canonicalDrive));
    for (const name of new Set(devices.map(canonicalDrive))) {
      if (driveNamed(name)?.role === 'image' && !attached.has(name)) this.provide(blankMedium(name, true));
    }
  }

  /** Mounts a medium that has no file, and fits its drive. */
  provide(input: Input): void {
    const needs = input.kind === 'mount' ? driveNamed(input.drive)?.needs : undefined;
    for (const peripheral of needs ?? []) this.peripherals.add(peripheral);
    this.inputs.push(input);
  }

  /** Something outside may call at any moment. */
  get isLive(): boolean {
    return this.ports.size > 0;
  }

  /** Opens the ports, and says where each listens. */
  async open(machine: Machine, tell: (message: string) => void): Promise<void> {
    for (const [name, port] of this.ports) tell(`${name} is listening on ${await port.open(machine)}.`);
  }

  flush(machine: Machine): void {
    for (const port of this.ports.values()) port.flush(machine);
  }

  /** Saves whatever has changed. One file's failure does not keep the others from being saved. */
  save(machine: Machine): void {
    const outputSaves = Array.from(this.outputs.values(), ({ file, output }) => () => {
      // A device that has produced nothing leaves an existing file alone.
      if (!output.changed && file.exists) return;
      file.save(output.content(), false);
      output.changed = false;
    });
    attemptAll([...this.drives.saves(machine), ...outputSaves]);
  }

  close(): void {
    for (const port of this.ports.values()) port.close();
  }

  private attach(name: string, { role }: Drive, attachment: Attachment): void {
    const { path } = attachment;
    const line = lineOf(name);
    // Even an empty input tells the line that something is connected.
    if (line !== undefined) this.inputs.push({ kind: 'line', line, codes: new Uint8Array() });
    if (line !== undefined && isPort(name, path)) {
      this.ports.set(name, new TcpLine(line, path));
    } else if (role === 'output') {
      const onFull = () => {
        this.warn(`${path} has reached its size limit, so further output to ${name} is lost.`);
      };
      const output = name === 'plotter' ? new PlotOutput(onFull) : new ByteOutput(onFull);
      this.outputs.set(name, { file: new SavedFile(path, this.warn), output });
    } else {
      this.inputs.push(this.drives.attach(name, attachment));
    }
  }

  private bytesFor(drive: string): ByteOutput | undefined {
    const output = this.outputs.get(drive)?.output;
    return output instanceof ByteOutput ? output : undefined;
  }
}
