// An attached file as an input for the machine.
import fs from 'node:fs';
import { unitDrive } from '../../core/devices/peripherals';
import type { Input } from '../../core/machine/inputs';
import { parseDeck } from '../../core/media/deck';
import { type Medium, MediumError } from '../../core/media/medium';
import { mostImageBytes, parsePack } from '../../core/media/pack';
import { parseReel } from '../../core/media/reel';
import { readBytes } from '../files';
import { decodeText } from '../text';
import { UserError } from '../user-error';
import { type Attachment, lineOf } from './drives';
import { parseStimulus } from './stimulus';

const MAX_STREAM_BYTES = 16 * 1024 * 1024;
const MAX_TAPE_BYTES = 64 * 1024 * 1024;

function readText(path: string, what: string): string {
  const text = decodeText(readBytes(path, what, MAX_STREAM_BYTES));
  if (text === undefined) throw new UserError(`${path} is a binary file, but ${what} is text.`);
  return text;
}

/** A writable image that does not exist yet is blank. */
function readImage(name: string, { path, writable }: Attachment): Medium {
  const bytes = (what: string, most: number) =>
    writable && !fs.existsSync(path) ? new Uint8Array() : readBytes(path, what, most);
  if (name === 'disc' || name === 'fixeddisc')
    return parsePack(bytes('an image of this disc', mostImageBytes(name)), writable);
  return parseReel(bytes('a tape image', MAX_TAPE_BYTES), writable);
}

function read(drive: string, attachment: Attachment): Input {
  const { path } = attachment;
  const controller = unitDrive(drive)?.name;
  if (controller) return { kind: 'mount', drive, medium: readImage(controller, attachment) };
  if (drive === 'stimulus')
    return { kind: 'stimulus', inputs: parseStimulus(readText(path, 'a stimulus file')) };
  if (drive === 'cards')
    return { kind: 'mount', drive, medium: { kind: 'deck', cards: parseDeck(readText(path, 'a deck')) } };
  const codes = readBytes(path, `a file for ${drive}`, MAX_STREAM_BYTES);
  if (drive === 'reader') return { kind: 'mount', drive, medium: { kind: 'paperTape', frames: codes } };
  const line = lineOf(drive);
  return line === undefined ? { kind: 'keys', codes } : { kind: 'line', line, codes };
}

export function readAttachment(drive: string, attachment: Attachment): Input {
  try {
    return read(drive, attachment);
  } catch (error) {
    if (error instanceof MediumError) throw new UserError(`${attachment.path}: ${error.message}.`);
    throw error;
  }
}
