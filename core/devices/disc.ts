// The discs, with sectors of 128 words: moving-head, device #01, and fixed-head, device #02.
//
// Initiate  0800 read, 001F sector; a write with 0400 or 0200 makes an end-of-device or end-of-file mark
// Control   4200 + cylinder (moving-head) or + track (fixed-head)
// Select    0003 unit; 0100 head (moving-head)
// Status    0400 write lock, 0200 seek error, 0040 end of device, 0020 end of file, 0010 end of record;
//           moving-head only: 0008 seeking, 0004 seek complete
//
// Known inaccuracies: a transfer runs on from track to track, and under program control each word
// waits 100 µs. Without that the bootstrap loop, at 11 µs a word, could read neither disc.
import { DISC_GEOMETRIES, type DiscName, markIn, markSector, type Pack, SECTOR_WORDS } from '../media/pack';
import type { DevicePorts } from './controller';
import { type Drive, DriveController } from './drive-controller';
import { DiscWord, DmpChannelOf, DriveWord } from './device-words';

const DISCS = {
  disc: {
    address: 0x01,
    channel: DmpChannelOf.disc,
    revolution: 40_000_000,
    wordsPerSecond: 97_800,
    seeks: true,
  },
  fixeddisc: {
    address: 0x02,
    channel: DmpChannelOf.fixeddisc,
    revolution: 17_000_000,
    wordsPerSecond: 247_000,
    seeks: false,
  },
} as const;

const STATUS_NAMES = {
  [DriveWord.writeLock]: 'write lock',
  [DiscWord.seekError]: 'seek error',
  [DiscWord.endOfDevice]: 'end of device',
  [DiscWord.endOfFile]: 'end of file',
  [DiscWord.endOfRecord]: 'end of record',
  [DiscWord.seeking]: 'seeking',
  [DiscWord.seekComplete]: 'seek complete',
};
const MARK_STATUS = { device: DiscWord.endOfDevice, file: DiscWord.endOfFile };

const SETTLE_TIME = 10_000_000;
const TIME_PER_CYLINDER = 300_000;
const FILL_SECTORS = 0x100;

interface Spindle extends Drive {
  readonly medium: Pack;
  /** A fixed-head disc has one head to a "cylinder", and takes no time to change it. */
  readonly cylinder: number;
  readonly head: number;
  readonly sector: number;
}

export class Disc extends DriveController<Spindle> {
  protected override readonly patience = 100_000;
  protected override readonly continues = true;
  private readonly kind;
  private readonly geometry;

  constructor(ports: DevicePorts, name: DiscName) {
    super(ports, { ...DISCS[name], statusNames: STATUS_NAMES });
    this.kind = DISCS[name];
    this.geometry = DISC_GEOMETRIES[name];
  }

  mount(unit: number, medium: Pack | undefined): void {
    this.load(unit, medium && { medium, cylinder: 0, head: 0, sector: 0, restsAt: 0 });
  }

  positionForFill(position: number): number {
    const place = this.placeOf(position * FILL_SECTORS);
    this.state.unit = 0;
    this.update(place);
    return place.sector;
  }

  protected override conditions(): number {
    const seek =
      !this.kind.seeks || !this.drive ? 0 : this.isMoving ? DiscWord.seeking : DiscWord.seekComplete;
    return super.conditions() | seek;
  }

  protected override select(command: number): void {
    this.state.unit = command & DriveWord.unit;
    if (this.kind.seeks) this.update({ head: command & DiscWord.head ? 1 : 0 });
  }

  protected override control(command: number): void {
    const drive = this.usableDrive(false);
    const cylinder = command & DiscWord.cylinder;
    if (!drive) return;
    if (cylinder >= this.cylindersOf(drive)) this.finish(DiscWord.seekError);
    else this.seek(drive, cylinder);
  }

  protected initiate(command: number): void {
    const { input } = this.state;
    const sector = command & DiscWord.sector;
    const drive = this.usableDrive(!input);
    if (!drive) return;
    if (sector >= this.geometry.sectors || drive.cylinder >= this.cylindersOf(drive)) {
      this.finish(DiscWord.seekError);
      return;
    }
    this.update({ sector });
    if (input || !(command & (DiscWord.writeEndOfDevice | DiscWord.writeEndOfFile))) {
      this.startSector(this.now);
      return;
    }
    const mark = command & DiscWord.writeEndOfDevice ? 'device' : 'file';
    this.writeSector(markSector(mark));
    this.closeAt(this.arrivalOfSector(this.now) + SECTOR_WORDS * this.period, MARK_STATUS[mark]);
  }

  protected recordEnded(count: number, time: number): void {
    const { state, drive } = this;
    // What a write does not fill of its last sector is zero.
    if (!state.input && count > 0) this.writeSector(state.record);
    const ended = count === SECTOR_WORDS ? DiscWord.endOfRecord : 0;
    if (!drive || (state.stopping && !state.full)) {
      this.closeAt(count === 0 ? time : this.endOfRecord, ended);
      return;
    }
    const next = this.placeOf(this.numberOf(drive) + 1);
    if (next.cylinder >= this.cylindersOf(drive)) {
      this.closeAt(time, ended | DiscWord.endOfDevice);
      return;
    }
    if (next.cylinder !== drive.cylinder) this.seek(drive, next.cylinder);
    this.update(next);
    this.startSector(time);
  }

  private get period(): number {
    return Math.round(1e9 / this.kind.wordsPerSecond);
  }

  private cylindersOf({ medium }: Spindle): number {
    const { cylinders, heads, sectors } = this.geometry;
    return Math.max(cylinders, Math.ceil(medium.length / (heads * sectors)));
  }

  private numberOf({ cylinder, head, sector }: Spindle): number {
    return (cylinder * this.geometry.heads + head) * this.geometry.sectors + sector;
  }

  private placeOf(number: number): Pick<Spindle, 'cylinder' | 'head' | 'sector'> {
    const { heads, sectors } = this.geometry;
    const track = Math.floor(number / sectors);
    return { cylinder: Math.floor(track / heads), head: track % heads, sector: number % sectors };
  }

  private seek(drive: Spindle, cylinder: number): void {
    const distance = Math.abs(cylinder - drive.cylinder);
    const duration = distance === 0 ? 0 : SETTLE_TIME + distance * TIME_PER_CYLINDER;
    this.update(
      this.kind.seeks ? { cylinder, restsAt: Math.max(this.now, drive.restsAt) + duration } : { cylinder },
    );
  }

  /** Sector 0 is under the heads at time 0. */
  private arrivalOfSector(notBefore: number): number {
    const { revolution } = this.kind;
    const { restsAt = 0, sector = 0 } = this.drive ?? {};
    const offset = Math.floor((sector * revolution) / this.geometry.sectors);
    return offset + revolution * Math.ceil((Math.max(notBefore, restsAt) - offset) / revolution);
  }

  private startSector(notBefore: number): void {
    const { drive, state } = this;
    if (!drive) return;
    const firstAt = this.arrivalOfSector(notBefore);
    const record = state.input ? drive.medium.sector(this.numberOf(drive)) : new Uint16Array(SECTOR_WORDS);
    const mark = markIn(record);
    if (mark) this.closeAt(firstAt + SECTOR_WORDS * this.period, MARK_STATUS[mark]);
    else this.moveRecord(record, firstAt, this.period);
  }

  private writeSector(words: Uint16Array): void {
    const { drive } = this;
    if (drive) this.update({ medium: drive.medium.withSector(this.numberOf(drive), words) });
  }
}
