// One module of standard binary as a value: what its items say, before anything has an address.

/** What a loader adds to an offset: nothing, the module's load address, or the address that a name has. */
export type Base =
  | { readonly kind: 'absolute' | 'module'; readonly name?: undefined }
  | { readonly kind: 'common' | 'external'; readonly name: string };

export const ABSOLUTE: Base = { kind: 'absolute' };
export const MODULE: Base = { kind: 'module' };

export const isSameBase = (one: Base, other: Base): boolean =>
  one.kind === other.kind && one.name === other.name;

export interface Relocatable {
  readonly base: Base;
  /** Always 0 from an external. */
  readonly offset: number;
}

/** One value, for `count` words in a row. */
export interface Load {
  readonly at: Relocatable;
  readonly value: Relocatable;
  readonly count: number;
}

/** Its names are those of the format: see names.ts. */
export interface ObjectModule {
  /** Empty if it has none. */
  readonly name: string;
  /** The length of each common block, in order of declaration. */
  readonly commons: ReadonlyMap<string, number>;
  /** Each is absolute or lies in the module. */
  readonly offers: ReadonlyMap<string, Relocatable>;
  /** It lacks the item at which a library's module may be passed over. */
  readonly alwaysLoads: boolean;
  /** Absolute memory that it takes, whether or not it loads words there. */
  readonly reserved: readonly (readonly [from: number, to: number])[];
  readonly loads: readonly Load[];
  /** The final counter, where the next module is to start: absolute, or in the module. */
  readonly end: Relocatable;
  readonly start?: Relocatable;
}

/** The externals that its words use, in order of first use. */
export function externalsOf({ loads }: ObjectModule): Set<string> {
  const names = new Set<string>();
  for (const { value } of loads) if (value.base.kind === 'external') names.add(value.base.name);
  return names;
}

/** It neither offers nor needs a name, and so is a program by itself. */
export const isSelfContained = (module: ObjectModule): boolean =>
  module.offers.size === 0 && module.commons.size === 0 && externalsOf(module).size === 0;
