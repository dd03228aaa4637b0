// One message for a program that starts a device which the machine does not have.
import { type AssembledLine, callsAround, type Program } from '../core/assembler/program';
import { deviceAddressOf, deviceName, deviceText } from '../core/isa/assignments';
import { Operation } from '../core/isa/operation';
import type { PeripheralName } from '../core/devices/settings';
import type { Machine } from '../core/system/machine';
import { DRIVES } from './media/drives';
import { isShipped } from './software';

export interface AbsentDevices {
  /** Names the devices, but not what to do, which differs from host to host. */
  readonly text: string;
  /** What the machine needs in order to have them. */
  readonly peripherals: readonly PeripheralName[];
  readonly line?: AssembledLine;
}

/** Each peripheral's ordinary name, and its first and last device address (Table 5-1). */
const PERIPHERAL_DEVICES: Readonly<
  Record<PeripheralName, readonly [name: string, first: number, last?: number]>
> = {
  disc: ['moving-head disc', 0x01],
  fixeddisc: ['fixed-head disc', 0x02],
  fasttape: ['fast magnetic tape', 0x03],
  tape: ['magnetic tape', 0x04],
  cards: ['card reader', 0x05],
  cardpunch: ['card punch', 0x06],
  printer: ['line printer', 0x07],
  plotter: ['plotter', 0x08],
  punch: ['paper tape punch', 0x09],
  slowprinter: ['slow line printer', 0x0b],
  analog: ['high-level analog input', 0x10, 0x11],
  widerange: ['wide-range analog input', 0x12, 0x13],
  relay: ['relay analog input', 0x14],
  multiplexer: ['communications multiplexer', 0x18, 0x19],
  interface: ['I/O interface', 0x20, 0x2f],
};

/** "the card reader and the line printer" */
export function peripheralsText(peripherals: readonly PeripheralName[]): string {
  return new Intl.ListFormat('en').format(peripherals.map((each) => `the ${PERIPHERAL_DEVICES[each][0]}`));
}

/** The name under which a file is attached to a peripheral. */
export function driveFor(peripheral: PeripheralName): string {
  return Object.entries(DRIVES).find(([, { needs }]) => needs.includes(peripheral))?.[0] ?? peripheral;
}

function peripheralAt(address: number): PeripheralName | undefined {
  return (Object.keys(PERIPHERAL_DEVICES) as PeripheralName[]).find((each) => {
    const [, first, last = first] = PERIPHERAL_DEVICES[each];
    return address >= first && address <= last;
  });
}

/** The devices to which the user's own lines send commands. Those of shipped software may never be used. */
function commandedBy(program: Program | undefined): number[] {
  return (program?.lines ?? []).flatMap(({ instruction, words: [word = 0], file }) =>
    instruction?.operation === Operation.OutputCommand && !isShipped(file) ? deviceAddressOf(word) : [],
  );
}

/** The first message covers all that the source shows to be absent, so that one remedy is enough. */
export function watchForAbsentDevices(
  machine: Machine,
  program: Program | undefined,
  tell: (absent: AbsentDevices) => void,
): void {
  const told = new Set<PeripheralName | number>();
  const lacked = (address: number) => {
    const peripheral = peripheralAt(address);
    return peripheral && !machine.configuration.devices.includes(peripheral) ? peripheral : [];
  };
  const warnPlainly = machine.bus.onAbsent;
  machine.bus.onAbsent = (address) => {
    if (machine.computers[1]?.bus.device(address)) {
      warnPlainly?.(address);
      return;
    }
    const [own = address] = [lacked(address)].flat();
    if (told.has(own) || deviceName(address) === undefined) return;
    const peripherals = [...new Set([address, ...commandedBy(program)].flatMap(lacked))].filter(
      (each) => !told.has(each),
    );
    for (const each of [own, ...peripherals]) told.add(each);
    const others = peripherals.filter((each) => each !== own);
    const origin = program?.originOf(machine.processor.site);
    tell({
      text:
        `The program has started ${deviceText(address)}, which this machine does not have.` +
        (others.length > 0 ? ` It also uses ${peripheralsText(others)}.` : ''),
      peripherals,
      line: callsAround(origin)[0] ?? origin,
    });
  };
}
