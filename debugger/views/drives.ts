// The drives of a session's machine, and changing what is in them.
import { unitDrive } from '../../core/devices/drive-names';
import { checkOutputs, writeWhole } from '../../host/files';
import { UserError } from '../../host/user-error';
import type { Target } from '../debuggee';
import type { ArgumentsOf, DrivePicture } from './protocol';

const CONTROLLERS = ['tape', 'fasttape', 'disc', 'fixeddisc'] as const;
const UNITS = ['', '1', '2', '3'];

export class Drives {
  private readonly names: readonly string[];
  /** Sources, outputs and the like, which a writable medium must not replace. */
  private readonly otherFiles: readonly string[];

  constructor(private readonly target: Target) {
    const { machine, media, filesInUse } = target;
    const { devices } = machine.configuration;
    const loaded = [...media.drives.attachments.values()].map(({ path }) => path);
    this.names = [
      'reader',
      ...devices.filter((name) => name === 'cards'),
      ...CONTROLLERS.filter((name) => devices.includes(name)).flatMap((name) =>
        UNITS.map((unit) => name + unit),
      ),
    ];
    this.otherFiles = filesInUse.filter((file) => !loaded.includes(file));
  }

  get pictures(): DrivePicture[] {
    const { machine, media } = this.target;
    const { attachments } = media.drives;
    return this.names.map((drive) => {
      const attachment = attachments.get(drive);
      return {
        drive,
        path: attachment?.path,
        isLoaded: attachment !== undefined || machine.peripherals.mediumOf(drive) !== undefined,
        writable: attachment?.writable ?? false,
        canWrite: unitDrive(drive) !== undefined,
      };
    });
  }

  /** A failure leaves the drive as it was. */
  mount({ drive, path, isNew = false, writable = isNew }: ArgumentsOf<'mount'>): void {
    const { machine, media } = this.target;
    if (!this.names.includes(drive))
      throw new UserError(`This machine has no drive "${drive}". It has ${this.names.join(', ')}.`);
    if (path !== undefined && (writable || isNew)) this.checkWritable(drive, path);
    media.drives.saveDrive(machine, drive);
    if (path !== undefined && isNew) writeWhole(path, '');
    machine.apply(media.drives.change(machine, drive, path === undefined ? undefined : { path, writable }));
  }

  private checkWritable(drive: string, path: string): void {
    if (!unitDrive(drive)) throw new UserError(`${drive} cannot be writable: only tapes and discs can.`);
    const others = [...this.target.media.drives.attachments].filter(([name]) => name !== drive);
    checkOutputs([...this.otherFiles, ...others.map(([, each]) => each.path)], [path]);
  }
}
