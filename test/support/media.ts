// Reels and packs for the tests of devices.
import { Pack, parseReel } from '../../core';

export const tap = (hex, writable = false) =>
  parseReel(Buffer.from(hex.replaceAll(' ', ''), 'hex'), writable);
export const imageOf = (machine, drive) => Buffer.from(machine.peripherals.mediumOf(drive).image());
export const MARK = '00000000';
export const record = (hex) => {
  const length = `${(hex.length / 2).toString(16).padStart(2, '0')}000000`;
  return length + hex + (hex.length % 4 ? '00' : '') + length;
};

/** Each word holds its own number. */
export function numberedPack(sectors, writable = false) {
  const image = Buffer.alloc(256 * sectors);
  for (let word = 0; word < 128 * sectors; word++) image.writeUInt16BE(word & 0xffff, 2 * word);
  return new Pack(writable, image);
}
