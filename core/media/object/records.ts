// The records of standard binary: a type and a sequence byte, a length in bytes, a checksum, and then items.
import { hex } from '../../isa/numbers';
import { bytesOfWords, MediumError, wordsOfBytes } from '../medium';
import { Item } from './items';
import { nameOfWords } from './names';

const RecordType = { more: 0x03, last: 0x07 } as const;
const HEADER_WORDS = 3;
const HEADER_BYTES = 2 * HEADER_WORDS;
export const MAX_RECORD_BYTES = 256;

const DOLLAR = 0x24;
export const END_OF_FILE = Uint8Array.of(DOLLAR, DOLLAR, ...new Array<number>(10).fill(0));

/** A file's records, end to end, with any null bytes between them. */
export interface RecordStream {
  readonly bytes: Uint8Array;
  /** Where a byte lies on its medium: "byte 12", "card 3". */
  placeOf(offset: number): string;
}

/** One module's items, in records of at most `recordBytes`. */
export function recordsOf(items: readonly number[], recordBytes: number): Uint8Array[] {
  const room = recordBytes / 2 - HEADER_WORDS;
  return Array.from({ length: Math.ceil(items.length / room) }, (_, sequence) => {
    const body = items.slice(sequence * room, (sequence + 1) * room);
    const type = (sequence + 1) * room < items.length ? RecordType.more : RecordType.last;
    const header = [(type << 8) | (sequence & 0xff), HEADER_BYTES + 2 * body.length];
    return bytesOfWords(Uint16Array.from([...header, -sumOf([...header, ...body]), ...body]));
  });
}

function sumOf(words: Iterable<number>): number {
  let sum = 0;
  for (const word of words) sum += word;
  return sum & 0xffff;
}

export const isRecordType = (byte: number | undefined): boolean =>
  byte === RecordType.more || byte === RecordType.last;
const isLength = (length: number): boolean =>
  length % 2 === 0 && length >= HEADER_BYTES && length <= MAX_RECORD_BYTES;
const lengthAt = (bytes: Uint8Array, at: number): number =>
  ((bytes[at + 2] ?? 0) << 8) | (bytes[at + 3] ?? 0);
const isEndOfFile = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === DOLLAR && bytes[at + 1] === DOLLAR;

/** The record that a card or a block of tape starts with. What follows it there is padding. */
export function recordIn(block: Uint8Array): Uint8Array {
  if (isEndOfFile(block, 0)) return END_OF_FILE;
  const length = lengthAt(block, 0);
  return isLength(length) ? block.subarray(0, length) : block;
}

/** The records of the first `modules` modules in a stream that has been read without a fault. */
export function recordsOfModules({ bytes }: RecordStream, modules: number): Uint8Array[] {
  const records: Uint8Array[] = [];
  for (let at = 0, left = modules; left > 0;) {
    // Nulls and the ends of files that were joined lie between records.
    if (!isRecordType(bytes[at])) {
      at++;
      continue;
    }
    if (bytes[at] === RecordType.last) left--;
    records.push(bytes.subarray(at, (at += lengthAt(bytes, at))));
  }
  return records;
}

/** It opens, after any leader, with a module's first record. One fault there is allowed, so that it can be reported. */
export function opensWithRecord(bytes: Uint8Array): boolean {
  const at = bytes.findIndex(Boolean);
  const length = lengthAt(bytes, at);
  const isNamed = bytes[at + HEADER_BYTES] === Item.name >> 8;
  if (isRecordType(bytes[at]) && isNamed && length < 2 * MAX_RECORD_BYTES) return true;
  const isFirst = bytes[at + 1] === 0 && isLength(length);
  if (isRecordType(bytes[at]) && isFirst && sumOf(wordsOfBytes(bytes.subarray(at, at + length))) === 0)
    return true;
  const signs = [isRecordType(bytes[at]), isFirst, isNamed].filter(Boolean).length;
  const last = bytes.findLastIndex(Boolean);
  return signs >= 2 && isEndOfFile(bytes, last - 1) && bytes.length >= last - 1 + END_OF_FILE.length;
}

/** The words of each module's items, record after record, checking sequence and checksum. */
export class RecordReader {
  /** What messages call the module that is being read. */
  private module = '';
  private modulesBegun = 0;
  private at = 0;
  private recordAt = 0;
  private sequence = 0;
  private isLast = false;
  private words: Uint16Array = new Uint16Array();
  private wordsTaken = 0;

  constructor(private readonly stream: RecordStream) {}

  refuse(cause: string): never {
    throw new MediumError(`${this.stream.placeOf(this.recordAt)}: ${cause} (module ${this.module})`);
  }

  /** Moves to the next module; false at the end of the file. */
  nextModule(): boolean {
    const { bytes } = this.stream;
    this.skipNulls();
    if (this.at >= bytes.length || isEndOfFile(bytes, this.at)) return false;
    // The name is read ahead of the checks, so that even a damaged first record is reported with it.
    const [item, first = 0, second = 0] = wordsOfBytes(bytes.subarray(this.at + HEADER_BYTES).subarray(0, 6));
    const name = item === Item.name ? nameOfWords(first, second) : undefined;
    this.modulesBegun++;
    this.module = name === undefined || name === '' ? `number ${this.modulesBegun}` : name;
    this.sequence = 0;
    this.isLast = false;
    return true;
  }

  /** The rest of the record is dropped. */
  endModule(): void {
    if (!this.isLast) this.refuse('the module ends in a record that is not marked as its last');
    this.wordsTaken = this.words.length;
  }

  /** Passes the end of a file, if another has been joined on to it. */
  nextFile(): boolean {
    const { bytes } = this.stream;
    this.at += 2;
    this.skipNulls();
    return opensWithRecord(bytes.subarray(this.at));
  }

  word(): number {
    while (this.wordsTaken === this.words.length) this.readRecord();
    return this.words[this.wordsTaken++] ?? 0;
  }

  private skipNulls(): void {
    while (this.stream.bytes[this.at] === 0) this.at++;
    this.recordAt = this.at;
  }

  private readRecord(): void {
    const { bytes } = this.stream;
    if (this.isLast) this.refuse("the module's last record has no end item");
    this.skipNulls();
    const [type = 0, sequence = 0] = bytes.subarray(this.at, this.at + 2);
    const length = lengthAt(bytes, this.at);
    if (this.at + HEADER_BYTES > bytes.length || isEndOfFile(bytes, this.at))
      this.refuse(`the file is cut off before record ${this.sequence}`);
    if (!isRecordType(type)) this.refuse(`a record starts with 03 or 07, not ${hex(type, 2)}`);
    if (!isLength(length)) this.refuse(`a record cannot be ${length} bytes long`);
    if (this.at + length > bytes.length) this.refuse(`the file is cut off inside record ${this.sequence}`);
    const words = wordsOfBytes(bytes.subarray(this.at, this.at + length));
    if (sumOf(words) !== 0) this.refuse(`record ${this.sequence} has a wrong checksum`);
    if (sequence !== (this.sequence & 0xff))
      this.refuse(`record ${sequence} is out of sequence: ${this.sequence & 0xff} should come here`);
    this.words = words;
    this.wordsTaken = HEADER_WORDS;
    this.isLast = type === RecordType.last;
    this.sequence++;
    this.at += length;
  }
}
