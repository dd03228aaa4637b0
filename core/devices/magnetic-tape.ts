// The magnetic tapes: device #03 at 45 inches a second, #04 at 12.5.
//
// Initiate  0800 read, 0200 long gap, 0100 scan once, 0040 556 frames an inch, 0003 unit; on seven
//           tracks 0400 interchange and 0080 even parity. One record moves; a write ends by its count
//           or a terminate
// Control   4200 select (+100 to scan), 4210 space a record (+4 a file, +8 in reverse), 4220 write a
//           file mark, 4280 rewind (+100 to lock out); each with the unit
// Status    4000 the record outran the count, 0400 protected, 0200 defect, 0040 end of tape, 0020 file
//           mark, 0010 load point, 0008 rewinding or offline, 0004 the record ended within a word, 0003 unit
import type { DeviceSettings } from './settings';
import { bytesOfWords, wordsOfBytes } from '../media/medium';
import { FILE_MARK, type Reel, type TapeObject } from '../media/reel';
import {
  failsParity,
  type FrameFormat,
  framesOfWords,
  framesPerWord,
  wordsOfFrames,
} from '../media/seven-track';
import type { DevicePorts } from './controller';
import { Status } from '../machine/controller-words';
import { type Drive, DriveController, type Scan } from './drive-controller';
import { DmpChannelOf, DriveWord, TapeWord } from './device-words';

export const MAGNETIC_TAPES = {
  fasttape: { address: 0x03, channel: DmpChannelOf.fasttape, inchesPerSecond: 45 },
  tape: { address: 0x04, channel: DmpChannelOf.tape, inchesPerSecond: 12.5 },
} as const;

const STATUS_NAMES = {
  [DriveWord.writeLock]: 'protected',
  [TapeWord.defect]: 'defect',
  [TapeWord.endOfTape]: 'end of tape',
  [TapeWord.endOfFile]: 'file mark',
  [TapeWord.loadPoint]: 'load point',
  [TapeWord.rewinding]: 'rewinding or offline',
  [TapeWord.partialWord]: 'partial word',
};

const NOTICE_NAMES = { [TapeWord.longRecord]: 'record longer than the count' };

const INCHES = { gap: 0.6, longGap: 3.5, toEndMarker: 2400 * 12, afterEndMarker: 25 * 12 };
const REWIND_INCHES_PER_SECOND = 150;
const DENSITY = { low: 556, usual: 800 };
const MOST_RECORD_WORDS = 32768;

interface Transport extends Drive {
  readonly medium: Reel;
  /** The objects, and the length of tape, between the load point and the head. */
  readonly position: number;
  readonly distance: number;
}

interface TapeState {
  /** The initiate of the latest transfer, whose bits give its format. */
  initiateWord: number;
  /** The overflow bit tells only that the record was longer than the count, which is no error. */
  hadLongRecord: boolean;
}

/** Lengths of tape are in frames at the transport's own density, since an image records no other. */
export class MagneticTape extends DriveController<Transport, TapeState> {
  private readonly density: number;
  private readonly frameTime: number;
  private readonly hasSevenTracks: boolean;

