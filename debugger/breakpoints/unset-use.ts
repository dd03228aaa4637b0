// The use of a variable that was never set: which reads count as one, and how it is explained.
import { variablesAround } from '../../core/debug-info/static-variables';
import { Operation } from '../../core/isa/operation';
import type { Debuggee } from '../debuggee';
import { VariableAccess } from '../languages/variable-access';
import { elementAround } from './subjects';

/** For the read that is under way. The library loads a file of registers for a value of any length, and drops the rest. */
export function usesUnset(address: number, { unset, info, computer }: Debuggee): boolean {
  if (!unset?.has(address)) return false;
  const { site, registers } = computer.processor;
  const { isLibrary, instruction, words: [first = 0] = [] } = info.origins[site] ?? {};
  return !isLibrary || instruction?.operation !== Operation.LoadFile || address === registers.get(first & 15);
}

/** Names the word as the statement at `site` does, and also as its owner does if it has come as an argument. */
export function unsetText(address: number, site: number, debuggee: Debuggee): string {
  const routine = debuggee.info.origins[site]?.routine;
  const [owner] = variablesAround(address, debuggee.info, routine);
  const name = owner ? elementAround(address, owner) : 'A variable';
  if (!owner || owner.routine === routine) return `${name} is used here, but has never been set.`;
  const dummies = (routine?.variables ?? []).flatMap((variable) => {
    const access = variable.place.isIndirect ? VariableAccess.of(variable, debuggee) : undefined;
    if (typeof access !== 'object') return [];
    const index = Math.floor((address - access.locate().at) / variable.type.length);
    return index >= 0 && index < access.count ? access.nameOf(index) : [];
  });
  const owners = `${name} in ${owner.routine.name}`;
  return `${dummies[0] === undefined ? owners : `${dummies[0]}, which is ${owners},`} is used here, but has never been set.`;
}
