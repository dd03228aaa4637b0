// `modcomp run`.
import { LOAD_ADDRESS } from '../core/assembler/linker';
import { linkMap } from '../core/assembler/listing';
import type { Program } from '../core/assembler/program';
import { hex } from '../core/isa/numbers';
import type { Computer } from '../core/machine/computer';
import type { Machine } from '../core/system/machine';
import { attemptAll } from '../host/attempt-all';
import {
  BinaryFileError,
  checkOutputs,
  optionalOutput,
  STANDARD_INPUT,
  STANDARD_OUTPUT,
} from '../host/files';
import type { Attachments } from '../host/media/drives';
import type { Speed } from '../host/pace';
import { type ProgramFile, type ProgramFormat, readProgram } from '../host/program-file';
import { failureText, isFailureHalt, strayHalt } from '../host/run-end';
import { planRun } from '../host/run-plan';
import { type RunEnd, Runner } from '../host/runner';
import { setUp } from '../host/setup';
import { startTrace } from '../host/trace-file';
import { UserError } from '../host/user-error';
import { limitWarnings } from '../host/warnings';
import { extrasOf, printWarnings, type SourceOptions } from './assemble';
import { ExitStatus } from './exit';
import { StandardInputKeyboard } from './keyboard';
import { MistakeWatch, printAt } from './mistakes';
import { startProfile } from './profile';
import { printMessage } from './standard-error';
import { DeferringOutput } from './standard-output';

export interface MediaOptions {
  attach?: Record<string, string>;
  writable?: string[];
}

interface RunOptions extends SourceOptions, MediaOptions {
  format?: ProgramFormat;
  start?: number;
  switches?: number;
  maxInstructions?: number;
  machine?: Record<string, string>;
  fill?: number;
  second?: string;
  snapshot?: string;
  save?: string;
  speed: Speed;
  map?: string;
  state?: string;
  profile?: string;
  profileReport?: string;
  trace?: string;
}

function read(file: string, others: string[], options: RunOptions, start?: number): ProgramFile {
  try {
    const program = readProgram(file, { ...extrasOf(options), others, format: options.format });
    printWarnings(program);
    return {
      ...program,
      start: start ?? program.start ?? (options.format === 'bin' ? LOAD_ADDRESS : undefined),
    };
  } catch (error) {
    if (!(error instanceof BinaryFileError)) throw error;
    throw new UserError(`${error.message} To run a memory image, add --format bin.`);
  }
}

/** Loaded only when wanted, since zlib is slow to start. */
const snapshotFiles = () => import('../host/snapshot-file');

export function attachmentsOf({ attach = {} }: MediaOptions): Attachments {
  return Object.fromEntries(
    Object.entries(attach).map(([drive, path]) => [drive, { path, writable: false }]),
  );
}

/** The option also reaches a drive that modcomp.json attaches. */
export function withWritable(attach: Attachments, { writable = [] }: MediaOptions): Attachments {
  const stray = writable.find((drive) => !Object.hasOwn(attach, drive));
  if (stray !== undefined) throw new UserError(`--writable ${stray} needs --attach ${stray}=FILE.`);
  return Object.fromEntries(
    Object.entries(attach).map(([drive, each]) => [
      drive,
      writable.includes(drive) ? { ...each, writable: true } : each,
    ]),
  );
}

function computerState({ processor, memory }: Computer): object {
  const { pr, registers, instructions } = processor;
  return {
    pr,
    registers: [...registers.words],
    overflow: registers.overflow,
    instructions,
    memory: [...memory.words],
  };
}

function stateOf({ computers: [first, second], time }: Machine, { reason }: RunEnd): object {
  const stop = reason === 'not-running' ? 'halt' : reason;
  return { stop, nanoseconds: time, ...computerState(first), second: second && computerState(second) };
}

export function explain(end: RunEnd, machine: Machine, programs: (Program | undefined)[], limit = 0): number {
  const index = end.reason === 'input-ended' ? 0 : machine.stoppedProcessor;
  const program = programs[index];
  const pr = machine.computers[index]?.processor.pr ?? 0;
  const failure = failureText(end, machine);
  if (failure !== undefined) {
    printAt(end.reason === 'power-off' ? undefined : program?.originOf(pr), 'error', failure);
    return ExitStatus.cannotGoOn;
  }
  if (end.reason === 'limit') {
    printAt(program?.originOf(pr), 'note', `Stopped at ${hex(pr)} after the limit of ${limit} instructions.`);
    return ExitStatus.limit;
  }
  if (isFailureHalt(end, machine)) return ExitStatus.programFailed;
  if (end.reason === 'halt') {
    const stray = strayHalt(program, end.address, machine);
    if (stray) printAt(stray.line, 'warning', stray.text);
  }
  return end.reason === 'cancelled' ? ExitStatus.interrupted : ExitStatus.done;
}

