// `modcomp run`.
import { assemble } from '../core/assembler/assembler';
import { LOAD_ADDRESS } from '../core/assembler/linker';
import type { Program } from '../core/assembler/program';
import { hex } from '../core/isa/numbers';
import type { Computer } from '../core/machine/computer';
import type { Machine } from '../core/machine/machine';
import { Profiler } from '../core/profile/profiler';
import { profileOf } from '../core/profile/report';
import { BinaryFileError, writeWhole } from '../host/files';
import type { Attachments } from '../host/media/drives';
import { cpuProfileOf, profileText } from '../host/profile-files';
import { type ProgramFile, type ProgramFormat, readProgram } from '../host/program-file';
import { failureText, strayHaltText } from '../host/run-end';
import { type RunEnd, Runner } from '../host/runner';
import { setUp } from '../host/setup';
import { startTrace } from '../host/trace-file';
import { UserError } from '../host/user-error';
import { limitWarnings } from '../host/warnings';
import { extrasOf, printWarnings, type SourceOptions } from './assemble';
import { ExitStatus } from './exit';
import { StandardInputKeyboard } from './keyboard';
import { writeOutput } from './standard-output';

interface RunOptions extends SourceOptions {
  format?: ProgramFormat;
  start?: number;
  switches: number;
  maxInstructions?: number;
  machine?: Record<string, string>;
  attach?: Record<string, string>;
  writable?: string[];
  fill?: number;
  second?: string;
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

function attachmentsOf({ attach = {}, writable = [] }: RunOptions): Attachments {
  const stray = writable.find((drive) => !Object.hasOwn(attach, drive));
  if (stray !== undefined) throw new UserError(`--writable ${stray} needs --attach ${stray}=FILE.`);
  return Object.fromEntries(
    Object.entries(attach).map(([drive, path]) => [drive, { path, writable: writable.includes(drive) }]),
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

/** Prints a message in the form of a diagnostic, at the source of an address if it has one. */
function tell(program: Program | undefined, address: number, severity: string, message: string): void {
  const origin = program?.originOf(address);
  const column = (origin?.statement.operation?.start ?? 0) + 1;
  const place = origin ? `${origin.file}:${origin.statement.line + 1}:${column}` : 'modcomp';
  console.error(`${place}: ${severity}: ${message}`);
}

function explain(end: RunEnd, machine: Machine, programs: (Program | undefined)[]): number {
  const index = end.reason === 'input-ended' ? 0 : machine.stoppedProcessor;
  const program = programs[index];
  const pr = machine.computers[index]?.processor.pr ?? 0;
  const failure = failureText(end, machine);
  if (failure !== undefined) {
    tell(end.reason === 'power-off' ? undefined : program, pr, 'error', failure);
    return ExitStatus.cannotGoOn;
  }
  if (end.reason === 'limit') {
    tell(
      program,
      pr,
      'note',
      `Stopped at ${hex(pr)} after the limit of ${machine.instructions} instructions.`,
    );
    return ExitStatus.limit;
  }
  if (end.reason === 'halt') {
    const stray = strayHaltText(program, end.address, machine);
    if (stray !== undefined) tell(program, end.address, 'warning', stray);
  }
  return end.reason === 'cancelled' ? ExitStatus.interrupted : ExitStatus.done;
}

/** Gives what to call at the end, to write the files that were asked for. */
function startProfile(
  machine: Machine,
  programs: (Program | undefined)[],
  { profile, profileReport }: RunOptions,
): () => void {
  if (profile === undefined && profileReport === undefined) return () => undefined;
  const profilers = machine.computers.map(
    (computer, index) => new Profiler(programs[index] ?? assemble({ modules: [] }), computer),
  );
  return () => {
    const result = profileOf(profilers, machine.time);
    if (profile !== undefined) writeWhole(profile, cpuProfileOf(result));
    if (profileReport !== undefined) writeWhole(profileReport, profileText(result));
  };
}

export async function runCommand([file, ...others]: string[], options: RunOptions): Promise<void> {
  const { fill, switches, state } = options;
  if ((file === undefined) === (fill === undefined))
    throw new UserError('Give either a file to run or --fill DEVICE.');
  const first = file === undefined ? undefined : read(file, others, options, options.start);
  const second = options.second === undefined ? undefined : read(options.second, [], options);
  const attach = attachmentsOf(options);
  const printed: number[] = [];
  const warn = limitWarnings((message) => {
    console.error(`modcomp: warning: ${message}`);
  });
  const setup = {
    machine: options.machine ?? {},
    attach,
    switches,
    fill,
    first,
    second,
    outputs: [state, options.profile, options.profileReport, options.trace],
  };
  const { machine, media } = setUp(setup, { print: (code) => printed.push(code & 0x7f), warn });

  const programs = [first?.assembly?.program, second?.assembly?.program];
  const saveProfile = startProfile(machine, programs, options);
  const saveTrace = startTrace(options.trace, machine, programs, warn);
  const cancellation = new AbortController();
  const cancel = () => {
    runner.cancel();
    cancellation.abort();
  };
  const keyboard = new StandardInputKeyboard(machine, cancel, warn);
  const runner = new Runner(machine, {
    isLive: media.isLive,
    async flush() {
      media.flush(machine);
      if (printed.length > 0 && !(await writeOutput(Uint8Array.from(printed.splice(0)), cancellation.signal)))
        cancel();
    },
    feedKeys: async () => !attach.keyboard && keyboard.feed(),
  });
  process.once('SIGINT', cancel).once('SIGTERM', cancel).once('SIGHUP', cancel);
  try {
    await media.open(machine, (message) => {
      console.error(`modcomp: ${message}`);
    });
    let finalState: object | undefined;
    try {
      const end = await runner.run({ instructions: options.maxInstructions, untilAllHalt: true });
      process.exitCode = explain(end, machine, programs);
      if (state !== undefined) finalState = stateOf(machine, end);
      saveProfile();
      machine.finishOutput();
      saveTrace();
    } finally {
      media.save(machine);
    }
    if (state !== undefined) writeWhole(state, `${JSON.stringify(finalState)}\n`);
  } finally {
    keyboard.close();
    media.close();
  }
  // Output that nobody reads would keep the process alive.
  if (cancellation.signal.aborted && process.stdout.writableLength > 0) process.exit();
}
