// The machine as a task that is not running would find it.
import { Registers } from '../core/machine/registers';
import { UserError } from '../host/user-error';
import type { Task } from './add-on';
import type { Debuggee } from './debuggee';

const overlay = <Base extends object>(base: Base, changes: Partial<Base>): Base =>
  Object.assign(Object.create(base) as Base, changes);

export function withSavedRegisters(debuggee: Debuggee, saved: NonNullable<Task['saved']>): Debuggee {
  const { computer } = debuggee;
  const registers = new Registers();
  registers.words.set(saved.registers);
  return {
    ...debuggee,
    computer: overlay(computer, { processor: overlay(computer.processor, { registers, pr: saved.pr }) }),
    edit(input) {
      if (input.kind === 'register' || input.kind === 'pr')
        throw new UserError('The registers of a task can be changed only while it runs.');
      debuggee.edit(input);
    },
  };
}
