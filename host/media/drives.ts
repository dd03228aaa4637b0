// The names under which files are attached, and the peripherals that each brings with it.
import { LINE_COUNT } from '../../core/devices/multiplexer';
import { unitDrive } from '../../core/devices/drive-names';
import type { PeripheralName } from '../../core/devices/settings';
import { Pack } from '../../core/media/pack';
import { Reel } from '../../core/media/reel';
import type { Input } from '../../core/system/inputs';

export interface Attachment {
  readonly path: string;
  /** Lets the program write on a tape or disc image. */
  readonly writable: boolean;
}

export type Attachments = Readonly<Record<string, Attachment>>;

export interface Drive {
  /** An image is read, and written back only when asked. */
  readonly role: 'input' | 'output' | 'image';
  readonly needs: readonly PeripheralName[];
  readonly description: string;
}

const REAL_TIME: PeripheralName[] = ['analog', 'widerange', 'relay', 'interface'];
const drive = (role: Drive['role'], description: string, ...needs: PeripheralName[]): Drive => ({
  role,
  description,
  needs,
});

export const DRIVES: Readonly<Record<string, Drive>> = {
  keyboard: drive('input', 'Bytes to type, unchanged.'),
  reader: drive('input', 'A paper tape for the reader.'),
  punch: drive('output', 'The paper tape that is punched.', 'punch'),
  cards: drive('input', 'A deck for the card reader.', 'cards'),
  cardpunch: drive('output', 'The deck that is punched.', 'cardpunch'),
  printer: drive('output', 'The pages of the 600-line printer.', 'printer'),
  slowprinter: drive('output', 'The pages of the 150-line printer.', 'slowprinter'),
  plotter: drive('output', 'The plot, as SVG.', 'plotter'),
  tape: drive('image', 'A SIMH .tap image; tape1 to tape3 are further units.', 'tape'),
  fasttape: drive(
    'image',
    'A SIMH .tap image for the fast tape; fasttape1 to 3 are further units.',
    'fasttape',
  ),
  disc: drive('image', 'A moving-head disc image; disc1 to disc3 are further units.', 'disc'),
  fixeddisc: drive('image', 'A fixed-head disc image; fixeddisc1 to 3 are further units.', 'fixeddisc'),
  stimulus: drive('input', 'A CSV file of timed inputs.', ...REAL_TIME),
  log: drive('output', 'A CSV file of the analog and digital outputs.', ...REAL_TIME),
  line0: drive(
    'input',
    'What arrives on a line (0 to 31): a file, or tcp:PORT to listen on loopback.',
    'multiplexer',
  ),
  line0out: drive('output', 'What a line (0 to 31) sends.', 'multiplexer'),
};

/** The number in `line5` or `line5out`. */
export function lineOf(name: string): number | undefined {
  const number = Number(/^line(0|[1-9]\d?)(out)?$/.exec(name)?.[1]);
  return number < LINE_COUNT ? number : undefined;
}

export function driveNamed(name: string): Drive | undefined {
  const key = unitDrive(name)?.name ?? (lineOf(name) === undefined ? name : name.replace(/\d+/, '0'));
  return Object.hasOwn(DRIVES, key) ? DRIVES[key] : undefined;
}

export function unknownDriveText(name: string): string {
  return `Cannot attach "${name}": the devices are ${Object.keys(DRIVES).join(', ')}.`;
}

export function isPort(name: string, path: string): boolean {
  return /^line\d+$/.test(name) && path.startsWith('tcp:');
}

/** `tape` and `tape0` are one drive. */
export function canonicalDrive(name: string): string {
  const found = unitDrive(name);
  return found ? `${found.name}${found.unit}` : name;
}

/** The input that mounts an empty tape or disc. */
export function blankMedium(drive: string, writable: boolean): Input {
  return { kind: 'mount', drive, medium: drive.includes('disc') ? new Pack(writable) : new Reel(writable) };
}
