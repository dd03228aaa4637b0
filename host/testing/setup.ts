// A fresh machine for one test. It works on copies of the media, and writes no file.
import path from 'node:path';
import type { AssembledLine } from '../../core/assembler/program';
import { levelText } from '../../core/isa/assignments';
import type { PeripheralName } from '../../core/devices/settings';
import { configure } from '../../core/system/configuration';
import { absentTargetOf, type Input, type StampedInput } from '../../core/system/inputs';
import type { Machine } from '../../core/system/machine';
import { MediumError } from '../../core/media/medium';
import { deviceOf } from '../../core/assembler/tests/assertions';
import type { TestAttachment, TestSignal } from '../../core/assembler/tests/conditions';
import type { Test } from '../../core/assembler/tests/plan';
import { isSamePath } from '../build-plan';
import { statusOf } from '../files';
import { blankMedium, driveNamed, lineOf, unknownDriveText } from '../media/drives';
import { readAttachment } from '../media/read-medium';
import { parseStimulus } from '../media/stimulus';
import { folderOf, pathFrom } from '../paths';
import type { ProgramFile } from '../program-file';
import { placedText } from '../run-end';
import { setUp } from '../setup';
import { UserError } from '../user-error';

/** A test's machine cannot be set up as one of its lines asks. */
export class SetupError extends UserError {
  constructor(
    readonly line: AssembledLine,
    readonly reason: string,
  ) {
    super(placedText(reason, line));
  }
}

function blaming<Result>(line: AssembledLine, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof MediumError)
      throw new SetupError(line, error.message.replace(/^line 1: t(.*)/, 'T$1.'));
    throw error instanceof UserError ? new SetupError(line, error.message) : error;
  }
}

export function attachedFile({ file, line }: TestAttachment): string | undefined {
  if (file === undefined) return undefined;
  // As for INCLUDE, the folder of a link to the source comes second.
  const beside = (folder: string) => pathFrom(folder, file.replaceAll('\\', '/'));
  const [own, linked] = [beside(folderOf(line.file)), beside(path.dirname(line.file))];
  return !statusOf(own) && statusOf(linked) ? linked : own;
}

function inputsFor(name: string, attachment: TestAttachment, { configuration }: Machine): Input[] {
  const role = driveNamed(name)?.role;
  if (!role) throw new UserError(unknownDriveText(name));
  const { writable } = attachment;
  const file = attachedFile(attachment);
  const number = lineOf(name);
  // Even an empty input tells a line that something is connected.
  const connection: Input[] =
    number === undefined ? [] : [{ kind: 'line', line: number, codes: new Uint8Array() }];
  if (file === undefined) {
    if (role === 'image') return [blankMedium(name, writable)];
    if (role === 'input' && number === undefined && name !== 'stimulus')
      throw new UserError(`Name a file to read: "${name}=FILE".`);
    return connection;
  }
  if (role === 'output')
    throw new UserError(`A test writes no files. Attach "${name}" alone, and check it with WRITES.`);
  if (!statusOf(file)?.isFile()) throw new UserError(`Cannot find the file ${file}.`);
  return [...connection, readAttachment(name, { path: file, writable }, undefined, configuration)];
}

function signalInput({ cells }: TestSignal): Input {
  const row = cells.map((cell) => `"${`${cell}`.replaceAll('"', '""')}"`).join(',');
  return { kind: 'stimulus', inputs: parseStimulus(row) };
}

function devicesOf({ conditions: { attach, signals }, assertions }: Test): PeripheralName[] {
  const implied = [
    ...assertions.flatMap((line) => deviceOf(line) ?? []),
    ...(signals.length > 0 ? ['stimulus'] : []),
  ];
  return [...Object.keys(attach), ...implied].flatMap((name) => driveNamed(name)?.needs ?? []);
}

/** Gives the machine its media at once, and the timed inputs of all lines as one stimulus. */
function supply(machine: Machine, { attach, signals, keys }: Test['conditions']): void {
  const timed: (readonly StampedInput[])[] = [];
  const take = (input: Input) => {
    if (input.kind !== 'stimulus') {
      machine.apply(input);
      return;
    }
    for (const { input: each } of input.inputs) {
      const absent = absentTargetOf(each, machine);
      if (typeof absent === 'number') throw new UserError(`This machine lacks ${levelText(absent)}.`);
      if (absent !== undefined) throw new UserError(`This machine lacks ${absent}. Fit it with ATTACH.`);
    }
    timed.push(input.inputs);
  };
  for (const [name, attachment] of Object.entries(attach))
    blaming(attachment.line, () => {
      inputsFor(name, attachment, machine).forEach(take);
    });
  for (const signal of signals)
    blaming(signal.line, () => {
      take(signalInput(signal));
    });
  machine.apply({ kind: 'keys', codes: Uint8Array.from(keys) });
  machine.apply({ kind: 'stimulus', inputs: timed.flat().sort((a, b) => a.time - b.time) });
}

export function testNamed({ file, assembly }: ProgramFile, name: string): Test {
  const named = assembly?.program.testPlan.tests.filter((test) => test.name === name) ?? [];
  const test = named.find(({ module }) => isSamePath(module, file)) ?? named[0];
  if (!test) throw new UserError(`${file} has no test named "${name}".`);
  return test;
}

/** Throws a SetupError. The test's MACHINE lines come before `settings`, and those before the project's. */
export function setUpTest(
  file: ProgramFile,
  which: Test | string,
  output: Parameters<typeof setUp>[1],
  settings: object = {},
): ReturnType<typeof setUp> {
  const test = typeof which === 'string' ? testNamed(file, which) : which;
  const { conditions, first } = test;
  const given = { ...settings, ...conditions.machine };
  const listed = configure({ devices: { ...file.assembly?.plan.machine, ...given }.devices }).devices;
  const machine = { ...given, devices: [...listed, ...devicesOf(test)] };
  const made = blaming(first, () =>
    setUp(
      { machine, attach: {}, switches: conditions.switches, first: { ...file, start: first.address } },
      output,
    ),
  );
  supply(made.machine, conditions);
  return made;
}
