// The discs: moving-head, device #01, and fixed-head, device #02.
//
// Initiate  0800 read, 001F sector; a write with 0400 or 0200 makes an end-of-device or end-of-file mark;
//           moving-head only: 0080 scan once
// Control   4200 + cylinder (moving-head) or + track (fixed-head); 43FF restores the moving heads
// Select    0003 unit; moving-head only: 1F00 head, 0080 scan, 0004 prep
// Status    0400 write lock, 0200 seek error, 0040 end of device, 0020 end of file, 0010 end of record;
//           moving-head only: 0008 seeking, 0004 seek complete, 0003 unit, and the geometry when idle
//
// Known inaccuracies: a transfer runs on from track to track, and under program control each word
// waits 100 µs. Without that the bootstrap loop, at 11 µs a word, could read neither disc, so
// `strictDevices` leaves it to FILL's transfer alone.
import { markIn, markSector, type Pack, SECTOR_WORDS } from '../media/pack';
import type { DevicePorts } from './controller';
import { Command, Status } from '../machine/controller-words';
import { type Drive, DriveController } from './drive-controller';
import { DiscWord, DmpChannelOf, DriveWord } from './device-words';
import { type DiscModel, discModel, type DiscName, type DiscSettings } from './disc-models';

const ADDRESSES = { disc: 0x01, fixeddisc: 0x02 };

const STATUS_NAMES = {
  [DriveWord.writeLock]: 'write lock',
  [DiscWord.seekError]: 'seek error',
  [DiscWord.endOfDevice]: 'end of device',
  [DiscWord.endOfFile]: 'end of file',
  [DiscWord.endOfRecord]: 'end of record',
  [DiscWord.seeking]: 'seeking',
  [DiscWord.seekComplete]: 'seek complete',
};
const GEOMETRY_NAMES = { [DiscWord.twoHeads]: '2 heads', [DiscWord.twentyHeads]: '20 heads' };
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

interface DiscState {
  /** The geometry shares its bits with errors, so a transfer's final status leaves it out. */
  hidesGeometry: boolean;
  preps: boolean;
  /** The transfer under way, or the next, is FILL's. */
  fills: boolean;
}

const CLEARED: DiscState = { hidesGeometry: false, preps: false, fills: false };

export class Disc extends DriveController<Spindle, DiscState> {
  protected override readonly patience = 100_000;
  protected override readonly continues = true;
  private readonly seeks: boolean;
  private readonly model: DiscModel;

  constructor(ports: DevicePorts, name: DiscName, settings: DiscSettings) {
    const wiring = { address: ADDRESSES[name], channel: DmpChannelOf[name] };
    super(ports, { ...wiring, statusNames: STATUS_NAMES, noticeNames: GEOMETRY_NAMES }, CLEARED);
    this.seeks = name === 'disc';
    this.model = discModel(name, settings);
  }

  mount(unit: number, medium: Pack | undefined): void {
    this.load(unit, medium && { medium, cylinder: 0, head: 0, sector: 0, restsAt: 0 });
  }

  positionForFill(position: number): number {
    const place = this.placeOf(position * FILL_SECTORS);
    this.state.unit = 0;
    this.state.fills = true;
    this.update(place);
    return place.sector;
  }

  override command(word: number): boolean {
    const { state } = this;
    const ends = word & Command.control && word & (Command.terminate | Command.endOfBlock);
    if (!state.busy && !ends) state.hidesGeometry = false;
    return super.command(word);
  }

  override clear(): void {
    super.clear();
    Object.assign(this.state, CLEARED);
  }

  protected override isPatient(): boolean {
    return !this.ports.strict || this.state.fills;
  }

  protected override conditions(): number {
    if (!this.seeks) return super.conditions() & ~DriveWord.unit;
    if (!this.drive) return super.conditions();
    const { hidesGeometry, busy, stored } = this.state;
    const geometry = hidesGeometry || busy || stored & Status.errors ? 0 : this.model.geometryStatus;
    return super.conditions() | geometry | (this.isMoving ? DiscWord.seeking : DiscWord.seekComplete);
  }

  protected override select(command: number): void {
    const { state } = this;
    state.unit = command & DriveWord.unit;
    if (!this.seeks) return;
    state.scan = command & DiscWord.scan ? 'continuous' : 'off';
    state.preps = (command & DiscWord.prep) !== 0;
    this.update({ head: (command & (this.model.heads > 2 ? DiscWord.heads : DiscWord.head)) >> 8 });
  }

