// Runs the resident assembler, on the machine or as gfortran builds it, and compares it with the host's.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { assembleModule, formatDiagnostic, parseReel, readObjectFile } from '../../../core';
import { compileFortran } from '../../../core/fortran/compiler';
import { Reel } from '../../../core/media/reel';
import { findOnDisk, includer } from '../../../host/build-plan';
import { readModuleFile } from '../../../host/module-file';
import { assembleSources } from '../../../host/program-file';
import { isFailureHalt } from '../../../host/run-end';
import { setUp } from '../../../host/setup';
import { requireProgram } from '../../../scripts/workbench/system-tools';
import { imageOf } from '../../support/media';

const FOLDER = path.resolve('software/assembler');
const MAIN = path.join(FOLDER, 'assembler.mcfor');
export const SOURCES = fs
  .readdirSync(FOLDER)
  .filter((name) => name.endsWith('.mcfor'))
  .map((name) => path.join(FOLDER, name));

const UNITS = { 1: 'fasttape', 2: 'fasttape1', 3: 'fasttape2', 6: 'fasttape3' };

export const linkedWith = (units) => assembleSources(readModuleFile(MAIN), [], { units });

let built;
export const program = () => (built ??= linkedWith(UNITS));

/** Runs a build to its halt, with a file for each drive in `files`. */
export function runWith(first, files: Record<string, string>) {
  const attach = Object.fromEntries(Object.entries(files).map(([drive, file]) => [drive, { path: file }]));
  let printed = '';
  const { machine, media } = setUp(
    { first, machine: {}, attach, switches: 0 },
    { print: (code) => (printed += String.fromCharCode(code & 0x7f)), warn: () => undefined },
  );
  const stop = machine.run({ until: 36_000e9 });
  machine.finishOutput();
  media.save(machine);
  media.close();
  assert.equal(stop.reason, 'halt');
  assert.equal(printed.trim(), '', 'a run-time error');
  return { machine, hasFailed: isFailureHalt(stop, machine) };
}

function recordsOn(machine, drive) {
  const reel = parseReel(imageOf(machine, drive), false);
  return Array.from({ length: reel.length }, (_, at) => Buffer.from(reel.at(at).bytes)).filter(
    ({ length }) => length > 0,
  );
}

/** Every unit is a tape. `scratch` is a folder for the source's. */
export function onMachine(text, scratch) {
  const source = path.join(scratch, 'source.tap');
  const lines = text.replace(/\n$/, '').split('\n');
  const blocks = lines.map((line) => ({ bytes: Buffer.from(line || ' ', 'latin1'), damaged: false }));
  fs.writeFileSync(source, new Reel(false, blocks).image());
  const { machine, hasFailed } = runWith(program(), { [UNITS[1]]: source });
  return {
    hasFailed,
    // A null byte fills out the last word of a block.
    listing: recordsOn(machine, UNITS[6]).map((record) => record.toString('latin1').replace(/[ \0]+$/, '')),
    object: Buffer.concat(recordsOn(machine, UNITS[3])),
  };
}

/** Gives a function like `onMachine`. Subscripts are checked, which the machine's build does not do. */
export function builtByGfortran(folder) {
  const [command, source, object] = ['assembler', 'source.txt', 'object'].map((name) =>
    path.join(folder, name),
  );
  const files = ['-x', 'f77', ...SOURCES, '-x', 'none', path.join(FOLDER, 'gfortran/records.f90')];
  const flags = ['-std=legacy', '-fno-automatic', '-fcheck=bounds'];
  execFileSync(requireProgram('gfortran', 'gfortran'), [...flags, '-o', command, ...files], { cwd: folder });
  return (text) => {
    fs.writeFileSync(source, text, 'latin1');
    const { status, stdout, stderr } = spawnSync(command, [source, object], {
      encoding: 'latin1',
      maxBuffer: 1 << 28,
    });
    assert.ok(status === 0 || status === 4, stderr);
    return {
      hasFailed: status === 4,
      listing: stdout.trimEnd().split(/ *\n/),
      object: fs.existsSync(object) ? fs.readFileSync(object) : undefined,
    };
  };
}

/** The assembly that `modcomp compile` writes for a file. */
export function compiled(file, options = {}) {
  const { modules } = compileFortran({
    modules: [readModuleFile(file)],
    include: includer([], findOnDisk),
    options,
    nameOf: (each) => path.basename(each),
  });
  return modules[0].text;
}

/** The host's object, which is undefined if it refuses the source, and its errors. */
export function onHost(text) {
  const { object, program: assembled } = assembleModule({ path: 'main.mcasm', text });
  const errors = assembled.diagnostics.filter(({ severity }) => severity === 'error').map(formatDiagnostic);
  return { object, errors };
}

/** What a module says to a loader, however it is divided into items. A name that no PGM gives is left out. */
function meaningOf({ name, commons, offers, reserved, loads, end, start, alwaysLoads }, source) {
  const place = ({ base, offset }, ahead = 0) => `${base.name ?? ''} ${base.kind} ${offset + ahead}`;
  const words = loads.flatMap(({ at, value, count }) =>
    Array.from({ length: count }, (_, ahead) => `${place(at, ahead)}: ${place(value)}`),
  );
  const named = /^\s+PGM\s/im.test(source) ? name : undefined;
  return { named, commons, offers, reserved, words, end, start, alwaysLoads };
}

/** `result` is from the sources one after another. */
export function assertSameAsHost(result, sources) {
  assert.equal(result.hasFailed, false, messagesIn(result.listing).slice(0, 6).join('\n'));
  const modules = readObjectFile(result.object);
  assert.equal(modules.length, sources.length);
  sources.forEach((source, at) => {
    const { object, errors } = onHost(source);
    assert.deepEqual(errors, [], source);
    assert.deepEqual(meaningOf(modules[at], source), meaningOf(object, source));
  });
}

export const messagesIn = (listing) =>
  listing.filter((line) => line.startsWith(' *** ')).map((line) => line.slice(5).replace(/ +/g, ' '));

/** The count of errors in each module of a listing. */
export const errorCounts = (listing) =>
  listing.flatMap((line) => /^ Lines.*Errors *(\d+)$/.exec(line)?.slice(1).map(Number) ?? []);

/** Every source that the host refuses is refused, and every other that `run` takes gives the host's words. */
export function assertRefusesAsHost(run, sources) {
  const counts = errorCounts(run(sources.join('')).listing);
  assert.equal(counts.length, sources.length);
  const taken = sources.filter((_, at) => counts[at] === 0);
  assert.ok(taken.length > 0 && taken.length < sources.length);
  assertSameAsHost(run(taken.join('')), taken);
}
