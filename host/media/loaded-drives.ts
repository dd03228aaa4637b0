// Which file each drive's medium came from, through every change of media in a run.
import type { DiscSettings } from '../../core/devices/disc-models';
import { unitDrive } from '../../core/devices/drive-names';
import type { Input } from '../../core/system/inputs';
import type { Machine } from '../../core/system/machine';
import type { Medium } from '../../core/media/medium';
import { withoutProtection } from '../files';
import type { Attachment } from './drives';
import { readAttachment } from './read-medium';
import { SavedFile } from './saved-file';

interface Loading {
  readonly drive: string;
  /** Absent if this emptied the drive. */
  readonly attachment?: Attachment;
  /** Present if the medium is writable. */
  readonly image?: { readonly file: SavedFile; saved?: Medium };
  /** What this took out of the drive, with all that had been written on it. */
  readonly ejected?: Medium;
}

/** `disc0` is `disc`. */
const plainName = (drive: string): string => (unitDrive(drive) ? drive.replace(/0$/, '') : drive);

function saveImage({ image }: Loading, medium: Medium | undefined): void {
  if (!image || !medium || !('image' in medium) || (medium === image.saved && image.file.exists)) return;
  image.file.save(medium.image(), true);
  image.saved = medium;
}

export class LoadedDrives {
  /** Replaced, never changed, so that a debugger can go back to an earlier list. */
  private loadings: readonly Loading[] = [];
  private readonly changes = new WeakMap<Input, Loading>();

  constructor(
    private readonly warn: (message: string) => void,
    private readonly discs?: DiscSettings,
  ) {}

  /** The file of each drive that has one. */
  get attachments(): Map<string, Attachment> {
    const latest = new Map(this.loadings.map(({ drive, attachment }) => [drive, attachment]));
    return new Map([...latest].flatMap(([drive, attachment]) => (attachment ? [[drive, attachment]] : [])));
  }

  /** Reads a file that is attached from the start. */
  attach(drive: string, attachment: Attachment): Input {
    const { input, image } = this.read(drive, attachment);
    if (input.kind === 'mount')
      this.loadings = [...this.loadings, { drive: plainName(drive), attachment, image }];
    return input;
  }

  /** Saves what is in a drive. It fails, as a change then must, if that cannot be done. */
  saveDrive(machine: Machine, drive: string): void {
    const loading = this.loadings.findLast((each) => each.drive === drive);
    if (loading) saveImage(loading, machine.peripherals.mediumOf(drive));
  }

  /** The input that puts a file in a drive, or empties it. It counts from when it is `applied`. */
  change(machine: Machine, drive: string, attachment?: Attachment): Input {
    const { input = { kind: 'mount', drive }, image } = attachment ? this.read(drive, attachment) : {};
    this.changes.set(input, { drive, attachment, image, ejected: machine.peripherals.mediumOf(drive) });
    return input;
  }

  /** To be told of every input, in a replay too. */
  applied(input: Input): void {
    const loading = this.changes.get(input);
    if (loading) this.loadings = [...this.loadings, loading];
  }

  /** Gives what takes the drives back to this moment. */
  mark(): () => void {
    const { loadings } = this;
    return () => (this.loadings = loadings);
  }

  /** One action for each medium. Those that have left their drives count too, as a replay may pass a change. */
  saves(machine: Machine): (() => void)[] {
    return this.loadings.map((loading, place) => () => {
      const next = this.loadings.slice(place + 1).find(({ drive }) => drive === loading.drive);
      saveImage(loading, next ? next.ejected : machine.peripherals.mediumOf(loading.drive));
    });
  }

  private read(drive: string, attachment: Attachment): { input: Input; image: Loading['image'] } {
    const file = attachment.writable && new SavedFile(attachment.path, this.warn);
    const input = withoutProtection(() => readAttachment(drive, attachment, this.warn, this.discs));
    return { input, image: file && input.kind === 'mount' ? { file, saved: input.medium } : undefined };
  }
}