  protected override control(command: number): void {
    const drive = this.usableDrive(false);
    if (!drive) return;
    const cylinder = this.cylinderIn(command, drive);
    const fails = this.takeForcedFailure(DiscWord.seekError) !== 0;
    if (fails || cylinder >= this.cylindersOf(drive)) this.finish(DiscWord.seekError);
    else this.seek(drive, cylinder);
  }

  protected initiate(command: number): void {
    const { state, model } = this;
    const sector = command & DiscWord.sector;
    const drive = this.usableDrive(!state.input);
    if (!drive) return;
    if (this.seeks && command & DiscWord.scan) state.scan = 'single';
    const exists =
      sector < model.sectors && drive.head < model.heads && drive.cylinder < this.cylindersOf(drive);
    if (this.takeForcedFailure(DiscWord.seekError) || !exists) {
      this.finish(DiscWord.seekError);
      return;
    }
    this.update({ sector });
    if (state.preps && !state.input)
      this.writeAtHeads(new Uint16Array((model.sectors - sector) * model.sectorWords));
    if (state.input || !(command & (DiscWord.writeEndOfDevice | DiscWord.writeEndOfFile))) {
      this.startSector(this.now);
      return;
    }
    const mark = command & DiscWord.writeEndOfDevice ? 'device' : 'file';
    this.writeAtHeads(markSector(mark, model.sectorWords));
    this.closeAt(this.arrivalOfSector(this.now) + model.sectorWords * this.period, MARK_STATUS[mark]);
  }

  protected override finish(status?: number): void {
    // FILL's loop repeats an initiate that is refused.
    if (this.drive) this.state.fills = false;
    this.state.hidesGeometry = true;
    super.finish(status);
  }

  protected recordEnded(count: number, time: number): void {
    const { state, drive } = this;
    // What a write does not fill of its last sector is zero.
    if (!state.input && count > 0) this.writeAtHeads(state.record);
    const ended = count === this.model.sectorWords ? DiscWord.endOfRecord : 0;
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
    return Math.round(1e9 / this.model.wordsPerSecond);
  }

  private cylindersOf({ medium }: Spindle): number {
    const { cylinders, heads, sectors, sectorWords } = this.model;
    return Math.max(cylinders, Math.ceil((medium.length * SECTOR_WORDS) / (heads * sectors * sectorWords)));
  }

  private cylinderIn(command: number, drive: Spindle): number {
    const cylinders = this.cylindersOf(drive);
    const field = command & DiscWord.cylinder;
    if (this.seeks && field === DiscWord.restore && field >= cylinders) return 0;
    // Bit 7 is ignored where eight bits are enough (page C-2).
    return cylinders > 0x100 ? field : field & 0xff;
  }

  private numberOf({ cylinder, head, sector }: Spindle): number {
    return (cylinder * this.model.heads + head) * this.model.sectors + sector;
  }

  private placeOf(number: number): Pick<Spindle, 'cylinder' | 'head' | 'sector'> {
    const { heads, sectors } = this.model;
    const track = Math.floor(number / sectors);
    return { cylinder: Math.floor(track / heads), head: track % heads, sector: number % sectors };
  }

  private seek(drive: Spindle, cylinder: number): void {
    const distance = Math.abs(cylinder - drive.cylinder);
    const duration = distance === 0 ? 0 : SETTLE_TIME + distance * TIME_PER_CYLINDER;
    this.update(
      this.seeks ? { cylinder, restsAt: Math.max(this.now, drive.restsAt) + duration } : { cylinder },
    );
  }

  /** Sector 0 is under the heads at time 0. */
  private arrivalOfSector(notBefore: number): number {
    const { revolution } = this.model;
    const { restsAt = 0, sector = 0 } = this.drive ?? {};
    const offset = Math.floor((sector * revolution) / this.model.sectors);
    return offset + revolution * Math.ceil((Math.max(notBefore, restsAt) - offset) / revolution);
  }

  private startSector(notBefore: number): void {
    const { drive, state } = this;
    if (!drive) return;
    const firstAt = this.arrivalOfSector(notBefore);
    const { sectorWords } = this.model;
    const record = state.input
      ? drive.medium.wordsAt(this.numberOf(drive) * sectorWords, sectorWords)
      : new Uint16Array(sectorWords);
    const mark = markIn(record);
    if (mark) this.closeAt(firstAt + sectorWords * this.period, MARK_STATUS[mark]);
    else this.moveRecord(record, firstAt, this.period);
  }

  private writeAtHeads(words: Uint16Array): void {
    const { drive } = this;
    if (drive)
      this.update({ medium: drive.medium.withWords(this.numberOf(drive) * this.model.sectorWords, words) });
  }
}
