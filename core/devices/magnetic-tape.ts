// The nine-track magnetic tapes at 800 bytes an inch: device #03 at 45 inches a second, #04 at 12.5.
//
// Initiate  0800 read, 0003 unit. One record moves; a write ends by its count or a terminate
// Control   4200 select, 4210 space a record (+4 a file, +8 in reverse), 4220 write a file mark,
//           4280 rewind; each with the unit
// Status    0400 protected, 0040 end of tape, 0020 file mark, 0010 load point, 0008 rewinding,
//           0004 the record ended in half a word, 0003 unit
import { bytesOfWords, wordsOfBytes } from '../media/medium';
import { FILE_MARK, type Reel, type TapeObject } from '../media/reel';
import type { DevicePorts } from './controller';
import { Status } from './controller-words';
import { type Drive, DriveController } from './drive-controller';
import { DmpChannelOf, DriveWord, TapeWord } from './device-words';

export const MAGNETIC_TAPES = {
  fasttape: { address: 0x03, channel: DmpChannelOf.fasttape, inchesPerSecond: 45 },
  tape: { address: 0x04, channel: DmpChannelOf.tape, inchesPerSecond: 12.5 },
} as const;

const STATUS_NAMES = {
  [DriveWord.writeLock]: 'protected',
  [TapeWord.endOfTape]: 'end of tape',
  [TapeWord.endOfFile]: 'file mark',
  [TapeWord.loadPoint]: 'load point',
  [TapeWord.rewinding]: 'rewinding',
  [TapeWord.partialWord]: 'partial word',
};

// Lengths of tape are in bytes.
const BYTES_PER_INCH = 800;
const GAP = 0.6 * BYTES_PER_INCH;
const END_MARKER = 2400 * 12 * BYTES_PER_INCH;
const TAPE_AFTER_MARKER = 25 * 12 * BYTES_PER_INCH;
const REWIND_TIME_PER_BYTE = 1e9 / (150 * BYTES_PER_INCH);
const MOST_RECORD_WORDS = 32768;

const lengthOf = (object: TapeObject): number => GAP + object.bytes.length;

interface Transport extends Drive {
  readonly medium: Reel;
  /** The objects, and the length of tape, between the load point and the head. */
  readonly position: number;
  readonly distance: number;
}

export class MagneticTape extends DriveController<Transport> {
  private readonly byteTime: number;

  constructor(ports: DevicePorts, name: keyof typeof MAGNETIC_TAPES) {
    const { address, channel, inchesPerSecond } = MAGNETIC_TAPES[name];
    super(ports, { address, channel, statusNames: STATUS_NAMES });
    this.byteTime = Math.round(1e9 / (inchesPerSecond * BYTES_PER_INCH));
  }

  get lack(): string | undefined {
    return this.state.stored & TapeWord.endOfTape ? 'the magnetic tape has no more records' : undefined;
  }

  mount(unit: number, medium: Reel | undefined): void {
    this.load(unit, medium && { medium, position: 0, distance: 0, restsAt: 0 });
  }

  positionForFill(file: number): number {
    this.state.unit = 0;
    this.update({ position: 0, distance: 0, restsAt: this.now });
    for (let skipped = 0; skipped < file; skipped++) this.space(1, true);
    return 0;
  }

  protected override conditions(): number {
    const { drive, isMoving } = this;
    const place =
      drive?.position === 0
        ? TapeWord.loadPoint
        : drive && drive.distance > END_MARKER
          ? TapeWord.endOfTape
          : 0;
    return super.conditions() | (isMoving ? TapeWord.rewinding : place);
  }

  protected initiate(command: number): void {
    const { state } = this;
    state.unit = command & DriveWord.unit;
    const drive = this.usableDrive(!state.input);
    if (!drive) return;
    const firstAt = this.timeAfter(GAP);
    const object = drive.medium.at(drive.position);
    if (!state.input) {
      if (this.hasRoom(drive))
        this.moveRecord(new Uint16Array(MOST_RECORD_WORDS), firstAt, 2 * this.byteTime);
    } else if (!object) {
      this.finish(TapeWord.endOfTape);
    } else {
      this.space(1, false);
      if (object === FILE_MARK) this.closeAt(firstAt, TapeWord.endOfFile);
      else this.moveRecord(wordsOfBytes(object.bytes), firstAt, 2 * this.byteTime);
    }
  }

  protected recordEnded(count: number, time: number): void {
    const { state, drive } = this;
    if (state.input) {
      const object = drive?.medium.at(drive.position - 1);
      const odd = (object?.bytes.length ?? 0) % 2 === 1;
      this.closeAt(
        this.endOfRecord,
        (object?.damaged ? Status.deviceParity : 0) | (odd ? TapeWord.partialWord : 0),
      );
      return;
    }
    if (count > 0) this.append({ bytes: bytesOfWords(state.record.subarray(0, count)), damaged: false });
    this.closeAt(time);
  }

  protected override control(command: number): void {
    this.state.unit = command & DriveWord.unit;
    const drive =
      command & (TapeWord.rewind | TapeWord.writeMark | TapeWord.space)
        ? this.usableDrive((command & TapeWord.writeMark) !== 0)
        : undefined;
    if (!drive) return;
    if (command & TapeWord.rewind) {
      this.update({
        position: 0,
        distance: 0,
        restsAt: this.timeAfter(0) + Math.round(drive.distance * REWIND_TIME_PER_BYTE),
      });
    } else if (command & TapeWord.space) {
      const status = this.space(command & TapeWord.reverse ? -1 : 1, (command & TapeWord.wholeFile) !== 0);
      this.closeAt(this.timeAfter(Math.abs((this.drive?.distance ?? 0) - drive.distance)), status);
    } else if (this.hasRoom(drive)) {
      this.append(FILE_MARK);
      this.closeAt(this.timeAfter(GAP), TapeWord.endOfFile);
    }
  }

  /** When this much tape will have passed, once any rewind has ended. */
  private timeAfter(length: number): number {
    return Math.max(this.now, this.drive?.restsAt ?? 0) + length * this.byteTime;
  }

  private hasRoom({ distance }: Transport): boolean {
    const fits = distance < END_MARKER + TAPE_AFTER_MARKER;
    if (!fits) this.finish(Status.inoperable | TapeWord.endOfTape);
    return fits;
  }

  /** Passes a record, or all up to a file mark, and returns the status bits for what it met. */
  private space(direction: 1 | -1, wholeFile: boolean): number {
    const { drive } = this;
    if (!drive) return 0;
    let { position, distance } = drive;
    let object: TapeObject | undefined;
    do {
      object = drive.medium.at(direction > 0 ? position : position - 1);
      if (!object) break;
      position += direction;
      distance += direction * lengthOf(object);
    } while (wholeFile && object !== FILE_MARK);
    this.update({ position, distance });
    return object === FILE_MARK ? TapeWord.endOfFile : !object && direction > 0 ? TapeWord.endOfTape : 0;
  }

  private append(object: TapeObject): void {
    const { drive } = this;
    if (!drive) return;
    this.update({ medium: drive.medium.writtenAt(drive.position, object) });
    this.space(1, false);
  }
}
