// A program as a stream of bytes that FILL loads, checks and starts.
//
// The stream is FILL's 79 bytes, which hold LOADER, and then blocks. A block is four words (the address
// after its end, minus its number of bytes, and two for the last block's checksum) and then its bytes.
// The last block puts FINISH over the loader. All of this lies in words 0 to #1F.
import { assemble } from '../assembler';
import { formatDiagnostic, type Segment } from '../program';
import { hex } from '../../isa/numbers';
import { BOOT_BYTES, BOOT_END } from '../../machine/fill';
import { CARD_CODES, CARD_COLUMNS, type CardCodeName } from '../../media/card-code';
import { cardLine } from '../../media/deck';
import { bytesOfWords, MediumError } from '../../media/medium';
import { SECTOR_WORDS } from '../../media/pack';
import { FILE_MARK, Reel } from '../../media/reel';

// It keeps FILL's loop, which knows the device, and turns it into a subroutine that sums what it reads.
// Each byte is summed as it comes back from memory, so a program that does not fit fails the check too.
const LOADER = `
        ORG     6
        ABRB,R3,15 0            the tape's first byte completes this word
        HOP     PATCH
        RES     1               the rest of TAIL goes here
RETURN  BRX,R8
PATCH   LFM,R12 TAIL            leaves 1 in R15, the sum
        SFM,R12 6
HEADER  EQU     PATCH           that code has done its work
BLOCK   LDI,R2  HEADER+4
        GMR,R3,12               minus 8 bytes
        BLM,R8  1
        LFM,R2  HEADER
        BLM,R8  1
        BRU     BLOCK
TAIL    LBX,R4,R2
        ADR,R15,R4
        ABRB,R3,15 1`;

const FINISH_AT = 10;
const FIRST_FREE = 0x20;
/** The loader halts here when the checksum is wrong. */
const CHECKSUM_HALT = FIRST_FREE - 1;

const finishSource = (start: number) => `
        ORG     ${FINISH_AT}
        LDI,R1  #4400
        LDX,R4,R3               word 0 is the OCA for this device
        STM,R4  $+2
        NOP                     so this terminates it
        SURB,R15,R5 ${CHECKSUM_HALT}
        TRO,R1
        SBR,R2,12               from the end of this block back to the zeros
        LFX,R8,R2
        LFX,R1,R2
        BRU     ${start}
        RES     8,0`;

/** A signed count of bytes reaches this many words. */
const LONGEST_BLOCK = 0x4000;
/** Shorter gaps are loaded as zeros, which is quicker than a new block. */
const SHORTEST_GAP = 16;
const LEADER = 32;
const RECORD_BYTES = 256;

function wordsOf(text: string): Uint16Array {
  const { words, diagnostics } = assemble({ path: 'loader', text });
  if (diagnostics[0]) throw new Error(formatDiagnostic(diagnostics[0]));
  return words;
}

function blocksOf(image: Uint16Array, segments: readonly Segment[]): Segment[] {
  const spans: [from: number, to: number][] = [];
  for (const { address, words } of segments) {
    const last = spans.at(-1);
    if (last && address - last[1] < SHORTEST_GAP) last[1] = address + words.length;
    else spans.push([address, address + words.length]);
  }
  return spans.flatMap(([from, to]) =>
    Array.from({ length: Math.ceil((to - from) / LONGEST_BLOCK) }, (_, n) => {
      const address = from + n * LONGEST_BLOCK;
      return { address, words: image.subarray(address, Math.min(address + LONGEST_BLOCK, to)) };
    }),
  );
}

/** A checksum comes with its complement, so that the two add the same to the sum whatever they are. */
function blockBytes({ address, words }: Segment, checksum = 0): number[] {
  return [
    ...bytesOfWords(Uint16Array.of(address + words.length, -2 * words.length, ~checksum, checksum)),
    ...bytesOfWords(words),
  ];
}

/** `segments` are the parts of the image that were assembled. */
export function fillStream(image: Uint16Array, segments: readonly Segment[], start: number): Uint8Array {
  const low = segments.find(({ address }) => address < FIRST_FREE);
  if (low) throw new MediumError(`it has a word at ${hex(low.address)}, but words 0 to #1F hold the loader`);
  const boot = new Uint16Array(BOOT_END);
  boot.set(wordsOf(LOADER));
  const finish = { address: FINISH_AT, words: wordsOf(finishSource(start)).subarray(FINISH_AT) };
  const body = blocksOf(image, segments).flatMap((block) => blockBytes(block));
  const checksum = [...body, ...blockBytes(finish)].reduce((sum, byte) => sum + byte, 1);
  return Uint8Array.from([
    ...bytesOfWords(boot).subarray(-BOOT_BYTES),
    ...body,
    ...blockBytes(finish, checksum),
  ]);
}

/** The end of FILL's loop, which the loader keeps: its IDA, for any device, and its SBX. */
const holdsFillLoop = (memory: Uint16Array): boolean =>
  ((memory[4] ?? 0) & 0xfff0) === 0x4c40 && memory[5] === 0xaf42;

/** Whether the loader has taken blank sectors for a block at address 0, and so has wiped out its own loop. */
export function isRunOutHalt(memory: Uint16Array, address: number): boolean {
  return address < 4 && holdsFillLoop(memory);
}

/** Whether a halt at this address is our loader's, for a wrong checksum. */
export function isChecksumHalt(memory: Uint16Array, address: number): boolean {
  if (address !== CHECKSUM_HALT) return false;
  const [load, terminate] = wordsOf(finishSource(0)).subarray(FINISH_AT);
  // Media made before the loader read memory back have it one word lower.
  return (
    holdsFillLoop(memory) &&
    [FINISH_AT, FINISH_AT - 1].some((at) => memory[at] === load && memory[at + 1] === terminate)
  );
}

function chunksOf(stream: Uint8Array, size: number): Uint16Array[] {
  return Array.from({ length: Math.ceil(stream.length / size) }, (_, n) =>
    Uint16Array.from(stream.subarray(n * size, (n + 1) * size)),
  );
}

/** A stream as the file for each drive. FILL keeps the low byte of a word, so a word holds one byte. */
export const FILL_MEDIA = {
  reader: (stream) => {
    const tape = new Uint8Array(stream.length + 2 * LEADER);
    tape.set(stream, LEADER);
    return tape;
  },
  cards: (stream, cardCode: CardCodeName = 'standard') =>
    chunksOf(stream, CARD_COLUMNS)
      .map((codes) => cardLine(codes.map(CARD_CODES[cardCode].punchesOf)))
      .join(''),
  tape: (stream) => {
    const records = chunksOf(stream, RECORD_BYTES).map((words) => ({
      bytes: bytesOfWords(words),
      damaged: false,
    }));
    return new Reel(false, [...records, FILE_MARK]).image();
  },
  disc: (stream) => {
    const words = new Uint16Array(SECTOR_WORDS * Math.ceil(stream.length / SECTOR_WORDS));
    words.set(stream);
    return bytesOfWords(words);
  },
} satisfies Record<string, (stream: Uint8Array, cardCode?: CardCodeName) => Uint8Array | string>;
