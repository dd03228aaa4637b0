// Object files on each medium: a record to a card, to a block of tape or to a sector, or end to end on paper tape.
import { CARD_CODES, CARD_COLUMNS, type CardCode, type CardCodeName, punchesOfCode } from '../card-code';
import { cardLine, parseDeck } from '../deck';
import { MediumError } from '../medium';
import { SECTOR_WORDS } from '../pack';
import { FILE_MARK, parseReel, Reel } from '../reel';
import type { ObjectModule } from './module';
import { readModules } from './reader';
import {
  END_OF_FILE,
  isRecordType,
  MAX_RECORD_BYTES,
  opensWithRecord,
  recordIn,
  recordsOf,
  type RecordStream,
} from './records';
import { itemsOf } from './writer';

/** The bytes of a paper tape, tape image or disc image, or the text of a deck. */
export type ObjectContent = Uint8Array | string;

export type ObjectMedium = 'reader' | 'cards' | 'tape' | 'disc';

/** A tape image gives the length of a block in this many bytes before it. */
const TAPE_MARKER_BYTES = 4;

/** Each block is padded with nulls to `blockBytes`, if that is given. */
export function joined(blocks: readonly Uint8Array[], blockBytes?: number): Uint8Array {
  const bytes = new Uint8Array(blocks.reduce((sum, { length }) => sum + (blockBytes ?? length), 0));
  let at = 0;
  for (const block of blocks) {
    bytes.set(block, at);
    at += blockBytes ?? block.length;
  }
  return bytes;
}

/** In either code, the vendor's loader ends a deck at the characters `$$` as a keypunch makes them. */
const END_OF_DECK = Uint16Array.from('$$', (character) => punchesOfCode(character.charCodeAt(0)));

const cardOf = (record: Uint8Array, cardCode: CardCodeName): Uint16Array =>
  record === END_OF_FILE ? END_OF_DECK : Uint16Array.from(record, CARD_CODES[cardCode].punchesOf);

export interface MediumSettings {
  readonly cardCode?: CardCodeName;
  readonly sectorWords?: number;
}

export function writeObjectFile(
  modules: readonly ObjectModule[],
  medium: ObjectMedium = 'reader',
  { cardCode = 'standard', sectorWords = SECTOR_WORDS }: MediumSettings = {},
): ObjectContent {
  const records = (recordBytes: number) => [
    ...modules.flatMap((module) => recordsOf(itemsOf(module), recordBytes)),
    END_OF_FILE,
  ];
  switch (medium) {
    // Records of a card's length can be copied from paper tape to any other medium.
    case 'reader':
      return joined(records(CARD_COLUMNS));
    case 'cards':
      return records(CARD_COLUMNS)
        .map((record) => cardLine(cardOf(record, cardCode)))
        .join('');
    case 'tape':
      return new Reel(false, [
        ...records(MAX_RECORD_BYTES).map((bytes) => ({ bytes, damaged: false })),
        FILE_MARK,
      ]).image();
    case 'disc':
      return joined(records(2 * sectorWords), 2 * sectorWords);
  }
}

/** `unit` is what a message calls a block. */
function streamOfBlocks(blocks: readonly Uint8Array[], unit: string): RecordStream {
  const placeOf = (offset: number) => {
    let end = 0;
    const index = blocks.findIndex(({ length }) => (end += length) > offset);
    return `${unit} ${(index < 0 ? blocks.length : index) + 1}`;
  };
  return { bytes: joined(blocks), placeOf };
}

const bytesOfCard = (card: Uint16Array, { codeOf }: CardCode): Uint8Array =>
  Uint8Array.from(card, (punches) => codeOf(punches) ?? 0);

/** A deck's first column is 03 or 07 in only one of the card codes. */
function streamOfDeck(text: string): RecordStream {
  const cards = parseDeck(text);
  const first = cards.find((card) => card.some(Boolean)) ?? new Uint16Array();
  const code = isRecordType(CARD_CODES.compressed.codeOf(first[0] ?? 0))
    ? CARD_CODES.compressed
    : CARD_CODES.standard;
  const records = cards.map((card, index) => {
    if (!card.some(Boolean)) return new Uint8Array();
    if (END_OF_DECK.every((punches, column) => card[column] === punches)) return END_OF_FILE;
    const record = recordIn(bytesOfCard(card, code));
    const column = card.subarray(0, record.length).findIndex((punches) => code.codeOf(punches) === undefined);
    if (column >= 0)
      throw new MediumError(`card ${index + 1}: the punches in column ${column + 1} have no code`);
    return record;
  });
  return streamOfBlocks(records, 'card');
}

function streamOfTape(image: Uint8Array): RecordStream {
  const reel = parseReel(image, false);
  const records = Array.from({ length: reel.length }, (_, position) => {
    const { bytes, damaged } = reel.at(position) ?? FILE_MARK;
    if (damaged) throw new MediumError(`tape block ${position + 1}: the image marks it as unreadable`);
    return recordIn(bytes);
  });
  return streamOfBlocks(records, 'tape block');
}

function isTapeImage(bytes: Uint8Array): boolean {
  const [low = 0, high = 0, ...rest] = bytes.subarray(0, TAPE_MARKER_BYTES);
  const block = bytes.subarray(TAPE_MARKER_BYTES, TAPE_MARKER_BYTES + low + (high << 8));
  // The length is repeated after the block.
  const after = TAPE_MARKER_BYTES + block.length;
  return !rest.some(Boolean) && bytes[after] === low && bytes[after + 1] === high && opensWithRecord(block);
}

/** A record's header has bytes that are no printing characters, so its card is a raw one. */
export const isObjectDeck = (text: string): boolean => /^\s*~raw[0-7]{24}/.test(text);

export const isObject = (bytes: Uint8Array): boolean => isTapeImage(bytes) || opensWithRecord(bytes);

export function streamOfObject(content: ObjectContent): RecordStream {
  if (typeof content === 'string') return streamOfDeck(content);
  if (isTapeImage(content)) return streamOfTape(content);
  return { bytes: content, placeOf: (offset) => `byte ${offset}` };
}

/** Throws a MediumError that gives the position and the cause. */
export function readObjectFile(content: ObjectContent): ObjectModule[] {
  return readModules(streamOfObject(content));
}
