// The devices that a configuration asks for, and the way from an input to the device that it concerns.
import { deviceName } from '../isa/assignments';
import { hex } from '../isa/numbers';
import type { Configuration, PeripheralName } from '../machine/configuration';
import type { DeviceInput } from '../machine/inputs';
import type { Device } from '../machine/io-bus';
import type { Medium } from '../media/medium';
import { AnalogInput } from './analog-input';
import { CardPunch } from './card-punch';
import { CardReader } from './card-reader';
import type { DevicePorts } from './controller';
import { Disc } from './disc';
import { InterfaceSubsystem } from './interface-subsystem';
import { LinePrinter } from './line-printer';
import { MagneticTape } from './magnetic-tape';
import { Multiplexer } from './multiplexer';
import { Plotter } from './plotter';
import { TapePunch } from './tape-punch';
import { Teletype } from './teletype';

const MAKERS = {
  disc: (ports) => new Disc(ports, 'disc'),
  fixeddisc: (ports) => new Disc(ports, 'fixeddisc'),
  tape: (ports) => new MagneticTape(ports, 'tape'),
  fasttape: (ports) => new MagneticTape(ports, 'fasttape'),
  cards: (ports, { cardsPerMinute }) => new CardReader(ports, cardsPerMinute),
  cardpunch: (ports) => new CardPunch(ports),
  punch: (ports) => new TapePunch(ports),
  printer: (ports) => new LinePrinter(ports, 'printer'),
  slowprinter: (ports) => new LinePrinter(ports, 'slowprinter'),
  plotter: (ports) => new Plotter(ports),
  analog: (ports) => new AnalogInput(ports, 'analog'),
  widerange: (ports) => new AnalogInput(ports, 'widerange'),
  relay: (ports) => new AnalogInput(ports, 'relay'),
  interface: (ports) => new InterfaceSubsystem(ports),
  multiplexer: (ports) => new Multiplexer(ports),
} satisfies Record<PeripheralName, (ports: DevicePorts, configuration: Configuration) => object>;

type Fitted = { [Name in PeripheralName]: ReturnType<(typeof MAKERS)[Name]> };

function devicesOf(peripheral: Fitted[PeripheralName]): readonly Device[] {
  if (peripheral instanceof InterfaceSubsystem) return peripheral.modules;
  if (peripheral instanceof Multiplexer) return [peripheral, peripheral.transmitter];
  return peripheral instanceof AnalogInput && peripheral.selector
    ? [peripheral, peripheral.selector]
    : [peripheral];
}

/** `tape` is unit 0 of the controller `tape`, and `tape1` to `tape3` are its others. */
export function unitDrive(
  drive: string,
): { name: 'disc' | 'fixeddisc' | 'tape' | 'fasttape'; unit: number } | undefined {
  const name = (['disc', 'fixeddisc', 'tape', 'fasttape'] as const).find((each) =>
    new RegExp(`^${each}[0-3]?$`).test(drive),
  );
  return name && { name, unit: Number(drive.slice(name.length)) };
}

export class Peripherals {
  readonly console: Teletype;
  private readonly fitted: Partial<Fitted> = {};

  constructor(ports: DevicePorts, configuration: Configuration) {
    this.console = new Teletype(ports);
    ports.bus.connect(this.console);
    ports.bus.onAbsent = (address) => {
      const name = deviceName(address);
      if (name)
        ports.output.warn?.(`Device ${hex(address, 2)} (${name}) is not fitted. Attach a file to it.`);
    };
    // In the table's order, since the order of timers settles ties.
    for (const name of Object.keys(MAKERS) as PeripheralName[]) {
      if (!configuration.devices.includes(name)) continue;
      const peripheral = MAKERS[name](ports, configuration);
      Object.assign(this.fitted, { [name]: peripheral });
      for (const device of devicesOf(peripheral)) ports.bus.connect(device);
    }
  }

  /** The reel or pack in a drive, with all that has been written to it. */
  mediumOf(drive: string): Medium | undefined {
    const found = unitDrive(drive);
    return found && this.fitted[found.name]?.mediumOf(found.unit);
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
