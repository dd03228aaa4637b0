// Checks the values that launch.json and modcomp.json have in common.
import { fitsWord, parseNumber } from '../core/isa/numbers';
import { isRecord } from './json';
import { type Attachment, type Attachments, isPort } from './media/drives';
import { UserError } from './user-error';

export class SettingReader {
  /** `subject` begins each error, before the setting's name. `resolve` makes a path absolute. */
  constructor(
    private readonly subject: string,
    private readonly resolve: (file: string) => string,
  ) {}

  refuse(name: string, wanted: string, value: unknown): never {
    const found = value === undefined ? 'it is missing' : `it is ${JSON.stringify(value)}`;
    throw new UserError(`${this.subject} "${name}" must be ${wanted}, but ${found}.`);
  }

  flag(name: string, value: unknown = false): boolean {
    return typeof value === 'boolean' ? value : this.refuse(name, 'true or false', value);
  }

  word(name: string, value: unknown): number {
    const number = typeof value === 'string' ? parseNumber(value.trim()) : value;
    if (typeof number === 'number' && Number.isInteger(number) && fitsWord(number)) return number & 0xffff;
    return this.refuse(name, 'a number from -32768 to 65535, or text such as "#00FF"', value);
  }

  text(name: string, value: unknown, wanted: string): string {
    return typeof value === 'string' && value.trim() !== '' ? value : this.refuse(name, wanted, value);
  }

  file(name: string, value: unknown): string {
    return this.resolve(this.text(name, value, 'the path of a file'));
  }

  attachments(value: unknown = {}): Attachments {
    if (!isRecord(value)) return this.refuse('attach', 'an object such as {"printer": "pages.txt"}', value);
    return Object.fromEntries(
      Object.entries(value).map(([drive, each]) => [drive, this.attachment(drive, each)]),
    );
  }

  private attachment(drive: string, value: unknown): Attachment {
    const { path: at, writable } = isRecord(value) ? value : { path: value, writable: false };
    return {
      path: typeof at === 'string' && isPort(drive, at) ? at : this.file(`attach.${drive}`, at),
      writable: this.flag(`attach.${drive}.writable`, writable),
    };
  }
}
