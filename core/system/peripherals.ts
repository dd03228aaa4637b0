// Makes the devices that a configuration asks for from one table, connects them to their processor's bus, and hands
// each input to the device that it concerns.
import { deviceName } from '../isa/assignments';
import { hex } from '../isa/numbers';
import type { PeripheralName } from '../devices/settings';
import type { Configuration } from './configuration';
import type { DeviceInput } from './inputs';
import type { Device } from '../machine/io-bus';
import type { Medium } from '../media/medium';
import { AnalogInput } from '../devices/analog-input';
import { CardPunch } from '../devices/card-punch';
import { CardReader } from '../devices/card-reader';
import { Controller, type DevicePorts } from '../devices/controller';
import { conditionTarget, type DeviceCondition } from '../devices/device-conditions';
import { Disc } from '../devices/disc';
import { unitDrive } from '../devices/drive-names';
import { InterfaceSubsystem } from '../devices/interface-subsystem';
import { LinePrinter } from '../devices/line-printer';
import { MagneticTape } from '../devices/magnetic-tape';
import { Multiplexer } from '../devices/multiplexer';
import { Plotter } from '../devices/plotter';
import { TapePunch } from '../devices/tape-punch';
import { Teletype } from '../devices/teletype';

const MAKERS = {
  disc: (ports, settings) => new Disc(ports, 'disc', settings),
  fixeddisc: (ports, settings) => new Disc(ports, 'fixeddisc', settings),
  tape: (ports, settings) => new MagneticTape(ports, 'tape', settings),
  fasttape: (ports, settings) => new MagneticTape(ports, 'fasttape', settings),
  cards: (ports, { cardsPerMinute, cardCode }) => new CardReader(ports, cardsPerMinute, cardCode),
  cardpunch: (ports, { cardCode }) => new CardPunch(ports, cardCode),
  punch: (ports) => new TapePunch(ports),
  printer: (ports) => new LinePrinter(ports, 'printer'),
  slowprinter: (ports) => new LinePrinter(ports, 'slowprinter'),
  plotter: (ports) => new Plotter(ports),
  analog: (ports) => new AnalogInput(ports, 'analog'),
  widerange: (ports) => new AnalogInput(ports, 'widerange'),
  relay: (ports) => new AnalogInput(ports, 'relay'),
  interface: (ports) => new InterfaceSubsystem(ports),
  multiplexer: (ports, { syncCharacter }) => new Multiplexer(ports, syncCharacter),
} satisfies Record<PeripheralName, (ports: DevicePorts, configuration: Configuration) => object>;

type Fitted = { [Name in PeripheralName]: ReturnType<(typeof MAKERS)[Name]> };

function devicesOf(peripheral: Fitted[PeripheralName]): readonly Device[] {
  if (peripheral instanceof InterfaceSubsystem) return peripheral.modules;
  if (peripheral instanceof Multiplexer) return [peripheral, peripheral.transmitter];
  return peripheral instanceof AnalogInput && peripheral.selector
    ? [peripheral, peripheral.selector]
    : [peripheral];
}

function warnOfAbsentDevices(first: DevicePorts, second?: DevicePorts): void {
  const { output } = first;
  first.bus.onAbsent = (address) => {
    const name = deviceName(address);
    if (second?.bus.device(address))
      output.warn?.(`Processor 1 has started device ${hex(address, 2)}, which is on processor 2.`);
    else if (name) output.warn?.(`Device ${hex(address, 2)} (${name}) is not fitted. Attach a file to it.`);
  };
  if (!second) return;
  second.bus.onAbsent = (address) => {
    output.warn?.(
      `Processor 2 has started device ${hex(address, 2)}, which is not on its bus. The setting secondDevices puts a peripheral there.`,
    );
  };
}

export class Peripherals {
  readonly console: Teletype;
  private readonly fitted: Partial<Fitted> = {};

  /** `secondPorts` are those of a III/70's second processor. */
  constructor(ports: DevicePorts, configuration: Configuration, secondPorts?: DevicePorts) {
    this.console = new Teletype(ports, configuration.readerSpeed);
    ports.bus.connect(this.console);
    warnOfAbsentDevices(ports, secondPorts);
    // In the table's order, since the order of timers settles ties.
    for (const name of Object.keys(MAKERS) as PeripheralName[]) {
      if (!configuration.devices.includes(name)) continue;
      const wiring = secondPorts && configuration.secondDevices.includes(name) ? secondPorts : ports;
      const peripheral = MAKERS[name](wiring, configuration);
      Object.assign(this.fitted, { [name]: peripheral });
      for (const device of devicesOf(peripheral)) wiring.bus.connect(device);
    }
  }

  /** The reel or pack in a drive, with all that has been written to it. */
  mediumOf(drive: string): Medium | undefined {
    const found = unitDrive(drive);
    return found && this.fitted[found.name]?.mediumOf(found.unit);
  }

  /** Whether the console, a peripheral or a drive's controller is fitted. */
  has(drive: string): boolean {
    return drive === 'console' || Object.hasOwn(this.fitted, unitDrive(drive)?.name ?? drive);
  }

  backlogOf(line: number): number {
    return this.need('multiplexer').backlogOf(line);
  }

  apply(input: DeviceInput): void {
    switch (input.kind) {
      case 'keys':
        this.console.type(input.codes);
        break;
      case 'mount':
        this.mount(input.drive, input.medium);
        break;
      case 'analog':
        this.need(input.subsystem).setVolts(input.channel, input.volts);
        break;
      case 'digital':
        this.need('interface').digitalInputs[input.channel]?.set(input.word);
        break;
      case 'pulse':
        this.need('interface').interruptInputs.pulse(input.line);
        break;
      case 'line':
        this.need('multiplexer').receive(input.line, input.codes);
        break;
      case 'device':
        this.forceCondition(input.drive, input.condition);
        break;
    }
  }

  private forceCondition(drive: string, condition: DeviceCondition): void {
    const { name, unit, bits } = conditionTarget(drive, condition);
    for (const device of name === 'console' ? [this.console] : devicesOf(this.need(name))) {
      if (device instanceof Controller) device.forceCondition(condition, bits, unit);
    }
  }

  private need<Name extends PeripheralName>(name: Name): Fitted[Name] {
    const peripheral = this.fitted[name];
    if (!peripheral) throw new RangeError(`This machine has no ${name}: list it in the setting "devices".`);
    return peripheral;
  }

  private mount(drive: string, medium: Medium | undefined): void {
    const found = unitDrive(drive);
    const controller = found && this.need(found.name);
    if (drive === 'reader' && (!medium || medium.kind === 'paperTape')) {
      this.console.loadTape(medium?.frames);
    } else if (drive === 'cards' && (!medium || medium.kind === 'deck')) {
      this.need('cards').load(medium?.cards ?? []);
    } else if (found && controller instanceof Disc && (!medium || medium.kind === 'pack')) {
      controller.mount(found.unit, medium);
    } else if (found && controller instanceof MagneticTape && (!medium || medium.kind === 'reel')) {
      controller.mount(found.unit, medium);
    } else {
      throw new RangeError(`The drive "${drive}" does not take a ${medium?.kind ?? 'medium'}.`);
    }
  }
}
