// The I/O bus: 64 device addresses and the two party lines.
import {
  dataEntryLocation,
  DEVICE_COUNT,
  entryLocation,
  Level,
  serviceEntryLocation,
} from '../isa/assignments';
import type { InterruptSystem } from './interrupts';
import { PartyLine } from './party-line';

export interface Device {
  readonly address: number;
  /** Must change nothing that a program can see: polling loops are skipped on that promise. */
  status(): number;
  command(word: number): void;
  read(): number;
  write(word: number): void;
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
  private readonly devices = new Array<Device | undefined>(DEVICE_COUNT).fill(undefined);

  constructor(interrupts: InterruptSystem) {
    this.data = new PartyLine(Level.data, interrupts);
    this.service = new PartyLine(Level.service, interrupts);
  }

  connect(device: Device): void {
    this.devices[device.address] = device;
  }

  device(address: number): Device | undefined {
    return this.devices[address];
  }

  /** Where the address of a level's handler lies. On a party line this picks, and answers, a device. */
  acknowledge(level: number): number {
    if (level === Level.data) return dataEntryLocation(this.data.acknowledge());
    if (level === Level.service) return serviceEntryLocation(this.service.acknowledge());
    return entryLocation(level);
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
