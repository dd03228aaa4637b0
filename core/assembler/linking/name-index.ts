// Which names in different modules mean the same. Sources compare whole names; an object has only six characters.
import { NAME_LENGTH, objectName } from '../../media/object/names';
import type { ShippedSoftware } from '../program';
import type { Unit } from './unit';
import { appendTo } from '../lists';

/** A name, in upper case, as one module has it. */
export interface UnitName {
  readonly unit: Unit;
  readonly key: string;
}

/** Turns the names of sources into those of objects. */
export class ShortNames {
  private shippedByShortName?: Map<string | undefined, string[]>;

  constructor(private readonly shipped: ShippedSoftware | undefined) {}

  /** Undefined if no object can mean this name. */
  of(key: string): string | undefined {
    const short = objectName(key);
    if (short === undefined || key.length <= NAME_LENGTH) return short;
    const alike = this.shippedAlike(short);
    return alike.length > 1 && alike.includes(key) ? undefined : short;
  }

  /** The shipped names that start with an object's name. */
  shippedAlike(short: string): readonly string[] {
    if (!this.shippedByShortName) {
      this.shippedByShortName = new Map();
      for (const name of this.shipped?.names?.() ?? [])
        appendTo(this.shippedByShortName, objectName(name), name);
    }
    return this.shippedByShortName.get(short) ?? [];
  }

  /** The shipped name that an object means. Of several that are alike, it means the one that it spells whole. */
  shippedName(short: string): string {
    const [only = short, another] = this.shippedAlike(short);
    return another === undefined ? only : short;
  }
}

/** Keeps each name once from the sources and once from the objects: the first that it is given. */
export class NameIndex {
  private readonly inSources = new Map<string, UnitName>();
  private readonly inObjects = new Map<string, UnitName>();
  private readonly inSourcesByShortName = new Map<string | undefined, UnitName[]>();

  /** `shortNames` is left out where there are no objects. */
  constructor(private readonly shortNames: ShortNames | undefined) {}

  add(unit: Unit, keys: Iterable<string>): void {
    const known = unit.isObject ? this.inObjects : this.inSources;
    for (const key of keys) {
      if (known.has(key)) continue;
      known.set(key, { unit, key });
      if (!unit.isObject && this.shortNames)
        appendTo(this.inSourcesByShortName, this.shortNames.of(key), { unit, key });
    }
  }

  /** The names that mean the same as this one. */
  matching({ unit, key }: UnitName): UnitName[] {
    const short = unit.isObject ? key : this.inObjects.size > 0 ? this.shortNames?.of(key) : undefined;
    const inSources = unit.isObject ? (this.inSourcesByShortName.get(key) ?? []) : [this.inSources.get(key)];
    return [...inSources, short === undefined ? undefined : this.inObjects.get(short)].filter(
      (name) => name !== undefined,
    );
  }
}
