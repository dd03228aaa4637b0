// The peripherals that a machine can have, and the settings that choose each one's model.

export const PERIPHERALS = [
  'disc',
  'fixeddisc',
  'tape',
  'fasttape',
  'cards',
  'cardpunch',
  'punch',
  'printer',
  'slowprinter',
  'plotter',
  'analog',
  'widerange',
  'relay',
  'interface',
  'multiplexer',
] as const;

/** Heads, sectors and words of a sector; or the size in words of a disc with 32 sectors of 100. */
export const DISC_TYPES = ['2x24x128', '20x24x128', '1.2M', '13M', '26M'] as const;
export const FIXED_DISC_SIZES = ['65K', '131K', '262K', '524K', '1M'] as const;

export type PeripheralName = (typeof PERIPHERALS)[number];

export interface DeviceSettings {
  readonly cardsPerMinute: 300 | 1000;
  readonly cardCode: 'standard' | 'compressed';
  readonly readerSpeed: 625 | 10;
  readonly discType: (typeof DISC_TYPES)[number];
  readonly fixedDiscSize: (typeof FIXED_DISC_SIZES)[number];
  readonly fixedDiscAccess: 8.5 | 17 | 25;
  readonly tapeTracks: 9 | 7;
  readonly fastTapeDensity: 800 | 1600;
  readonly syncCharacter: number;
}
