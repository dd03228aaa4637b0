// The geometry and speed of each disc that the machine settings can choose.
import type { DeviceSettings } from './settings';
import { SECTOR_WORDS } from '../media/pack';
import { DiscWord } from './device-words';

export type DiscName = 'disc' | 'fixeddisc';
export type DiscSettings = Pick<DeviceSettings, 'discType' | 'fixedDiscSize' | 'fixedDiscAccess'>;

export interface DiscModel {
  readonly sectorWords: number;
  readonly sectors: number;
  readonly heads: number;
  readonly cylinders: number;
  /** An image with more than `cylinders` makes a larger disc, up to this. */
  readonly mostCylinders: number;
  /** In nanoseconds. */
  readonly revolution: number;
  readonly wordsPerSecond: number;
  /** The bits by which its idle status tells its geometry. */
  readonly geometryStatus: number;
}

const LONG_SECTORS = { sectorWords: SECTOR_WORDS, sectors: 24, revolution: 40_000_000 };
const SHORT_SECTORS = { sectorWords: 100, sectors: 32, revolution: 40_000_000, geometryStatus: 0 };
const TWO_HEADS = { heads: 2, wordsPerSecond: 97_800 };
const TWENTY_HEADS = { heads: 20, wordsPerSecond: 156_000 };

const MOVING_HEAD: Record<DeviceSettings['discType'], DiscModel> = {
  '2x24x128': {
    ...LONG_SECTORS,
    ...TWO_HEADS,
    cylinders: 203,
    mostCylinders: 512,
    geometryStatus: DiscWord.twoHeads,
  },
  '20x24x128': {
    ...LONG_SECTORS,
    ...TWENTY_HEADS,
    cylinders: 203,
    mostCylinders: 406,
    geometryStatus: DiscWord.twentyHeads,
  },
  '1.2M': { ...SHORT_SECTORS, ...TWO_HEADS, cylinders: 203, mostCylinders: 203 },
  '13M': { ...SHORT_SECTORS, ...TWENTY_HEADS, cylinders: 203, mostCylinders: 203 },
  '26M': { ...SHORT_SECTORS, ...TWENTY_HEADS, cylinders: 406, mostCylinders: 406 },
};

const FIXED_TRACKS = { '65K': 16, '131K': 32, '262K': 64, '524K': 128, '1M': 256 };
const FASTEST_FIXED = { access: 8.5, wordsPerSecond: 247_000 };

export function discModel(
  name: DiscName,
  { discType, fixedDiscSize, fixedDiscAccess }: DiscSettings,
): DiscModel {
  if (name === 'disc') return MOVING_HEAD[discType];
  const tracks = FIXED_TRACKS[fixedDiscSize];
  return {
    sectorWords: SECTOR_WORDS,
    sectors: 32,
    heads: 1,
    cylinders: tracks,
    mostCylinders: tracks,
    // The average wait for a sector is half a turn.
    revolution: 2 * fixedDiscAccess * 1_000_000,
    wordsPerSecond: (FASTEST_FIXED.wordsPerSecond * FASTEST_FIXED.access) / fixedDiscAccess,
    geometryStatus: 0,
  };
}

export function mostImageBytes({ sectorWords, sectors, heads, mostCylinders }: DiscModel): number {
  return 2 * sectorWords * sectors * heads * mostCylinders;
}
