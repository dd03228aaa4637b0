// Gives each module and common block its address. A block that an object declares is placed as the vendor's loader
// places it, just before the first module that declares it. Blocks that only sources declare follow all the modules.
import { MEMORY_WORDS } from '../../isa/numbers';
import { objectName } from '../../media/object/names';
import type { CommonBlock } from '../program';
import { objectsAmong, type Unit, unitText } from './unit';

/** A declaration of a common block that does not agree with an earlier one. */
export interface CommonFault {
  /** The index of the module that makes it. */
  readonly index: number;
  readonly key: string;
  /** Continues a sentence that starts with the module's name. */
  readonly predicate: string;
}

export interface Addresses {
  /** For each module, where its relocatable words start. */
  readonly modules: readonly number[];
  readonly commons: readonly CommonBlock[];
  /** By every name that a module has for the block. */
  readonly commonsByName: ReadonlyMap<string, number>;
  readonly faults: readonly CommonFault[];
}

/** Hands out memory upward, stepping over what absolute modules have taken. */
class Allocator {
  private readonly taken: (readonly [from: number, to: number])[];
  private passed = 0;

  constructor(
    units: readonly Unit[],
    private next: number,
  ) {
    this.taken = units
      .flatMap((unit) => (unit.isObject ? unit.absoluteSpans : unit.isAbsolute ? unit.spans : []))
      .sort((a, b) => a[0] - b[0]);
  }

  allocate(length: number): number {
    const { taken } = this;
    for (let span = taken[this.passed]; span && span[0] < this.next + length; span = taken[++this.passed])
      this.skipTo(span[1]);
    this.next += length;
    return Math.min(this.next - length, MEMORY_WORDS);
  }

  skipTo(address: number): void {
    this.next = Math.max(this.next, address);
  }
}

interface SharedBlock extends CommonBlock {
  readonly first: Unit;
  /** The first source that declares it, and its whole name there. */
  source?: { readonly unit: Unit; readonly key: string };
}

const commonsOf = (unit: Unit) => (unit.isObject ? unit.object.commons : unit.layout.commons);

function disagreement(block: SharedBlock, unit: Unit, key: string, length: number): string | undefined {
  const { source, first, name } = block;
  if (!unit.isObject && source && source.key !== key)
    return `declares the common block ${key}, and ${unitText(source.unit)} declares ${source.key}. They are alike in their first six characters, so an object's ${name} could be either. Rename one.`;
  if (length <= block.length) return undefined;
  return `declares the common block ${key} with ${length} words, but ${unitText(first)} has placed it with ${block.length}. Link the module with the longest declaration first.`;
}

/** Sources are given as they were laid out at `loadAddress`. */
export function placeUnits(units: readonly Unit[], loadAddress: number): Addresses {
  const memory = new Allocator(units, loadAddress);
  const inObjects = new Set(objectsAmong(units).flatMap((unit) => [...commonsOf(unit).keys()]));
  const shared = new Map<string, SharedBlock>();
  const lastLengths = new Map<string, number>();
  const commonsByName = new Map<string, number>();
  const faults: CommonFault[] = [];

  const modules = units.map((unit, index) => {
    for (const [key, length] of commonsOf(unit)) {
      const name = unit.isObject ? key : objectName(key);
      if (name === undefined || !inObjects.has(name)) {
        lastLengths.set(key, Math.max(length, lastLengths.get(key) ?? 0));
        continue;
      }
      const block = shared.get(name) ?? { name, length, address: memory.allocate(length), first: unit };
      shared.set(name, block);
      commonsByName.set(key, block.address);
      const predicate = disagreement(block, unit, key, length);
      if (predicate !== undefined) faults.push({ index, key, predicate });
      if (!unit.isObject) block.source ??= { unit, key };
    }
    if (!unit.isObject)
      return unit.isAbsolute
        ? loadAddress
        : memory.allocate((unit.spans[0]?.[1] ?? loadAddress) - loadAddress);
    const address = memory.allocate(unit.length);
    const { end } = unit.object;
    if (end.base.kind === 'absolute') memory.skipTo(end.offset);
    return address;
  });

  const last = Array.from(lastLengths, ([name, length]) => ({
    name,
    length,
    address: memory.allocate(length),
  }));
  for (const { name, address } of last) commonsByName.set(name, address);
  const commons = [...shared.values(), ...last].map(({ name, length, address }) => ({
    name,
    length,
    address,
  }));
  return { modules, commons, commonsByName, faults };
}