export async function runCommand([file, ...others]: string[], options: RunOptions): Promise<void> {
  const { fill, state, snapshot, save } = options;
  if (snapshot === undefined && (file === undefined) === (fill === undefined))
    throw new UserError('Give either a file to run, --fill DEVICE or --snapshot FILE.');
  if (snapshot !== undefined && options.start !== undefined)
    throw new UserError('A saved machine goes on where it stopped, so it takes no --start.');
  const reports = [state, options.map, options.profile, options.profileReport, options.trace];
  // Only --save may replace the machine that the run began with.
  checkOutputs([snapshot], reports);
  const saved = snapshot === undefined ? undefined : (await snapshotFiles()).readSnapshot(snapshot);
  const plan = planRun(
    {
      first: file === undefined ? undefined : read(file, others, options, options.start),
      second: options.second,
      attach: attachmentsOf(options),
      switches: options.switches,
      ignoresProject: saved !== undefined,
    },
    (other) => read(other, [], options),
  );
  const { first, second } = plan;
  const linked = first?.assembly?.program;
  if (options.map !== undefined && !linked) throw new UserError('--map needs sources or objects to link.');
  const attach = withWritable(plan.attach, options);
  const printed: number[] = [];
  const warn = limitWarnings((message) => {
    printMessage(`modcomp: warning: ${message}`);
  });
  const streams = attach.keyboard ? [STANDARD_OUTPUT] : [STANDARD_OUTPUT, STANDARD_INPUT];
  const outputs = [...reports, save];
  const setup = { ...plan, attach, machine: options.machine ?? {}, fill, saved, outputs, streams };
  const { machine, media } = setUp(setup, { print: (code) => printed.push(code & 0x7f), warn });
  if (saved && !machine.isRunning && machine.computers[0].panel.lamps.power) machine.apply({ kind: 'start' });

  if (linked) optionalOutput(options.map, () => linkMap(linked))();
  const programs = [linked, second?.assembly?.program];
  const saveProfile = startProfile(options, machine, programs);
  const saveTrace = startTrace(options.trace, machine, programs, warn);
  const mistakes = new MistakeWatch(machine, [first, second]);
  const output = new DeferringOutput();
  const cancellation = new AbortController();
  const cancel = () => {
    runner.cancel();
    cancellation.abort();
  };
  const keyboard = new StandardInputKeyboard(machine, cancel, warn);
  const readsEndOfFile = linked?.symbols.has('F$STOP') ?? false;
  const runner = new Runner(machine, {
    isLive: media.isLive,
    speed: () => options.speed,
    run: (limits) => mistakes.run(limits),
    // With a limit, even an endless wait has an end.
    deadlock: () => (options.maxInstructions === undefined ? mistakes.deadlock : undefined),
    async flush() {
      media.flush(machine);
      if (
        printed.length > 0 &&
        !(await output.write(Uint8Array.from(printed.splice(0)), cancellation.signal))
      )
        cancel();
    },
    feedKeys: async () =>
      (!attach.keyboard && (await keyboard.feed())) || (readsEndOfFile && keyboard.typeEndOfFile()),
  });
  // A second Ctrl-C must not kill it while it saves.
  process.on('SIGINT', cancel).on('SIGTERM', cancel).on('SIGHUP', cancel);
  try {
    await media.open(machine, (message) => {
      printMessage(`modcomp: ${message}`);
    });
    const saveMedia = () => {
      media.save(machine);
    };
    let saves = [saveMedia];
    try {
      const end = await runner.run({ instructions: options.maxInstructions, untilAllHalt: true });
      process.exitCode = explain(end, machine, programs, options.maxInstructions);
      // The output of a program that has gone astray may have pushed the warning off the screen.
      if (end.reason === 'cancelled' && mistakes.first)
        printAt(mistakes.first.line, 'note', `The first sign of trouble was here. ${mistakes.first.text}`);
      const finalState = state === undefined ? undefined : stateOf(machine, end);
      const snapshots = save === undefined ? undefined : await snapshotFiles();
      saves = [
        output.throwFailure,
        ...(snapshots ? [optionalOutput(save, () => snapshots.snapshotBytes(machine))] : []),
        saveProfile,
        () => {
          machine.finishOutput();
        },
        saveTrace,
        saveMedia,
        optionalOutput(state, () => `${JSON.stringify(finalState)}\n`),
      ];
    } finally {
      attemptAll(saves);
    }
  } finally {
    keyboard.close();
    media.close();
  }
  // Output that nobody reads would keep the process alive.
  if (cancellation.signal.aborted && process.stdout.writableLength > 0) process.exit();
}
