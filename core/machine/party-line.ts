// One of the two I/O interrupt levels, shared by all devices as sub-levels (page 5-4).
import { DEVICE_ASSIGNMENTS, DEVICE_COUNT } from '../isa/assignments';
import type { InterruptSystem } from './interrupts';

const ASSIGNED = DEVICE_ASSIGNMENTS.map((device) => device.address);

/** Highest priority first; addresses that the manual does not assign come last. */
const BY_PRIORITY = [
  ...new Set([...ASSIGNED, ...Array.from({ length: DEVICE_COUNT }, (_, address) => address)]),
];

const RANK = Array.from(BY_PRIORITY, (_, address) => BY_PRIORITY.indexOf(address));

export class PartyLine {
  /** Each device's request flip-flop by priority, 32 to a word with the highest in the top bit. */
  private readonly requests = new Int32Array(2);

  constructor(
    private readonly level: number,
    private readonly interrupts: InterruptSystem,
    /** A request that is withdrawn stays in the level's latch, as on the hardware (page 5-12). */
    private readonly latches = false,
  ) {}

  /** The requesting devices, highest priority first. */
  get waiting(): number[] {
    return BY_PRIORITY.filter((address) => this.isSet(address));
  }

  set(address: number, requesting: boolean): void {
    if (this.isSet(address) === requesting) return;
    // While the level is active its latch is set already, and CIR resets it.
    if (this.latches && !requesting && !this.interrupts.is('active', this.level))
      this.interrupts.set('request', this.level, true);
    this.flip(address);
    this.interrupts.monitors.tell.deviceRequested?.(this.level, address, requesting);
    this.interrupts.holdLine(this.level, this.first !== undefined);
  }

  /** A pulse from a device. Its flip-flop remembers only one. */
  signal(address: number): void {
    if (this.isSet(address)) this.interrupts.monitors.tell.requestLost?.(this.level, address);
    this.set(address, true);
  }

  /** Takes the request with the highest priority and returns its device, or 0 if none requests. */
  acknowledge(): number {
    const { first } = this;
    if (first !== undefined) this.set(first, false);
    return first ?? 0;
  }

  /** By address. */
  save(): Uint8Array {
    const saved = new Uint8Array(DEVICE_COUNT);
    for (const address of this.waiting) saved[address] = 1;
    return saved;
  }

  restore(saved: Uint8Array): void {
    this.requests.fill(0);
    for (const address of BY_PRIORITY) if (saved[address]) this.flip(address);
  }

  private get first(): number | undefined {
    const high = this.requests[0] ?? 0;
    const low = this.requests[1] ?? 0;
    return (high | low) === 0 ? undefined : BY_PRIORITY[high === 0 ? 32 + Math.clz32(low) : Math.clz32(high)];
  }

  private isSet(address: number): boolean {
    const rank = RANK[address] ?? 0;
    return (this.requests[rank >> 5] ?? 0) << (rank & 31) < 0;
  }

  private flip(address: number): void {
    const rank = RANK[address] ?? 0;
    this.requests[rank >> 5] = (this.requests[rank >> 5] ?? 0) ^ (1 << (31 - (rank & 31)));
  }
}
