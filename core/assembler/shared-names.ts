// The names that a program's modules share, for the disassembler.
import type { ImageNames } from '../isa/image-source';
import { ObjectUnit } from './linking/object-unit';
import type { Program } from './program';
import { Scanner } from './scanner';
import { isLocal } from './scope';
import { registerNumber } from './syntax';

/** CAN code has characters that no symbol of a source has. */
const isWritable = (name: string): boolean =>
  new Scanner(name).name()?.text === name && !isLocal(name) && registerNumber(name) === undefined;

/** Offered names, the common blocks of objects, and the words that wait for an external which nothing offers. */
export function sharedNamesOf({ modules }: Program): ImageNames {
  const [labels, constants] = [new Map<string, number>(), new Map<string, number>()];
  const externals = new Map<number, string>();
  for (const unit of modules) {
    if (!(unit instanceof ObjectUnit)) continue;
    for (const { at, value } of unit.object.loads) {
      const { kind, name } = value.base;
      if (kind === 'external' && unit.imports.get(name) === undefined && isWritable(name))
        externals.set(unit.addressOf(at), name);
    }
  }
  const taken = new Set(externals.values());
  for (const { symbols, exports, isObject } of modules) {
    for (const key of isObject ? symbols.keys() : exports) {
      const { kind, value } = symbols.get(key) ?? {};
      if (value === undefined || taken.has(key) || !isWritable(key)) continue;
      taken.add(key);
      (kind === 'label' ? labels : constants).set(key, value);
    }
  }
  return { labels, constants, externals };
}
