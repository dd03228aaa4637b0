// Programs loaded into a machine.
import { AddressNames } from '../core/assembler/address-names';
import { assemble } from '../core/assembler/assembler';
import { type Diagnostic, errorsOf, type Program } from '../core/assembler/program';
import type { Computer } from '../core/machine/computer';
import type { ComputerInput } from '../core/machine/inputs';
import type { Machine } from '../core/machine/machine';
import { readSource } from '../host/files';
import type { AttachedMedia } from '../host/media/attached-media';
import { loadableOf, setUp } from '../host/setup';
import { UserError } from '../host/user-error';
import type { LaunchSettings } from './launch-arguments';

/** One processor and its program: a thread, to the editor. */
export interface Debuggee {
  /** 0, or 1 for the second processor of a III/70. */
  readonly index: number;
  readonly machine: Machine;
  readonly computer: Computer;
  /** Empty where there is no source. */
  readonly program: Program;
  readonly names: AddressNames;
  /** Gives the machine an input for this processor. */
  readonly edit: (input: ComputerInput) => void;
}

export interface Target {
  readonly settings: LaunchSettings;
  readonly machine: Machine;
  readonly media: AttachedMedia;
  readonly threads: readonly Debuggee[];
}

export class AssemblyFailed extends UserError {
  constructor(
    readonly first: Diagnostic,
    readonly errors: Diagnostic[],
  ) {
    const count = errors.length === 1 ? '1 error' : `${errors.length} errors`;
    super(`${first.file} has ${count}. Line ${first.line + 1}: ${first.message}`);
  }
}

function assembleFile(file: string | undefined): Program {
  const program = assemble(file === undefined ? { path: '', text: '' } : readSource(file));
  const errors = errorsOf(program);
  if (errors[0]) throw new AssemblyFailed(errors[0], errors);
  return program;
}

export function loadTarget(settings: LaunchSettings, output: Parameters<typeof setUp>[1]): Target {
  const files = [settings.program, settings.second];
  const programs = files.map(assembleFile);
  const [first, second] = programs.map((program, index) => {
    const file = files[index];
    return file === undefined ? undefined : loadableOf(program, file);
  });
  const { machine, media } = setUp({ ...settings, first, second }, output);
  const threads = machine.computers.map((computer, index): Debuggee => {
    const program = programs[index] ?? assembleFile(undefined);
    const edit = (input: ComputerInput) => machine.apply({ ...input, processor: index });
    return { index, machine, computer, program, names: new AddressNames(program), edit };
  });
  return { settings, machine, media, threads };
}
