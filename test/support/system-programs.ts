// Runs a system program on the bare machine, with a tape for each of its files.
import assert from 'node:assert/strict';
import path from 'node:path';
import { FILE_MARK, Reel } from '../../core/media/reel';
import { readObjectFile } from '../../core/media/object/media';
import { MAX_RECORD_BYTES, recordsOf } from '../../core/media/object/records';
import { itemsOf } from '../../core/media/object/writer';
import { readProgram } from '../../host/program-file';
import { isFailureHalt } from '../../host/run-end';
import { setUp } from '../../host/setup';
import { SOFTWARE_FOLDER } from '../../host/software';

const TAPES = { 1: 'tape0', 2: 'tape1', 3: 'tape2', 4: 'tape3', 5: 'fasttape0' };
const built = new Map();

/** Subscripts are checked, so that a table cannot overflow unseen. Unit 5 is the console if it is `typed`. */
export function systemProgram(name, { typed = false, checks = true } = {}) {
  const key = [name, typed, checks].join();
  const units = { ...TAPES, ...(typed && { 5: 'console' }) };
  if (!built.has(key))
    built.set(
      key,
      readProgram(path.join(SOFTWARE_FOLDER, name, `${name}.mcfor`), { units, fortran: { checks } }),
    );
  return built.get(key);
}

/** The records of a tape's first file. */
function recordsOn(reel) {
  const image = Buffer.from(reel.image());
  const records = [];
  for (let at = 0, length; at < image.length && (length = image.readUInt32LE(at)) > 0; at += 8 + length)
    records.push(image.subarray(at + 4, at + 4 + length));
  return records;
}

/** `files` has the records of each unit. `unit(n)` in the result gives them after the run. */
export function runSystemProgram(first, files, keys = '') {
  let printed = '';
  const { machine } = setUp(
    { first, machine: {}, attach: {}, switches: 0 },
    { print: (code) => (printed += String.fromCharCode(code & 0x7f)), warn: () => undefined },
  );
  for (const [unit, records] of Object.entries(files)) {
    const blocks = (records as Uint8Array[]).map((bytes) => ({ bytes, damaged: false }));
    machine.apply({ kind: 'mount', drive: TAPES[unit], medium: new Reel(true, [...blocks, FILE_MARK]) });
  }
  machine.apply({ kind: 'keys', codes: Buffer.from(keys.replaceAll('\n', '\r'), 'latin1') });
  const stop = machine.run({ until: 7200e9 });
  assert.equal(stop.reason, 'halt', printed);
  machine.finishOutput();
  printed = printed.replaceAll('\r\n', '\n').replace(/ +$/gm, '');
  assert.doesNotMatch(printed, /, in \w+ at line \d+$/m);
  return {
    printed,
    hasFailed: isFailureHalt(stop, machine),
    unit: (number) => recordsOn(machine.peripherals.mediumOf(TAPES[number])),
  };
}

/** A tape holds whole words, and has no empty block. */
export const textRecords = (lines) =>
  lines.map((line) => Buffer.from(line.padEnd(Math.max(2, line.length + (line.length % 2)), '\0'), 'latin1'));
export const linesIn = (records) => records.map((record) => record.toString('latin1').replace(/\0+$/, ''));

export const objectRecords = (modules, recordBytes = MAX_RECORD_BYTES) =>
  modules.flatMap((module) => recordsOf(itemsOf(module), recordBytes));
export const modulesIn = (records) => readObjectFile(Buffer.concat(records));
