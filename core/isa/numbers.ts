// Readings of a 16-bit word.

export const MEMORY_WORDS = 0x10000;

export function signed(word: number): number {
  return (word << 16) >> 16;
}

export function fitsWord(value: number): boolean {
  return value >= -0x8000 && value <= 0xffff;
}

export function hexDigits(value: number, width = 4): string {
  return value.toString(16).toUpperCase().padStart(width, '0');
}

export function hex(value: number, width = 4): string {
  return `#${hexDigits(value, width)}`;
}

/** A small number as the manual writes levels and devices: 6, #C, #1F. */
export function shortNumber(value: number): string {
  return value < 10 ? `${value}` : hex(value, 1);
}

export function binary(word: number): string {
  return word
    .toString(2)
    .padStart(16, '0')
    .replace(/.{4}(?!$)/g, '$& ');
}

/** `#002A (42)`, or `#FFFF (65535, -1)` when the sign bit is set. */
export function wordText(word: number): string {
  return `${hex(word)} (${word < 0x8000 ? word : `${word}, ${signed(word)}`})`;
}

/** Reads decimal, `#1F`, `0x1F` or `0b101`. */
export function parseNumber(text: string): number | undefined {
  if (text.startsWith('#')) return /^#[\da-f]+$/i.test(text) ? parseInt(text.slice(1), 16) : undefined;
  return /^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text) ? Number(text) : undefined;
}

export function durationText(nanoseconds: number): string {
  if (nanoseconds < 1e6) return `${(nanoseconds / 1e3).toFixed(1)} µs`;
  if (nanoseconds < 1e9) return `${(nanoseconds / 1e6).toFixed(4)} ms`;
  return `${(nanoseconds / 1e9).toFixed(7)} s`;
}
