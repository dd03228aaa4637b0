// A reel of magnetic tape, and its image in SIMH's .tap format: each record is its length, its bytes
// padded to an even number, and its length again. Lengths are 32 bits, little-endian; 0 is a file mark.
import { hex } from '../isa/numbers';
import { MediumError } from './medium';

export interface TapeObject {
  readonly bytes: Uint8Array;
  /** It could not be read cleanly when the image was made. */
  readonly damaged: boolean;
}

export const FILE_MARK: TapeObject = { bytes: new Uint8Array(), damaged: false };

const END_OF_MEDIUM = 0xffffffff;
const ERASE_GAP = 0xfffffffe;
const DAMAGED = 0x80000000;
const LENGTH_BITS = 0x00ffffff;
export const MAX_TAPE_OBJECTS = 1_000_000;

const padded = (length: number): number => length + (length % 2);

export class Reel {
  readonly kind = 'reel';

  /** Reels that differ only by appending share `objects`; each knows how many are its own. */
  constructor(
    readonly writable: boolean,
    private readonly objects: TapeObject[] = [],
    readonly length = objects.length,
  ) {}

  at(position: number): TapeObject | undefined {
    return position < this.length ? this.objects[position] : undefined;
  }

  /** Writing loses whatever lay beyond. */
  writtenAt(position: number, object: TapeObject): Reel {
    const objects = position === this.objects.length ? this.objects : this.objects.slice(0, position);
    objects.push(object);
    return new Reel(this.writable, objects);
  }

  image(): Uint8Array {
    const objects = this.objects.slice(0, this.length);
    const sizeOf = ({ bytes }: TapeObject) => (bytes.length === 0 ? 4 : 8 + padded(bytes.length));
    const image = new Uint8Array(objects.reduce((sum, object) => sum + sizeOf(object), 0));
    const view = new DataView(image.buffer);
    let at = 0;
    for (const object of objects) {
      const marker = object.bytes.length + (object.damaged ? DAMAGED : 0);
      view.setUint32(at, marker, true);
      image.set(object.bytes, at + 4);
      at += sizeOf(object);
      view.setUint32(at - 4, marker, true);
    }
    return image;
  }
}

export function parseReel(image: Uint8Array, writable: boolean): Reel {
  const view = new DataView(image.buffer, image.byteOffset, image.length);
  const objects: TapeObject[] = [];
  let at = 0;
  const refuse = (cause: string): never => {
    throw new MediumError(`byte ${at}: ${cause}`);
  };
  while (at < image.length) {
    if (objects.length === MAX_TAPE_OBJECTS)
      refuse(`a tape has at most ${MAX_TAPE_OBJECTS} records and marks`);
    if (at + 4 > image.length) refuse('the image is cut off inside a record length');
    const marker = view.getUint32(at, true);
    const length = marker & LENGTH_BITS;
    if (marker === END_OF_MEDIUM) break;
    if (marker === 0 || marker === ERASE_GAP) {
      if (marker === 0) objects.push(FILE_MARK);
      at += 4;
      continue;
    }
    if (length === 0 || marker & ~(DAMAGED | LENGTH_BITS))
      refuse(`${hex(marker, 8)} is no record length, so this is not a SIMH .tap image`);
    const trailer = at + 4 + padded(length);
    if (trailer + 4 > image.length) refuse(`the image is cut off inside a record of ${length} bytes`);
    if (view.getUint32(trailer, true) !== marker)
      refuse(`this record of ${length} bytes does not end with its length`);
    objects.push({ bytes: image.subarray(at + 4, at + 4 + length), damaged: marker >= DAMAGED });
    at = trailer + 4;
  }
  return new Reel(writable, objects);
}
