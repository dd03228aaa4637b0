// Readers for the values of options.
import { InvalidArgumentError } from 'commander';
import { fitsWord, parseNumber } from '../core/isa/numbers';
import { parseSpeed, type Speed } from '../host/pace';
import { messageOf } from '../host/user-error';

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

export function speed(text: string): Speed {
  try {
    return parseSpeed(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

/** Gathers a repeated option of the form NAME=VALUE. */
export function pairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new InvalidArgumentError('Write a name, "=" and a value.');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is given already.`);
  return { ...earlier, [name]: value };
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
