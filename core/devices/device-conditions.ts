// What a stimulus can do to a device, so that a driver's error paths can be tested.
import { type PeripheralName, PERIPHERALS } from './settings';
import { Status } from '../machine/controller-words';
import { CardWord, DiscWord, PrinterWord, PunchWord, TapeWord } from './device-words';
import { unitDrive } from './drive-names';

/** These last until `online`. */
const LASTING_CONDITIONS = ['offline', 'hold', 'low', 'full', 'jam'] as const;
/** Each of these spoils one operation: the one under way, or else the next. */
const FAILURES = ['error', 'overrun', 'defect', 'seek'] as const;

export const DEVICE_CONDITIONS = ['online', ...LASTING_CONDITIONS, ...FAILURES] as const;
export type DeviceCondition = (typeof DEVICE_CONDITIONS)[number];

/** The status bits by which a device shows each condition that it can have. */
type ConditionBits = Readonly<Partial<Record<DeviceCondition, number>>>;

const STANDARD_CONDITIONS: ConditionBits = {
  online: 0,
  offline: Status.inoperable,
  error: Status.deviceParity,
  overrun: Status.overrun,
};

const DISC_CONDITIONS = { seek: DiscWord.seekError };
const TAPE_CONDITIONS = { defect: TapeWord.defect };
const PRINTER_CONDITIONS = { hold: PrinterWord.hold, low: PrinterWord.paperLow };
const CARD_CONDITIONS = { full: CardWord.hopperEmpty, jam: Status.inoperable | CardWord.feedFailure };

const OWN_CONDITIONS: Partial<Record<PeripheralName | 'console', ConditionBits>> = {
  disc: DISC_CONDITIONS,
  fixeddisc: DISC_CONDITIONS,
  tape: TAPE_CONDITIONS,
  fasttape: TAPE_CONDITIONS,
  printer: PRINTER_CONDITIONS,
  slowprinter: PRINTER_CONDITIONS,
  cards: { ...CARD_CONDITIONS, hold: CardWord.hold },
  cardpunch: CARD_CONDITIONS,
  punch: { low: PunchWord.tapeLow },
};

export const DEVICE_NAMES = ['console', ...PERIPHERALS] as const;

const deviceOf = (drive: string) => unitDrive(drive)?.name ?? DEVICE_NAMES.find((name) => name === drive);

const bitsOf = (name: (typeof DEVICE_NAMES)[number], condition: DeviceCondition): number | undefined =>
  OWN_CONDITIONS[name]?.[condition] ?? STANDARD_CONDITIONS[condition];

/** None if `drive` is neither a device nor one of its units. */
export function conditionsOf(drive: string): DeviceCondition[] {
  const name = deviceOf(drive);
  return name ? DEVICE_CONDITIONS.filter((condition) => bitsOf(name, condition) !== undefined) : [];
}

/** The device and unit that `drive` names, and the bits by which it shows the condition. */
export function conditionTarget(drive: string, condition: DeviceCondition) {
  const name = deviceOf(drive);
  const bits = name && bitsOf(name, condition);
  if (!name || bits === undefined)
    throw new RangeError(`"${drive}" cannot have the condition "${condition}".`);
  return { name, unit: unitDrive(drive)?.unit ?? 0, bits };
}

export const isFailure = (condition: DeviceCondition): boolean => FAILURES.some((each) => each === condition);
