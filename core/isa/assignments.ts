// What the manual assigns to interrupt levels (Table 4-1), device addresses (Table 5-1) and low
// memory (Table 2-1).
import { hex, shortNumber } from './numbers';

export const LEVEL_COUNT = 32;
export const DEVICE_COUNT = 64;
export const DMP_CHANNEL_COUNT = 16;

/** Level 0 has the highest priority. */
export const Level = {
  powerFail: 0,
  memoryParity: 1,
  systemProtect: 2,
  multiprocessor: 3,
  unimplemented: 4,
  floatingOverflow: 5,
  clock: 6,
  data: 0xc,
  service: 0xd,
  console: 0xe,
} as const;

export const SCHEDULER_LEVELS: readonly number[] = [0x0f, 0x1f];

/** Each level's name, and a shorter one for narrow views. */
const LEVEL_NAMES: Readonly<Record<number, readonly [full: string, short: string]>> = {
  [Level.powerFail]: ['Power fail', 'Power fail'],
  [Level.memoryParity]: ['Memory parity', 'Parity'],
  [Level.systemProtect]: ['System protect', 'Protect'],
  [Level.multiprocessor]: ['Multiprocessor', 'RMI'],
  [Level.unimplemented]: ['Unimplemented instruction', 'REX'],
  [Level.floatingOverflow]: ['Floating-point overflow', 'Float trap'],
  [Level.clock]: ['Real-time clock', 'Clock'],
  [Level.data]: ['I/O data', 'I/O data'],
  [Level.service]: ['I/O service', 'I/O service'],
  [Level.console]: ['Console interrupt', 'Console'],
  ...Object.fromEntries(
    SCHEDULER_LEVELS.map((level) => [level, ['Task scheduler', `Level ${shortNumber(level)}`]]),
  ),
};

export function levelName(level: number): string {
  return LEVEL_NAMES[level]?.[0] ?? 'External';
}

/** "level 6 (Real-time clock)" */
export function levelText(level: number): string {
  return `level ${shortNumber(level)} (${levelName(level)})`;
}

export function isPartyLine(level: number): boolean {
  return level === Level.data || level === Level.service;
}

export interface DeviceAssignment {
  readonly address: number;
  readonly name: string;
}

export const CONSOLE_ADDRESS = 0x0a;

const interfaceChannels = (first: number, subsystem: number): DeviceAssignment[] =>
  Array.from({ length: 8 }, (_, n) => ({
    address: first + n,
    name: `I/O interface ${subsystem} channel ${n}`,
  }));

/** In order of priority on the party lines, highest first. */
export const DEVICE_ASSIGNMENTS: readonly DeviceAssignment[] = [
  { address: 0x01, name: 'Moving-head disc' },
  { address: 0x02, name: 'Fixed-head disc' },
  { address: 0x10, name: 'High-level analog channel select' },
  { address: 0x11, name: 'High-level analog data' },
  { address: 0x18, name: 'Communications controller' },
  { address: 0x19, name: 'Communications channels' },
  { address: 0x03, name: 'Fast magnetic tape' },
  { address: 0x12, name: 'Wide-range analog channel select' },
  { address: 0x13, name: 'Wide-range analog data' },
  ...interfaceChannels(0x20, 1),
  { address: 0x04, name: 'Magnetic tape' },
  { address: 0x05, name: 'Card reader' },
  { address: 0x06, name: 'Card punch' },
  { address: 0x14, name: 'Relay analog input' },
  { address: 0x07, name: 'Line printer' },
  { address: 0x08, name: 'X-Y plotter' },
  { address: 0x09, name: 'Paper tape punch' },
  { address: 0x0b, name: 'Slow line printer' },
  { address: CONSOLE_ADDRESS, name: 'Console Teletype' },
  ...interfaceChannels(0x28, 2),
];

export function deviceName(address: number): string | undefined {
  return DEVICE_ASSIGNMENTS.find((device) => device.address === address)?.name;
}

/** "device #07 (Line printer)" */
export function deviceText(address: number): string {
  const name = deviceName(address);
  return `device ${hex(address, 2)}${name === undefined ? '' : ` (${name})`}`;
}

/** The device that an I/O instruction addresses: group in bits 6-7, unit in bits 12-15. */
export function deviceAddressOf(word: number): number {
  return ((word >> 4) & 0x30) | (word & 15);
}

export const returnLocation = (level: number): number => 0x20 + 2 * level;
export const entryLocation = (level: number): number => 0x21 + 2 * level;
export const transferCountLocation = (channel: number): number => 0x60 + channel;
export const transferAddressLocation = (channel: number): number => 0x70 + channel;
export const dataEntryLocation = (device: number): number => 0x80 + device;
export const serviceEntryLocation = (device: number): number => 0xc0 + device;

/** Where the address of a level's handler lies. On a party line each device has its own. */
export function handlerLocation(level: number, device: number): number {
  if (level === Level.data) return dataEntryLocation(device);
  return level === Level.service ? serviceEntryLocation(device) : entryLocation(level);
}

export interface DedicatedArea {
  readonly name: string;
  readonly first: number;
  readonly count: number;
  /** The purpose of the word at this offset into the area. */
  purpose(offset: number): string;
  /** Its words are addresses, worth showing as labels. */
  readonly holdsAddresses: boolean;
}

function entryPurpose(address: number): string {
  return address === 0 ? 'No device' : (deviceName(address) ?? `Device ${hex(address, 2)}`);
}

export const DEDICATED_AREAS: readonly DedicatedArea[] = [
  {
    name: 'Bootstrap loader',
    first: 0,
    count: returnLocation(0),
    purpose: (offset) => `Word ${offset}`,
    holdsAddresses: false,
  },
  {
    name: 'Interrupt linkage',
    first: returnLocation(0),
    count: 2 * LEVEL_COUNT,
    purpose(offset) {
      const level = offset >> 1;
      const role = offset % 2 === 0 ? 'return' : isPartyLine(level) ? 'entry (not used)' : 'entry';
      return `${LEVEL_NAMES[level]?.[1] ?? `Level ${shortNumber(level)}`} ${role}`;
    },
    holdsAddresses: true,
  },
  {
    name: 'DMP transfer count',
    first: transferCountLocation(0),
    count: DMP_CHANNEL_COUNT,
    purpose: (channel) => `Channel ${channel}`,
    holdsAddresses: false,
  },
  {
    name: 'DMP transfer address',
    first: transferAddressLocation(0),
    count: DMP_CHANNEL_COUNT,
    purpose: (channel) => `Channel ${channel}`,
    holdsAddresses: true,
  },
  {
    name: 'I/O data entry',
    first: dataEntryLocation(0),
    count: DEVICE_COUNT,
    purpose: entryPurpose,
    holdsAddresses: true,
  },
  {
    name: 'I/O service entry',
    first: serviceEntryLocation(0),
    count: DEVICE_COUNT,
    purpose: entryPurpose,
    holdsAddresses: true,
  },
];

export function dedicatedPurpose(address: number): string | undefined {
  const area = DEDICATED_AREAS.find(({ first, count }) => address >= first && address < first + count);
  return area && `${area.name}: ${area.purpose(address - area.first)}`;
}
