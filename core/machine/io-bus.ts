// The I/O bus: 64 device addresses and the two party lines.
import { Command } from './controller-words';
import { DEVICE_COUNT, Level } from '../isa/assignments';
import type { InterruptSystem } from './interrupts';
import type { Monitors } from './monitor';
import { PartyLine } from './party-line';

/** What a debugger shows of a device. */
export interface DeviceReport {
  readonly name: string;
  readonly status: number;
  readonly statusText: string;
  readonly command?: number;
  readonly commandText?: string;
  readonly dmp?: { readonly channel: number; readonly count: number; readonly address: number };
}

export interface Device {
  readonly address: number;
  /** What a waiting program will never get from it, such as more tape. */
  readonly lack?: string;
  /** It is taking output that needs no more of the program. */
  readonly isWriting?: boolean;
  /** Must change only through commands, data and timers: polling loops are skipped on that promise. */
  status(): number;
  /** Returns false if the command changed nothing. */
  command(word: number): boolean;
  read(): number;
  write(word: number): void;
  /** Master clear. */
  clear(): void;
  /** Moves to the file or block that the switches name, and returns bits for FILL's initiate command. */
  positionForFill?(position: number): number;
  report(): DeviceReport;
  /** A copy of all its state, which later running leaves alone. */
  save(): unknown;
  restore(state: unknown): void;
}

export interface BusState {
  readonly data: Uint8Array;
  readonly service: Uint8Array;
  readonly devices: readonly unknown[];
}

export class IoBus {
  readonly data: PartyLine;
  readonly service: PartyLine;
  readonly monitors: Monitors;
  private readonly devices = new Array<Device | undefined>(DEVICE_COUNT).fill(undefined);

  /** Told when a program starts a transfer on a device that is not there. */
  onAbsent?: (address: number) => void;

  /** Steps that the standard controllers have taken. A statistic, not state. */
  deviceSteps = 0;

  constructor(interrupts: InterruptSystem, strict = false) {
    this.monitors = interrupts.monitors;
    this.data = new PartyLine(Level.data, interrupts, strict);
    this.service = new PartyLine(Level.service, interrupts, strict);
  }

  connect(device: Device): void {
    const { address } = device;
    if (!(address > 0 && address < DEVICE_COUNT) || this.devices[address]) {
      throw new RangeError(`A device needs a free address from 1 to 63, not ${address}.`);
    }
    this.devices[address] = device;
  }

  /** In order of address. */
  get connected(): Device[] {
    return this.devices.filter((device) => device !== undefined);
  }

  clear(): void {
    for (const device of this.connected) {
      device.clear();
      this.data.set(device.address, false);
      this.service.set(device.address, false);
    }
  }

  device(address: number): Device | undefined {
    return this.devices[address];
  }

  /** Returns false if the command changed nothing. */
  command(address: number, word: number): boolean {
    const device = this.devices[address];
    if (!device && word & Command.initiate) this.onAbsent?.(address);
    return device?.command(word) ?? false;
  }

  /** On a party line, picks and answers the device that is to be served; 0 on any other level. */
  acknowledge(level: number): number {
    if (level === Level.data) return this.data.acknowledge();
    return level === Level.service ? this.service.acknowledge() : 0;
  }

  save(): BusState {
    const devices = this.devices.map((device) => device?.save());
    return { data: this.data.save(), service: this.service.save(), devices };
  }

  restore({ data, service, devices }: BusState): void {
    this.data.restore(data);
    this.service.restore(service);
    this.devices.forEach((device, address) => device?.restore(devices[address]));
  }
}
