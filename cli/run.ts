// `modcomp run`.
import { LOAD_ADDRESS } from '../core/assembler/assembler';
import type { Program } from '../core/assembler/program';
import { hex } from '../core/isa/numbers';
import { Machine } from '../core/machine/machine';
import { describeFault, isFault } from '../core/machine/stop';
import { BinaryFileError, readImage, writeWhole } from '../host/files';
import { attachedKeys } from '../host/keyboard-file';
import { inputEndedText, startOf, strayHaltText } from '../host/run-end';
import { type RunEnd, Runner } from '../host/runner';
import { UserError } from '../host/user-error';
import { limitWarnings } from '../host/warnings';
import { assembleFile, checkOutputs } from './assemble';
import { ExitStatus } from './exit';
import { StandardInputKeyboard } from './keyboard';
import { writeOutput } from './standard-output';

interface RunOptions {
  format: 'source' | 'bin';
  start?: number;
  switches: number;
  maxInstructions?: number;
  attach?: Record<string, string>;
  state?: string;
}

function load(machine: Machine, file: string, { format, start }: RunOptions): Program | undefined {
  if (format === 'bin') {
    machine.load(readImage(file), start ?? LOAD_ADDRESS);
    return undefined;
  }
  try {
    const program = assembleFile(file);
    machine.load(program.words, start ?? startOf(program, file));
    return program;
  } catch (error) {
    if (!(error instanceof BinaryFileError)) throw error;
    throw new UserError(`${error.message} To run a memory image, add --format bin.`);
  }
}

function stateOf(machine: Machine, end: RunEnd): object {
  const { pr, registers, instructions } = machine.processor;
  return {
    stop: end.reason,
    pr,
    registers: [...registers.words],
    overflow: registers.overflow,
    instructions,
    nanoseconds: machine.time,
    memory: [...machine.memory.words],
  };
}

/** Prints a message in the form of a diagnostic, at the source of an address if it has one. */
function tell(program: Program | undefined, address: number, severity: string, message: string): void {
  const origin = program?.originOf(address);
  const column = (origin?.statement.operation?.start ?? 0) + 1;
  const place = origin ? `${origin.file}:${origin.statement.line + 1}:${column}` : 'modcomp';
  console.error(`${place}: ${severity}: ${message}`);
}

function explain(end: RunEnd, machine: Machine, program: Program | undefined): number {
  const { pr, instructions } = machine.processor;
  if (isFault(end)) {
    tell(program, end.address, 'error', describeFault(end));
    return ExitStatus.cannotGoOn;
  }
  switch (end.reason) {
    case 'halt': {
      const stray = program && strayHaltText(program, end.address);
      if (stray !== undefined) tell(program, end.address, 'warning', stray);
      return ExitStatus.done;
    }
    case 'input-ended':
      tell(program, pr, 'error', inputEndedText(pr));
      return ExitStatus.cannotGoOn;
    case 'limit':
      tell(program, pr, 'note', `Stopped at ${hex(pr)} after the limit of ${instructions} instructions.`);
      return ExitStatus.limit;
    default:
      return ExitStatus.interrupted;
  }
}

export async function runCommand(file: string, options: RunOptions): Promise<void> {
  const attachments = options.attach ?? {};
  checkOutputs([file, ...Object.values(attachments)], [options.state]);
  const printed: number[] = [];
  const warn = limitWarnings((message) => {
    console.error(`modcomp: warning: ${message}`);
  });
  const machine = new Machine({ print: (code) => printed.push(code & 0x7f), warn });
  const program = load(machine, file, options);
  const keys = attachedKeys(attachments);
  machine.apply({ kind: 'register', register: 0, word: options.switches });
  if (keys) machine.apply({ kind: 'keys', codes: keys });

  const cancel = () => {
    runner.cancel();
  };
  const keyboard = new StandardInputKeyboard(machine, cancel, warn);
  const runner = new Runner(machine, {
    async flush() {
      if (printed.length > 0 && !(await writeOutput(Uint8Array.from(printed.splice(0))))) cancel();
    },
    feedKeys: async () => !keys && keyboard.feed(),
  });
  process.once('SIGINT', cancel).once('SIGTERM', cancel);
  const end = await runner.run({ instructions: options.maxInstructions }).finally(() => {
    keyboard.close();
  });
  process.exitCode = explain(end, machine, program);
  if (options.state !== undefined) writeWhole(options.state, `${JSON.stringify(stateOf(machine, end))}\n`);
}
