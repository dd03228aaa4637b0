// A disc pack, and its image: raw sectors of big-endian words, by cylinder, head and sector.
import { bytesOfWords, MediumError, wordsOfBytes } from './medium';

export const SECTOR_WORDS = 128;
const SECTOR_BYTES = 2 * SECTOR_WORDS;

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

  /** Words by their place in the image, for a disc whose sectors are of another size. */
  wordsAt(start: number, count: number): Uint16Array {
    const first = Math.floor(start / SECTOR_WORDS);
    const offset = start % SECTOR_WORDS;
    if (offset === 0 && count === SECTOR_WORDS) return this.sector(first);
    const spanned = new Uint16Array(SECTOR_WORDS * Math.ceil((offset + count) / SECTOR_WORDS));
    for (let n = 0; n * SECTOR_WORDS < spanned.length; n++)
      spanned.set(this.sector(first + n), n * SECTOR_WORDS);
    return spanned.slice(offset, offset + count);
  }

  withWords(start: number, words: Uint16Array): Pack {
    const first = Math.floor(start / SECTOR_WORDS);
    const offset = start % SECTOR_WORDS;
    const blocks = Math.ceil((offset + words.length) / SECTOR_WORDS);
    const spanned = this.wordsAt(start - offset, blocks * SECTOR_WORDS).slice();
    spanned.set(words, offset);
    return Array.from({ length: blocks }).reduce<Pack>(
      (pack, _, n) => pack.withSector(first + n, spanned.subarray(n * SECTOR_WORDS, (n + 1) * SECTOR_WORDS)),
      this,
    );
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

/** A pack keeps its words in blocks of 128, whatever `sectorWords` its disc has. */
export function parsePack(image: Uint8Array, writable: boolean, sectorWords = SECTOR_WORDS): Pack {
  if (image.length % SECTOR_BYTES === 0) return new Pack(writable, image);
  const sectorBytes = 2 * sectorWords;
  const extra = image.length % sectorBytes;
  if (extra === 0) {
    const padded = new Uint8Array(SECTOR_BYTES * Math.ceil(image.length / SECTOR_BYTES));
    padded.set(image);
    return new Pack(writable, padded);
  }
  const sector = Math.floor(image.length / sectorBytes);
  throw new MediumError(
    `byte ${image.length}: sector ${sector} has only ${extra} of its ${sectorBytes} bytes, so this image is cut off or not of a disc`,
  );
}

// A raw image has no room for a sector's marks, so a mark is a sector that holds "$$EF" or "$$ED" alone.
const MARK_WORDS = { file: 0x4546, device: 0x4544 } as const;
const DOLLARS = 0x2424;
export type Mark = keyof typeof MARK_WORDS;

export function markSector(mark: Mark, sectorWords: number): Uint16Array {
  const sector = new Uint16Array(sectorWords);
  sector.set([DOLLARS, MARK_WORDS[mark]]);
  return sector;
}

export function markIn(sector: Uint16Array): Mark | undefined {
  if (sector[0] !== DOLLARS || sector.findLastIndex(Boolean) !== 1) return undefined;
  return (['file', 'device'] as const).find((mark) => MARK_WORDS[mark] === sector[1]);
}
