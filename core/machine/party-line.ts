// One of the two I/O interrupt levels, shared by all devices as sub-levels (page 5-4).
import { DEVICE_ASSIGNMENTS, DEVICE_COUNT } from '../isa/assignments';
import type { InterruptSystem } from './interrupts';

const ASSIGNED = DEVICE_ASSIGNMENTS.map((device) => device.address);

/** Highest priority first; addresses that the manual does not assign come last. */
const BY_PRIORITY = [
  ...new Set([...ASSIGNED, ...Array.from({ length: DEVICE_COUNT }, (_, address) => address)]),
];

export class PartyLine {
  /** Each device's request flip-flop. */
  private readonly requests = new Uint8Array(DEVICE_COUNT);

  constructor(
    private readonly level: number,
    private readonly interrupts: InterruptSystem,
  ) {}

  /** The requesting devices, highest priority first. */
  get waiting(): number[] {
    return BY_PRIORITY.filter((address) => this.requests[address]);
  }

  set(address: number, requesting: boolean): void {
    if (this.requests[address] === Number(requesting)) return;
    this.requests[address] = Number(requesting);
    this.interrupts.monitors.tell.deviceRequested?.(this.level, address, requesting);
    this.interrupts.holdLine(this.level, this.requests.includes(1));
  }

  /** A pulse from a device. Its flip-flop remembers only one. */
  signal(address: number): void {
    if (this.requests[address]) this.interrupts.monitors.tell.requestLost?.(this.level, address);
    this.set(address, true);
  }

  /** Takes the request with the highest priority and returns its device, or 0 if none requests. */
  acknowledge(): number {
    for (const address of BY_PRIORITY) {
      if (!this.requests[address]) continue;
      this.set(address, false);
      return address;
    }
    return 0;
  }

  save(): Uint8Array {
    return this.requests.slice();
  }

  restore(requests: Uint8Array): void {
    this.requests.set(requests);
  }
}
