// The batch system in this process, with its programs built once.
import fs from 'node:fs';
import { objectOf } from '../../core/assembler/images/program-object';
import { writeObjectFile } from '../../core/media/object/media';
import { standardBinaryFile } from '../../core/media/volume/contents';
import { readVolume } from '../../core/media/volume/reader';
import { withFile } from '../../core/media/volume/volume';
import { volumeImage } from '../../core/media/volume/writer';
import { batchSetup, isDeckDone } from '../../host/batch/setup';
import { assembleSystem, systemVolume } from '../../host/batch/system';
import { systemTape } from '../../host/batch/system-tape';
import { assembleSeparately } from '../../host/object-modules';
import { assembleSources } from '../../host/program-file';
import { isFailureHalt } from '../../host/run-end';
import { setUp } from '../../host/setup';
import { useScratch } from './command';
import { cards } from './fortran';

let shipped;
export const shippedVolume = () => (shipped ??= systemVolume(assembleSystem()));

/** A PROGRAM, from assembly that may use the names in batch/interface.mcasm. */
export function program(name, source) {
  const text = ` INCLUDE "batch/interface.mcasm"\n${source}\n END`;
  const { plan, program } = assembleSources({ path: `${name}.mcasm`, text }, [], {}).assembly;
  return standardBinaryFile(name, objectOf(plan.build, program));
}

/** An OBJECT, from FORTRAN that is compiled on the host. */
export function compiled(name, source) {
  const { modules } = assembleSeparately([{ path: `${name}.mcfor`, text: cards(source) }], {});
  return standardBinaryFile(name, writeObjectFile(modules));
}

/** Gives a suite a function that boots a system and gives it a deck, which is a list of cards. */
export function useBatch() {
  const scratch = useScratch();
  before(function () {
    this.timeout(300_000);
    shippedVolume();
  });

  const boot = (
    deck,
    {
      files = [],
      volume = shippedVolume(),
      onTape = false,
      attended = false,
      image = undefined,
      ...more
    } = {},
  ) => {
    const whole = files.reduce(withFile, volume);
    const file = scratch('system', image ?? (onTape ? systemTape(whole) : volumeImage(whole)));
    const request = { deck: scratch('deck', deck.map((card) => `${card}\n`).join('')), ...more };
    const setup = batchSetup({ ...request, [onTape ? 'tape' : 'disc']: file });
    const output = { printer: '', console: '' };
    const { machine, media } = setUp(attended ? { ...setup, switches: 0 } : setup, {
      print: (code) => (output.console += String.fromCharCode(code & 0x7f)),
      write: (drive, byte) => drive === 'printer' && (output.printer += String.fromCharCode(byte)),
      warn(message) {
        throw new Error(message);
      },
    });

    /** Runs for at most this many simulated seconds, and gives what has been printed meanwhile. */
    const run = (seconds = 1000) => {
      const end = machine.run({ until: machine.time + seconds * 1e9 });
      const status = isDeckDone(end, machine)
        ? 'passed'
        : isFailureHalt(end, machine)
          ? 'failed'
          : end.reason;
      const { printer, console } = output;
      Object.assign(output, { printer: '', console: '' });
      const lines = printer.split(/\r?\n/).slice(0, -1);
      return {
        status,
        printer,
        console: console.split('\r\n').slice(0, -1),
        /** The lines that programs have printed. */
        printed: lines.filter((line) => !/^\f?\d\d:\d\d:\d\d /.test(line)),
        failures: lines.flatMap((line) => /^\S+ JOB FAILED: (.*)/.exec(line)?.[1] ?? []),
      };
    };
    const type = (lines, seconds = 20) => {
      machine.apply({ kind: 'keys', codes: Buffer.from(lines.map((line) => `${line}\r`).join('')) });
      return run(seconds);
    };
    const saved = () => {
      media.save(machine);
      return onTape ? undefined : readVolume(fs.readFileSync(file));
    };
    return { machine, run, type, saved };
  };
  return { boot, scratch };
}
