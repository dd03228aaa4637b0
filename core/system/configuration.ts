// Which machine is wanted: its model, memory and options. One table checks settings from every source
// and gives launch.json its schema.
import {
  type DeviceSettings,
  DISC_TYPES,
  FIXED_DISC_SIZES,
  type PeripheralName,
  PERIPHERALS,
} from '../devices/settings';
import { INTERRUPT_GROUPS, MODELS, MODULE_WORDS, type ProcessorOptions } from '../machine/processor-options';

const MOST_DIRECT_CHANNELS = 4;

export interface Configuration extends ProcessorOptions, DeviceSettings {
  readonly devices: readonly PeripheralName[];
  readonly secondDevices: readonly PeripheralName[];
}

export interface Setting<Value = unknown> {
  readonly description: string;
  readonly default: Value;
  /** Every value that it, or each item of it, can have. */
  readonly choices: readonly (string | number | boolean)[];
}

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, n) => first + n);
const option = (description: string, initially = true) => ({
  description,
  default: initially,
  choices: [true, false],
});

export const SETTINGS: { readonly [Name in keyof Configuration]: Setting<Configuration[Name]> } = {
  model: {
    description: 'The III/15 adds direct memory channels to the III/5; the III/70 has two processors.',
    default: 'III/15',
    choices: MODELS,
  },
  memory: {
    description: 'Words of memory for each processor, in steps of 4K.',
    default: 16 * MODULE_WORDS,
    choices: range(1, 16).flatMap((modules) => [`${4 * modules}K`, modules * MODULE_WORDS]),
  },
  multiplyDivide: option('Multiply and divide instructions. Without them they trap to level 4.'),
  floatingPoint: option('Floating-point instructions. Without them they trap to level 4.'),
  executive: option('Executive features: the clock, and levels 5, 6, #E and #F.'),
  systemProtect: option('System protect, and levels 1, 2, 3 and 7.'),
  dmp: option('The Direct Memory Processor.'),
  interruptGroups: {
    description: 'The groups of external interrupt levels.',
    default: INTERRUPT_GROUPS,
    choices: INTERRUPT_GROUPS,
  },
  protectKey: option('Start with the panel locked, which turns system protect on.', false),
  directChannels: {
    description: 'Up to four DMP channel numbers to serve by direct memory channels. Not on the III/5.',
    default: [],
    choices: range(0, 15),
  },
  sharedSections: {
    description: 'The 8K sections that both processors of a III/70 reach; section 7 starts at #E000.',
    default: [7],
    choices: range(1, 7),
  },
  cardsPerMinute: { description: 'The speed of the card reader.', default: 300, choices: [300, 1000] },
  cardCode: {
    description: "The code of translated cards: Appendix B's, or the punches compressed into a byte.",
    default: 'standard',
    choices: ['standard', 'compressed'],
  },
  readerSpeed: {
    description: "Frames a second from the paper tape reader. The ASR-33's own reader takes 10.",
    default: 625,
    choices: [625, 10],
  },
  discType: {
    description:
      'The moving-head disc: 2 or 20 heads of 24 sectors of 128 words, or the size of one with 32 sectors of 100.',
    default: '2x24x128',
    choices: DISC_TYPES,
  },
  fixedDiscSize: { description: 'Words on the fixed-head disc.', default: '1M', choices: FIXED_DISC_SIZES },
  fixedDiscAccess: {
    description: "The fixed-head disc's average access time in milliseconds, which also sets its rate.",
    default: 8.5,
    choices: [8.5, 17, 25],
  },
  tapeTracks: { description: 'The tracks of the magnetic tapes.', default: 9, choices: [9, 7] },
  fastTapeDensity: {
    description: 'Bytes to an inch on the fast magnetic tape. 1600 needs nine tracks.',
    default: 800,
    choices: [800, 1600],
  },
  syncCharacter: {
    description:
      'The code that synchronous lines hunt for: 22 is SYN in ASCII, 150 with its top bit set, and 50 in EBCDIC.',
    default: 22,
    choices: [22, 50, 150],
  },
  strictDevices: option('Make devices as unforgiving as the hardware.', false),
  devices: {
    description: 'Peripherals to fit, besides those that have a file attached.',
    default: [],
    choices: PERIPHERALS,
  },
  secondDevices: {
    description: "Peripherals to fit to a III/70's second processor and not to its first.",
    default: [],
    choices: PERIPHERALS,
  },
};

export class ConfigurationError extends Error {}

function choose(name: string, { choices }: Setting, given: unknown): unknown {
  const text = typeof given === 'object' ? JSON.stringify(given) : `${given as string}`;
  const choice = choices.find((each) => `${each}`.toUpperCase() === text.trim().toUpperCase());
  if (choice === undefined) {
    const takes = name === 'memory' ? '4K to 64K in steps of 4K' : choices.join(', ');
    throw new ConfigurationError(`The machine setting "${name}" takes ${takes}; not ${text}.`);
  }
  return name === 'memory' && typeof choice === 'string' ? parseInt(choice) * 1024 : choice;
}

function valueOf(name: string, setting: Setting, given: unknown): unknown {
  if (given === undefined) return setting.default;
  if (!Array.isArray(setting.default)) return choose(name, setting, given);
  const items: unknown[] = typeof given === 'string' ? given.split(',').filter(Boolean) : [given].flat();
  return [...new Set(items.map((item) => choose(name, setting, item)))];
}

function conflictIn(configuration: Configuration): string | undefined {
  const { model, directChannels, systemProtect, protectKey, secondDevices, tapeTracks } = configuration;
  if (model !== 'III/70' && secondDevices.length > 0) return 'secondDevices needs the model III/70.';
  if (tapeTracks === 7 && configuration.fastTapeDensity === 1600)
    return 'A fastTapeDensity of 1600 needs nine tracks.';
  if (model === 'III/5' && directChannels.length > 0) return 'The III/5 has no direct memory channels.';
  if (directChannels.length > MOST_DIRECT_CHANNELS) return 'There are at most four direct memory channels.';
  if (model === 'III/70' && !systemProtect) return 'The III/70 needs systemProtect, which brings level 3.';
  return protectKey && !systemProtect ? 'protectKey needs systemProtect.' : undefined;
}

/** Checks each setting by itself, and fills in the defaults. */
export function settingValues(given: object): Configuration {
  const values = new Map<string, unknown>(Object.entries(given));
  const unknown = [...values.keys()].find((name) => !Object.hasOwn(SETTINGS, name));
  if (unknown !== undefined) {
    throw new ConfigurationError(
      `"${unknown}" is not a machine setting. They are ${Object.keys(SETTINGS).join(', ')}.`,
    );
  }
  return Object.fromEntries(
    Object.entries<Setting>(SETTINGS).map(([name, setting]) => [
      name,
      valueOf(name, setting, values.get(name)),
    ]),
  ) as unknown as Configuration;
}

/** Checks settings and fills in the defaults. A value may be text, with commas between a list's items. */
export function configure(given: object = {}): Configuration {
  const configuration = settingValues(given);
  const conflict = conflictIn(configuration);
  if (conflict !== undefined) throw new ConfigurationError(conflict);
  // `devices` names all that are fitted, on either processor.
  return {
    ...configuration,
    devices: [...new Set([...configuration.devices, ...configuration.secondDevices])],
  };
}
