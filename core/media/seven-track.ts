// Words as the frames of a seven-track tape. In an image a frame is a byte: six bits of data, and
// its parity bit in 40.

const DATA_BITS = 0x3f;
const PARITY_BIT = 0x40;

export interface FrameFormat {
  /** Two frames to a word, one for each byte, and not three that hold all sixteen bits. */
  readonly interchange: boolean;
  readonly evenParity: boolean;
}

export const framesPerWord = ({ interchange }: FrameFormat): number => (interchange ? 2 : 3);

const shiftsOf = ({ interchange }: FrameFormat): number[] => (interchange ? [8, 0] : [12, 6, 0]);

function withParity(frame: number, { evenParity }: FrameFormat): number {
  const data = frame & DATA_BITS;
  let isOdd = false;
  for (let rest = data; rest !== 0; rest &= rest - 1) isOdd = !isOdd;
  return isOdd === evenParity ? data | PARITY_BIT : data;
}

export function framesOfWords(words: Uint16Array, format: FrameFormat): Uint8Array {
  const shifts = shiftsOf(format);
  return Uint8Array.from(
    [...words].flatMap((word) => shifts.map((shift) => withParity(word >> shift, format))),
  );
}

export function wordsOfFrames(frames: Uint8Array, format: FrameFormat): Uint16Array {
  const shifts = shiftsOf(format);
  return Uint16Array.from({ length: Math.ceil(frames.length / shifts.length) }, (_, index) =>
    shifts.reduce(
      (word, shift, n) => word | (((frames[index * shifts.length + n] ?? 0) & DATA_BITS) << shift),
      0,
    ),
  );
}

/** Many images leave the parity track out, so a record with no parity bit at all passes. */
export function failsParity(frames: Uint8Array, format: FrameFormat): boolean {
  return (
    frames.some((frame) => frame & PARITY_BIT) &&
    frames.some((frame) => (frame & (DATA_BITS | PARITY_BIT)) !== withParity(frame, format))
  );
}
