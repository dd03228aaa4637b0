// A reel of magnetic tape, and its image in the extended .tap format of "SIMH Magtape Representation and
// Handling" (17 January 2022). An image is a series of markers and records. A marker is 32 bits, little-endian,
// of which the top four are a class. A record is a marker that holds its length, its bytes padded to an even
// number, and the same marker again.
import { hex } from '../isa/numbers';
import { MediumError } from './medium';

export interface TapeObject {
  readonly bytes: Uint8Array;
  /** It could not be read cleanly when the image was made. It has no bytes if none were recovered. */
  readonly damaged: boolean;
}

/** A private, reserved or descriptive record or marker. The drive passes over it. */
interface Annotation {
  /** How many records and file marks come before it. */
  readonly position: number;
  /** Where it stands in the image that was read. */
  readonly start: number;
  readonly end: number;
}

/** What an image holds that no program can read. */
interface Uninterpreted {
  /** In order of position. */
  readonly annotations: readonly Annotation[];
  readonly bytesAfterEnd: number;
}

export const FILE_MARK: TapeObject = { bytes: new Uint8Array(), damaged: false };

const Marker = {
  fileMark: 0,
  firstIllegal: 0xfffe0000,
  /** The last two bytes of an erase gap that a record partly overwrote, and the first two of the next. */
  halfGap: 0xfffeffff,
  eraseGap: 0xfffffffe,
  endOfMedium: 0xffffffff,
} as const;
const Class = { good: 0, privateMarker: 7, bad: 8, reservedMarker: 15 } as const;
const CLASS_UNIT = 2 ** 28;
const MARKER_BYTES = 4;
export const MAX_TAPE_OBJECTS = 1_000_000;

const recordSize = (length: number): number => 2 * MARKER_BYTES + length + (length % 2);

const sizeOf = ({ bytes, damaged }: TapeObject): number =>
  bytes.length === 0 && !damaged ? MARKER_BYTES : recordSize(bytes.length);

/** A record of the image that was read is kept as its offset there, so that a million take little memory. */
type StoredObject = TapeObject | number;

function recordAt(image: Uint8Array, at: number): TapeObject {
  const marker = new DataView(image.buffer, image.byteOffset + at).getUint32(0, true);
  const start = at + MARKER_BYTES;
  return {
    bytes: image.subarray(start, start + (marker % CLASS_UNIT)),
    damaged: Math.floor(marker / CLASS_UNIT) === Class.bad,
  };
}

export class Reel {
  readonly kind = 'reel';

  /** Reels that differ only by appending share `objects`; each knows how many are its own. */
  constructor(
    readonly writable: boolean,
    private readonly objects: StoredObject[] = [],
    readonly length = objects.length,
    readonly uninterpreted: Uninterpreted = { annotations: [], bytesAfterEnd: 0 },
    private readonly original: Uint8Array = new Uint8Array(),
  ) {}

  at(position: number): TapeObject | undefined {
    const stored = position < this.length ? this.objects[position] : undefined;
    return typeof stored === 'number' ? recordAt(this.original, stored) : stored;
  }

  /** Writing loses whatever lay beyond. Annotations just before the object that it replaces are kept. */
  writtenAt(position: number, object: TapeObject): Reel {
    const objects = position === this.objects.length ? this.objects : this.objects.slice(0, position);
    objects.push(object);
    const all = this.uninterpreted.annotations;
    const kept = all.findLastIndex((annotation) => annotation.position <= position) + 1;
    const annotations = kept === all.length ? all : all.slice(0, kept);
    return new Reel(this.writable, objects, objects.length, { annotations, bytesAfterEnd: 0 }, this.original);
  }

  /** Erase gaps, the end-of-medium marker and whatever follows it all stand for blank tape, and are left out. */
  image(): Uint8Array {
    const objects = Array.from({ length: this.length }, (_, position) => this.at(position) ?? FILE_MARK);
    const { annotations } = this.uninterpreted;
    const image = new Uint8Array(
      objects.reduce((sum, object) => sum + sizeOf(object), 0) +
        annotations.reduce((sum, { start, end }) => sum + end - start, 0),
    );
    const view = new DataView(image.buffer);
    let at = 0;
    let written = 0;
    const writeObjectsBefore = (position: number) => {
      for (const object of objects.slice(written, position)) {
        const marker = (object.damaged ? Class.bad : Class.good) * CLASS_UNIT + object.bytes.length;
        view.setUint32(at, marker, true);
        image.set(object.bytes, at + MARKER_BYTES);
        at += sizeOf(object);
        view.setUint32(at - MARKER_BYTES, marker, true);
      }
      written = position;
    };
    for (const { position, start, end } of annotations) {
      writeObjectsBefore(position);
      image.set(this.original.subarray(start, end), at);
      at += end - start;
    }
    writeObjectsBefore(objects.length);
    return image;
  }
}

function refuse(at: number, cause: string): never {
  throw new MediumError(`byte ${at}: ${cause}`);
}

/** The size of the record at `at`, with both its markers, which must agree. */
function checkedRecordSize(view: DataView, at: number): number {
  const marker = view.getUint32(at, true);
  const length = marker % CLASS_UNIT;
  const size = recordSize(length);
  const endsAt = (end: number) =>
    end <= view.byteLength && view.getUint32(end - MARKER_BYTES, true) === marker;
  if (endsAt(at + size)) return size;
  if (length % 2 === 1 && endsAt(at + size - 1))
    refuse(at, `this record of ${length} bytes has no pad byte, so the image is in E11's format, not SIMH's`);
  // Nearly any four bytes are a valid marker, so this is also where a file of another kind fails.
  const doubt = 'or it is not a SIMH .tap image';
  return at + size > view.byteLength
    ? refuse(at, `the image is cut off inside a record of ${length} bytes, ${doubt}`)
    : refuse(
        at,
        `this record of ${length} bytes does not end with its length, so the image is damaged, ${doubt}`,
      );
}

export function parseReel(image: Uint8Array, writable: boolean): Reel {
  const view = new DataView(image.buffer, image.byteOffset, image.length);
  const objects: StoredObject[] = [];
  const annotations: Annotation[] = [];
  let at = 0;
  while (at < image.length) {
    if (at + MARKER_BYTES > image.length) refuse(at, 'the image is cut off inside a record length');
    const marker = view.getUint32(at, true);
    if (marker === Marker.endOfMedium) break;
    if (marker === Marker.eraseGap || marker === Marker.halfGap) {
      at += marker === Marker.halfGap ? MARKER_BYTES / 2 : MARKER_BYTES;
      continue;
    }
    if (marker >= Marker.firstIllegal && marker < Marker.halfGap)
      refuse(at, `${hex(marker, 8)} is an illegal marker in a SIMH .tap image`);
    if (objects.length + annotations.length === MAX_TAPE_OBJECTS)
      refuse(at, `a tape has at most ${MAX_TAPE_OBJECTS} records and marks`);

    const kind = Math.floor(marker / CLASS_UNIT);
    const isRecord =
      marker !== Marker.fileMark && kind !== Class.privateMarker && kind !== Class.reservedMarker;
    const size = isRecord ? checkedRecordSize(view, at) : MARKER_BYTES;
    if (marker === Marker.fileMark) {
      objects.push(FILE_MARK);
    } else if (kind === Class.good || kind === Class.bad) {
      objects.push(at);
    } else {
      annotations.push({ position: objects.length, start: at, end: at + size });
    }
    at += size;
  }
  const bytesAfterEnd = Math.max(0, image.length - at - MARKER_BYTES);
  return new Reel(writable, objects, objects.length, { annotations, bytesAfterEnd }, image);
}
