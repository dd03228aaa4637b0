// The names that a module's operands have, whether or not their lines are assembled.
import type { Module } from './program';
import { termsOf } from './syntax';

const known = new WeakMap<Module, ReadonlySet<string>>();

export function namesWrittenIn(module: Module): ReadonlySet<string> {
  const earlier = known.get(module);
  if (earlier) return earlier;
  const names = new Set<string>();
  for (const { statements } of module.files.values()) {
    for (const statement of statements) {
      for (const { expression } of statement.signature?.mnemonic === 'PGM' ? [] : statement.arguments) {
        if (expression)
          for (const term of termsOf(expression)) if (term.kind === 'symbol') names.add(term.key);
      }
    }
  }
  known.set(module, names);
  return names;
}
