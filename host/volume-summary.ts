// A volume's room and its files' sizes in words, for the command and the editor.
import { FIRST_FILE_TRACK } from '../core/media/volume/layout';
import { freeTracks, type Volume, type VolumeFile } from '../core/media/volume/volume';

const counted = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

export const bytesIn = ({ records }: VolumeFile): number =>
  records.reduce((sum, { length }) => sum + length, 0);

export function sizeOf(file: VolumeFile): string {
  const noun = file.type === 'TEXT' ? 'line' : file.type === 'DIRECT' ? 'sector' : 'record';
  return `${counted(file.records.length, noun)}, ${counted(bytesIn(file), 'byte')}`;
}

export function summaryOf(volume: Volume): string {
  const { files, tracks, boot } = volume;
  const room = `${freeTracks(volume)} of ${counted(tracks - FIRST_FILE_TRACK, 'track')} free`;
  return `${counted(files.length, 'file')}, ${room}, ${boot ? 'a' : 'no'} boot image`;
}