  constructor(
    ports: DevicePorts,
    name: keyof typeof MAGNETIC_TAPES,
    { tapeTracks, fastTapeDensity }: Pick<DeviceSettings, 'tapeTracks' | 'fastTapeDensity'>,
  ) {
    const { address, channel, inchesPerSecond } = MAGNETIC_TAPES[name];
    const description = { address, channel, statusNames: STATUS_NAMES, noticeNames: NOTICE_NAMES };
    super(ports, description, { initiateWord: 0, hadLongRecord: false });
    this.density = name === 'fasttape' ? fastTapeDensity : DENSITY.usual;
    this.frameTime = Math.round(1e9 / (inchesPerSecond * this.density));
    this.hasSevenTracks = tapeTracks === 7;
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

  protected override get errorBits(): number {
    return this.state.hadLongRecord ? Status.errors & ~TapeWord.longRecord : Status.errors;
  }

  protected override conditions(): number {
    const { drive } = this;
    if (!drive || this.isMoving) return super.conditions() | TapeWord.rewinding;
    const isPastMarker = drive.distance > INCHES.toEndMarker * this.density;
    return (
      super.conditions() | (drive.position === 0 ? TapeWord.loadPoint : isPastMarker ? TapeWord.endOfTape : 0)
    );
  }

  protected initiate(command: number): void {
    const { state } = this;
    this.selectUnit(command, 'single');
    state.initiateWord = command;
    const drive = this.usableDrive(!state.input);
    if (!drive) return;
    const gap = !state.input && command & TapeWord.longGap ? INCHES.longGap : INCHES.gap;
    const firstAt = this.timeAfter(gap * this.density);
    const object = drive.medium.at(drive.position);
    const { format, wordTime } = this;
    if (!state.input) {
      if (this.hasRoom(drive)) this.moveRecord(new Uint16Array(MOST_RECORD_WORDS), firstAt, wordTime);
    } else if (!object) {
      this.finish(TapeWord.endOfTape);
    } else {
      this.space(1, false);
      if (object === FILE_MARK) this.closeAt(firstAt, TapeWord.endOfFile);
      else
        this.moveRecord(
          format ? wordsOfFrames(object.bytes, format) : wordsOfBytes(object.bytes),
          firstAt,
          wordTime,
        );
    }
  }

  protected recordEnded(count: number, time: number): void {
    const { state, format } = this;
    if (state.input) {
      state.hadLongRecord = state.usesDmp && count < state.length && !(state.stored & Status.errors);
      this.closeAt(
        this.endOfRecord,
        this.statusOfRecordRead | (state.hadLongRecord ? TapeWord.longRecord : 0),
      );
      return;
    }
    const words = state.record.subarray(0, count);
    if (count > 0)
      this.append({ bytes: format ? framesOfWords(words, format) : bytesOfWords(words), damaged: false });
    this.closeAt(time);
  }

  protected override control(command: number): void {
    const rewinds = (command & TapeWord.rewind) !== 0;
    const moves = rewinds || (command & (TapeWord.writeMark | TapeWord.space)) !== 0;
    // In a rewind the scan bit means lock out.
    this.selectUnit(rewinds ? command & ~TapeWord.scan : command, moves ? 'single' : 'continuous');
    const drive = moves ? this.usableDrive((command & TapeWord.writeMark) !== 0) : undefined;
    if (!drive) return;
    if (rewinds) {
      const duration = Math.round(drive.distance * (1e9 / (REWIND_INCHES_PER_SECOND * this.density)));
      this.update({ position: 0, distance: 0, restsAt: this.timeAfter(0) + duration });
      if (command & TapeWord.lockOut) this.forceCondition('offline', Status.inoperable, this.state.unit);
    } else if (command & TapeWord.space) {
      const status = this.space(command & TapeWord.reverse ? -1 : 1, (command & TapeWord.wholeFile) !== 0);
      const passed = Math.abs((this.drive?.distance ?? 0) - drive.distance);
      this.closeAt(this.timeAfter(passed * this.stretchOf(command)), status);
    } else if (this.hasRoom(drive)) {
      this.append(FILE_MARK);
      this.closeAt(this.timeAfter(this.gap), TapeWord.endOfFile);
    }
  }

  private get gap(): number {
    return INCHES.gap * this.density;
  }

  /** Nine tracks have but one format, a byte to a frame. */
  private get format(): FrameFormat | undefined {
    if (!this.hasSevenTracks) return undefined;
    const { initiateWord } = this.state;
    return {
      interchange: (initiateWord & TapeWord.interchange) !== 0,
      evenParity: (initiateWord & TapeWord.evenParity) !== 0,
    };
  }

  private get framesPerWord(): number {
    const { format } = this;
    return format ? framesPerWord(format) : 2;
  }

  private get wordTime(): number {
    return Math.round(this.framesPerWord * this.frameTime * this.stretchOf(this.state.initiateWord));
  }

  private get statusOfRecordRead(): number {
    const { drive, format } = this;
    const object = drive?.medium.at(drive.position - 1);
    if (!object) return 0;
    const isBad = object.damaged || (format !== undefined && failsParity(object.bytes, format));
    return (
      (isBad ? Status.deviceParity : 0) |
      (object.bytes.length % this.framesPerWord === 0 ? 0 : TapeWord.partialWord)
    );
  }

  /** How much longer a frame is at the density that a command asks for. */
  private stretchOf(command: number): number {
    return command & TapeWord.lowDensity && this.density === DENSITY.usual ? DENSITY.usual / DENSITY.low : 1;
  }

  private selectUnit(command: number, scan: Scan): void {
    const { state } = this;
    state.unit = command & DriveWord.unit;
    state.scan = command & TapeWord.scan ? scan : 'off';
    state.hadLongRecord = false;
  }

  /** When this much tape will have passed, once any rewind has ended. */
  private timeAfter(length: number): number {
    return Math.max(this.now, this.drive?.restsAt ?? 0) + Math.round(length * this.frameTime);
  }

  private hasRoom({ distance }: Transport): boolean {
    const fits = distance < (INCHES.toEndMarker + INCHES.afterEndMarker) * this.density;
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
      distance += direction * (this.gap + object.bytes.length);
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
