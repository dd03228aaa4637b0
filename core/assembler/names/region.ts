// The parts of a module within which one spelling is one name, whichever way the conditions go.

/** A module's symbols or macros, a macro's parameters, a body's ANOP targets, or a stretch of local labels. */
export class Region {
  /** The regions whose names may be seen from here: the one around a REPT, or those that lead to an ENDIF or ANOP. */
  readonly outer = new Set<Region>();
  /** The names that a REPT defines for itself under every condition. */
  readonly hidden = new Set<string>();
  isRepeat = false;

  constructor(readonly id: number) {}
}

/** A line has the same regions each time that it is reached, so that a walk through recursive macros ends. */
export class Regions {
  private readonly known = new Map<string, Region>();

  at(kind: string, file = '', line = 0): Region {
    const place = `${kind} ${line} ${file}`;
    const region = this.known.get(place) ?? new Region(this.known.size);
    this.known.set(place, region);
    return region;
  }
}
