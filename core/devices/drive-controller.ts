// A controller with up to four drives, one of them selected: magnetic tapes and discs.
import type { Timer } from '../machine/event-queue';
import type { DeviceDescription, DevicePorts } from './controller';
import { Status } from '../machine/controller-words';
import { RecordController } from './record-controller';
import { DriveWord } from './device-words';

export const UNIT_COUNT = 4;
/** From the end of a transfer to the interrupt of a motion that ended during it: time to serve the first. */
const OWED_SERVICE_DELAY = 1_000_000;

export interface Drive {
  readonly medium: { readonly writable: boolean };
  /** When its seek or rewind ends. */
  readonly restsAt: number;
}

/** A controller that scans selects the unit whose motion has ended, so that its status names that unit. */
export type Scan = 'off' | 'single' | 'continuous';

interface DrivesState<Unit> {
  unit: number;
  /** Another drive has come to rest while the controller was busy. */
  owesService: boolean;
  /** A bit for each such drive. */
  restedUnits: number;
  scan: Scan;
  drives: readonly (Unit | undefined)[];
}

export abstract class DriveController<Unit extends Drive, Own extends object> extends RecordController<
  DrivesState<Unit> & Own
> {
  /** A drive seeks or rewinds by itself, with the controller free meanwhile. */
  private readonly motions: readonly Timer[];
  private readonly owedService: Timer;

  constructor(ports: DevicePorts, description: DeviceDescription, own: Own) {
    const drives: DrivesState<Unit> = {
      unit: 0,
      owesService: false,
      restedUnits: 0,
      scan: 'off',
      drives: new Array<undefined>(UNIT_COUNT).fill(undefined),
    };
    super(ports, { ...description, units: UNIT_COUNT }, { ...drives, ...own });
    const announcer = (unit?: number) => () => {
      this.announce(unit);
    };
    this.motions = this.state.drives.map((_, unit) => ports.events.timer(announcer(unit)));
    this.owedService = ports.events.timer(announcer());
  }

  override clear(): void {
    super.clear();
    const { state } = this;
    state.owesService = false;
    state.restedUnits = 0;
    state.scan = 'off';
    this.owedService.cancel();
  }

  mediumOf(unit: number): Unit['medium'] | undefined {
    return this.state.drives[unit]?.medium;
  }

  protected override selectedUnitNumber(): number {
    return this.state.unit;
  }

  /** The selected drive, if it is loaded and online. */
  protected get drive(): Unit | undefined {
    return this.forcedStatus & Status.inoperable ? undefined : this.state.drives[this.state.unit];
  }

  protected get isMoving(): boolean {
    return this.motions[this.state.unit]?.pending ?? false;
  }

  protected override conditions(): number {
    const { drive, state } = this;
    return state.unit | (!drive ? Status.inoperable : drive.medium.writable ? 0 : DriveWord.writeLock);
  }

  protected override finish(status?: number): void {
    super.finish(status);
    if (this.state.owesService) this.owedService.at(this.now + OWED_SERVICE_DELAY);
    this.state.owesService = false;
  }

  /** Changing the medium under a transfer ends that transfer. */
  protected load(unit: number, drive: Unit | undefined): void {
    const { state } = this;
    if (state.busy && unit === state.unit) this.finish(Status.inoperable);
    state.drives = state.drives.with(unit, drive);
    this.forceCondition('online', 0, unit);
    // A seek or rewind under way has promised a service interrupt.
    if (this.motions[unit]?.pending) this.motions[unit].at(this.now);
  }

  protected update(changes: Partial<Unit>): void {
    const { state, drive } = this;
    if (drive) state.drives = state.drives.with(state.unit, { ...drive, ...changes });
    if (changes.restsAt !== undefined) this.motions[state.unit]?.at(changes.restsAt);
  }

  /** The selected drive if it can do the work; otherwise the operation ends with the reason. */
  protected usableDrive(writes: boolean): Unit | undefined {
    const { drive } = this;
    if (drive && (drive.medium.writable || !writes)) return drive;
    this.finish(drive ? DriveWord.writeLock : Status.inoperable);
    return undefined;
  }

  /** A motion has ended on this unit, or, without one, an interrupt that was owed is due. */
  private announce(unit?: number): void {
    const { state } = this;
    // A transfer's own seek is part of that transfer.
    if (state.busy && unit === state.unit) return;
    if (unit !== undefined) state.restedUnits |= 1 << unit;
    if (state.busy) {
      state.owesService = true;
      return;
    }
    const first = state.restedUnits & -state.restedUnits;
    if (state.scan !== 'off' && first !== 0) state.unit = Math.log2(first);
    if (state.scan === 'single') state.scan = 'off';
    state.restedUnits = state.scan === 'off' ? 0 : state.restedUnits - first;
    if (state.restedUnits !== 0) this.owedService.at(this.now + OWED_SERVICE_DELAY);
    this.requestService();
  }
}
