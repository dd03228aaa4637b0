import assert from 'node:assert/strict';
import { assembleModule, formatDiagnostic, writeObjectFile } from '../../core';
import { digits } from './assembly';

const bytesOf = (hexadecimal) => Buffer.from(hexadecimal.replace(/\s/g, ''), 'hex');

/** A record from its type, sequence and items, with the length and checksum that the format asks for. */
export function record(type, sequence, items) {
  const words = [(type << 8) | sequence, 0, 0, ...items.split(' ').map((word) => parseInt(word, 16))];
  words[1] = 2 * words.length;
  words[2] = -words.reduce((sum, word) => sum + word) & 0xffff;
  return bytesOf(digits(words));
}

export const file = (...parts) => Buffer.concat([...parts, Buffer.from(`$$${'\0'.repeat(10)}`)]);

// Two modules that the vendor's Stand-Alone Loader K.3 links in either order. The program halts with R3 = 7.
export const MAI =
  bytesOf(`0700 0042 A8BF F000 5171 0000 1001 0E6B 0000 0002 4001 06E4 0000 8000 6801 0001 0005
  5080 0000 0100 E780 9001 0100 E780 9001 0100 E530 2001 0001 0100 0000 7880 0000`);
export const SUB = bytesOf(`0700 002C A37E F000 7A0A 0000 1001 0E6B 0000 0002 3400 06E4 0000 0000 8000
  0100 80F0 2001 0001 0100 FF08 7000`);

export const MAI_SOURCE = ` PGM MAI
 EXT ADD
 COMMON BLK
 RES 1
COUNT DFC 5
 ENDC
GO BLM,8 ADD
 BLM,8 ADD
 LDM,3 COUNT
 HLT
 END GO`;
export const SUB_SOURCE = ` PGM SUB
 INT ADD
 COMMON BLK
BLOCK RES 2
 ENDC
ADD ABMM,15 BLOCK+1
 BRX,8`;

export function moduleFrom(text, context?) {
  const { program, object } = assembleModule({ path: 'm.mcasm', text }, context);
  assert.deepEqual(program.diagnostics.map(formatDiagnostic), []);
  return object;
}

/** A paper tape with a module for each source. */
export const tapeFrom = (...texts) => Buffer.from(writeObjectFile(texts.map((text) => moduleFrom(text))));
