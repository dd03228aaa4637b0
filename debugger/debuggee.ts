// A program loaded into a machine.
import { AddressNames } from '../core/assembler/address-names';
import { assemble } from '../core/assembler/assembler';
import { type Diagnostic, errorsOf, type Program } from '../core/assembler/program';
import { Machine, type MachineOutput } from '../core/machine/machine';
import { readSource } from '../host/files';
import { attachedKeys } from '../host/keyboard-file';
import { startOf } from '../host/run-end';
import { UserError } from '../host/user-error';
import type { LaunchSettings } from './launch-arguments';

export interface Debuggee {
  readonly settings: LaunchSettings;
  readonly program: Program;
  readonly names: AddressNames;
  readonly machine: Machine;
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

export function loadDebuggee(settings: LaunchSettings, output: MachineOutput): Debuggee {
  const program = assemble(readSource(settings.program));
  const errors = errorsOf(program);
  if (errors[0]) throw new AssemblyFailed(errors[0], errors);
  const machine = new Machine(output);
  machine.load(program.words, startOf(program, settings.program));
  machine.apply({ kind: 'register', register: 0, word: settings.switches });
  const keys = attachedKeys(settings.attach);
  if (keys) machine.apply({ kind: 'keys', codes: keys });
  return { settings, program, names: new AddressNames(program), machine };
}
