// What a volume's file holds, to and from the forms that other computers keep: text, an object, or plain bytes.
import { nameCharacter } from '../../isa/characters';
import { expandTabs } from '../deck';
import { MediumError } from '../medium';
import { joined, type ObjectContent, streamOfObject } from '../object/media';
import { isSelfContained, type ObjectModule } from '../object/module';
import { readModules } from '../object/reader';
import { END_OF_FILE, recordsOfModules } from '../object/records';
import { MOST_RECORD_BYTES, MOST_TRACKS, SECTOR_BYTES, TRACK_WORDS } from './layout';
import { sectorsIn } from './reader';
import type { VolumeFile } from './volume';

/** Even an empty line takes two words. */
const MOST_LINES = (MOST_TRACKS * TRACK_WORDS) / 2;
const LINE_END = Uint8Array.of(0x0a);

function recordOfLine(line: string, index: number): Uint8Array {
  const refuse = (column: number, cause: string): never => {
    throw new MediumError(`line ${index + 1}, column ${column}: ${cause}`);
  };
  const trimmed = line.replaceAll('\f', '').trimEnd();
  const foreign = /[^\t -~]/u.exec(trimmed);
  if (foreign) refuse(foreign.index + 1, `${nameCharacter(foreign[0])} is not a printing character of ASCII`);
  const expanded = expandTabs(trimmed.slice(0, MOST_RECORD_BYTES + 1));
  if (expanded.length > MOST_RECORD_BYTES)
    refuse(MOST_RECORD_BYTES + 1, `a line has at most ${MOST_RECORD_BYTES} characters`);
  return Uint8Array.from(expanded, (character) => character.charCodeAt(0));
}

/** Lines are taken as a deck's are: tabs become blanks, and form feeds and blanks at the end are dropped. */
export function textFile(name: string, text: string): VolumeFile {
  const lines = text.replaceAll('\x1a', '').split(/\r\n|\r|\n/, MOST_LINES + 2);
  if (lines.at(-1) === '') lines.pop();
  if (lines.length > MOST_LINES)
    throw new MediumError(`no volume has room for more than ${MOST_LINES} lines`);
  return { name, type: 'TEXT', records: lines.map(recordOfLine) };
}

/** What the machine's loader takes. */
function isProgram([module, ...others]: readonly ObjectModule[]): boolean {
  if (!module || others.length > 0 || !isSelfContained(module)) return false;
  return module.start?.base.kind === 'module' && module.loads.every(({ at }) => at.base.kind === 'module');
}

/** Without a `type`, a linked and relocatable program is a PROGRAM. The records are kept as they are. */
export function standardBinaryFile(
  name: string,
  content: ObjectContent,
  type?: 'OBJECT' | 'PROGRAM',
): VolumeFile {
  const stream = streamOfObject(content);
  const modules = readModules(stream);
  if (type === 'PROGRAM' && !isProgram(modules))
    throw new MediumError('a PROGRAM is one relocatable module with a start address, which needs no linking');
  return {
    name,
    type: type ?? (isProgram(modules) ? 'PROGRAM' : 'OBJECT'),
    records: recordsOfModules(stream, modules.length),
  };
}

/** The bytes are cut into records of 256. A DIRECT file's last is padded with zeros. */
export function binaryFile(name: string, bytes: Uint8Array, type: 'DATA' | 'DIRECT'): VolumeFile {
  const records = sectorsIn(bytes);
  return { name, type, records: type === 'DATA' ? records : sectorsIn(joined(records, SECTOR_BYTES)) };
}

/** Each record as a line, without the zero bytes with which FORTRAN pads one. */
export const linesOf = ({ records }: VolumeFile): Uint8Array =>
  joined(records.flatMap((record) => [record.subarray(0, record.findLastIndex(Boolean) + 1), LINE_END]));

/** Lines for TEXT, a paper tape for an OBJECT or a PROGRAM, and otherwise the records end to end. */
export function contentOf(file: VolumeFile): Uint8Array {
  if (file.type === 'TEXT') return linesOf(file);
  return joined(
    file.type === 'OBJECT' || file.type === 'PROGRAM' ? [...file.records, END_OF_FILE] : file.records,
  );
}
