// Readers for the values of options.
import { InvalidArgumentError } from 'commander';
import { fitsWord, parseNumber } from '../core/isa/numbers';

export function count(text: string): number {
  const value = parseNumber(text);
  if (value !== undefined && Number.isSafeInteger(value)) return value;
  throw new InvalidArgumentError('Give a whole number, such as 1000, 0x1F or #1F.');
}

export function word(text: string): number {
  const value = text.startsWith('-') ? -count(text.slice(1)) : count(text);
  if (fitsWord(value)) return value & 0xffff;
  throw new InvalidArgumentError('A word takes -32768 to 65535.');
}

export function attachment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, device, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (device === undefined || path === undefined) throw new InvalidArgumentError('Write DEVICE=FILE.');
  if (Object.hasOwn(earlier, device)) throw new InvalidArgumentError(`${device} is attached already.`);
  return { ...earlier, [device]: path };
}
