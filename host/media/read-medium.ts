// An attached file as an input for the machine.
import fs from 'node:fs';
import { discModel, type DiscSettings, mostImageBytes } from '../../core/devices/disc-models';
import { unitDrive } from '../../core/devices/drive-names';
import type { Input } from '../../core/system/inputs';
import { configure } from '../../core/system/configuration';
import { parseDeck } from '../../core/media/deck';
import { type Medium, MediumError } from '../../core/media/medium';
import { parsePack } from '../../core/media/pack';
import { parseReel, type Reel } from '../../core/media/reel';
import { readBytes } from '../files';
import { decodeText, lineAt } from '../text';
import { UserError } from '../user-error';
import { type Attachment, lineOf } from './drives';
import { parseStimulus } from './stimulus';

const MAX_STREAM_BYTES = 16 * 1024 * 1024;
const MAX_TAPE_BYTES = 64 * 1024 * 1024;

type Warn = (message: string) => void;

function readText(path: string, what: string, warn?: Warn): string {
  const text = decodeText(readBytes(path, what, MAX_STREAM_BYTES), path);
  if (text === undefined) throw new UserError(`${path} is a binary file, but ${what} is text.`);
  const end = text.indexOf('\x1a');
  if (end >= 0)
    warn?.(`line ${lineAt(text, end)}: the text after this Ctrl-Z was read too. Delete it if it is padding`);
  return text;
}

/** A write erases the tape beyond it. The user knows of the records there, but may not know of these. */
function warnOfErasure({ uninterpreted: { annotations, bytesAfterEnd } }: Reel, warn?: Warn): void {
  const count = annotations.filter(({ position }) => position > 0).length;
  if (count > 0)
    warn?.(
      `writing will erase any private, reserved or descriptive records and markers further along the tape. It has ${count} after its first record`,
    );
  if (bytesAfterEnd > 0)
    warn?.(`writing will discard the ${bytesAfterEnd} bytes after this tape's end-of-medium marker`);
}

/** A writable image that does not exist yet is blank. */
function readImage(name: string, { path, writable }: Attachment, discs: DiscSettings, warn?: Warn): Medium {
  const bytes = (what: string, most: number) =>
    writable && !fs.existsSync(path) ? new Uint8Array() : readBytes(path, what, most);
  if (name === 'disc' || name === 'fixeddisc') {
    const model = discModel(name, discs);
    return parsePack(bytes('an image of this disc', mostImageBytes(model)), writable, model.sectorWords);
  }
  const reel = parseReel(bytes('a tape image', MAX_TAPE_BYTES), writable);
  if (writable) warnOfErasure(reel, warn);
  return reel;
}

function read(drive: string, attachment: Attachment, discs: DiscSettings, warn?: Warn): Input {
  const { path } = attachment;
  const controller = unitDrive(drive)?.name;
  if (controller) return { kind: 'mount', drive, medium: readImage(controller, attachment, discs, warn) };
  if (drive === 'stimulus')
    return { kind: 'stimulus', inputs: parseStimulus(readText(path, 'a stimulus file', warn), warn) };
  if (drive === 'cards')
    return {
      kind: 'mount',
      drive,
      medium: { kind: 'deck', cards: parseDeck(readText(path, 'a deck', warn)) },
    };
  const codes = readBytes(path, `a file for ${drive}`, MAX_STREAM_BYTES);
  if (drive === 'reader') return { kind: 'mount', drive, medium: { kind: 'paperTape', frames: codes } };
  const line = lineOf(drive);
  return line === undefined ? { kind: 'keys', codes } : { kind: 'line', line, codes };
}

export function readAttachment(
  drive: string,
  attachment: Attachment,
  warn?: Warn,
  discs: DiscSettings = configure(),
): Input {
  const placed = (message: string) => `${attachment.path}: ${message}.`;
  try {
    return read(
      drive,
      attachment,
      discs,
      warn &&
        ((message) => {
          warn(placed(message));
        }),
    );
  } catch (error) {
    if (error instanceof MediumError) throw new UserError(placed(error.message));
    throw error;
  }
}
