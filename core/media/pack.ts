// A disc pack, and its image: raw sectors of 128 big-endian words, by cylinder, head and sector.
import { bytesOfWords, MediumError, wordsOfBytes } from './medium';

export const SECTOR_WORDS = 128;
const SECTOR_BYTES = 2 * SECTOR_WORDS;

/** An image with more than `cylinders` makes a larger disc, as far as a command can address. */
export const DISC_GEOMETRIES = {
  disc: { sectors: 24, heads: 2, cylinders: 203, mostCylinders: 512 },
  fixeddisc: { sectors: 32, heads: 1, cylinders: 256, mostCylinders: 256 },
} as const;

export type DiscName = keyof typeof DISC_GEOMETRIES;

/** Sectors are kept in pages, so that a write copies two short lists and not one long one. */
const PAGE_SECTORS = 128;
type Page = readonly (Uint16Array | undefined)[];

export class Pack {
  readonly kind = 'pack';

  /** `length` is in sectors; those beyond it read as zeros. */
  constructor(
    readonly writable: boolean,
    private readonly original: Uint8Array = new Uint8Array(),
    readonly length = original.length / SECTOR_BYTES,
    private readonly written: readonly (Page | undefined)[] = [],
  ) {}

  sector(number: number): Uint16Array {
    const bytes = this.original.subarray(number * SECTOR_BYTES, (number + 1) * SECTOR_BYTES);
    const written = this.written[Math.floor(number / PAGE_SECTORS)]?.[number % PAGE_SECTORS];
    return written ?? (bytes.length > 0 ? wordsOfBytes(bytes) : new Uint16Array(SECTOR_WORDS));
  }

  withSector(number: number, words: Uint16Array): Pack {
    const written = [...this.written];
    const page = [...(written[Math.floor(number / PAGE_SECTORS)] ?? [])];
    page[number % PAGE_SECTORS] = words.slice();
    written[Math.floor(number / PAGE_SECTORS)] = page;
    return new Pack(this.writable, this.original, Math.max(this.length, number + 1), written);
  }

  image(): Uint8Array {
    const image = new Uint8Array(this.length * SECTOR_BYTES);
    image.set(this.original);
    for (const [pageNumber, page = []] of this.written.entries()) {
      for (const [index, words] of page.entries()) {
        if (words) image.set(bytesOfWords(words), (pageNumber * PAGE_SECTORS + index) * SECTOR_BYTES);
      }
    }
    return image;
  }
}

export function mostImageBytes(name: DiscName): number {
  const { sectors, heads, mostCylinders } = DISC_GEOMETRIES[name];
  return sectors * heads * mostCylinders * SECTOR_BYTES;
}

export function parsePack(image: Uint8Array, writable: boolean): Pack {
  const extra = image.length % SECTOR_BYTES;
  if (extra === 0) return new Pack(writable, image);
  const sector = Math.floor(image.length / SECTOR_BYTES);
  throw new MediumError(
    `byte ${image.length}: sector ${sector} has only ${extra} of its ${SECTOR_BYTES} bytes, so this image is cut off or not of a disc`,
  );
}

// A raw image has no room for a sector's marks, so a mark is a sector that holds "$$EF" or "$$ED" alone.
const MARK_WORDS = { file: 0x4546, device: 0x4544 } as const;
const DOLLARS = 0x2424;
export type Mark = keyof typeof MARK_WORDS;

export function markSector(mark: Mark): Uint16Array {
  const sector = new Uint16Array(SECTOR_WORDS);
  sector.set([DOLLARS, MARK_WORDS[mark]]);
  return sector;
}

export function markIn(sector: Uint16Array): Mark | undefined {
  if (sector[0] !== DOLLARS || sector.findLastIndex(Boolean) !== 1) return undefined;
  return (['file', 'device'] as const).find((mark) => MARK_WORDS[mark] === sector[1]);
}
