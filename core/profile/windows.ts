// When a sampled profile listens. Time is cut into windows, and of each `rarity` in a row one is heard. Which one
// is drawn by lot, so that they keep step with no loop or clock, but from the time alone, so that a replay draws the same.

/** Nanoseconds. Hearing a shorter window would cost less than opening and closing it. */
const WINDOW = 100_000;

/** Until a time, all that happens counts `weight` times over. A weight of 0 is not heard. */
export interface Spell {
  readonly weight: number;
  readonly until: number;
}

/** From 0 up to 1, and unrelated for neighbouring numbers. */
function lot(number: number): number {
  let bits = number + 1;
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x9e3779b1);
  return (bits >>> 0) / 2 ** 32;
}

export class Windows {
  /** In order of time. Before the first, all is heard. */
  private readonly changes: { readonly from: number; readonly rarity: number }[] = [];

  /** That of the time to come. */
  get rarity(): number {
    return this.changes.at(-1)?.rarity ?? 1;
  }

  /** Until then nothing has been passed over. */
  get wholeUntil(): number {
    return this.changes[0]?.from ?? Infinity;
  }

  /** What was laid down for this time or later is replaced. */
  change(from: number, rarity: number): void {
    this.forgetFrom(from);
    if (rarity !== this.rarity) this.changes.push({ from, rarity });
  }

  forgetFrom(time: number): void {
    this.changes.length = this.countUpTo(time - 1);
  }

  spellAt(time: number): Spell {
    const count = this.countUpTo(time);
    const rarity = this.changes[count - 1]?.rarity ?? 1;
    const end = this.changes[count]?.from ?? Infinity;
    if (rarity === 1) return { weight: 1, until: end };
    const startIn = (row: number) => (row * rarity + Math.floor(lot(row) * rarity)) * WINDOW;
    const row = Math.floor(time / (rarity * WINDOW));
    const start = time < startIn(row) + WINDOW ? startIn(row) : startIn(row + 1);
    return time < start
      ? { weight: 0, until: Math.min(start, end) }
      : { weight: rarity, until: Math.min(start + WINDOW, end) };
  }

  /** How many changes have taken effect by a time. */
  private countUpTo(time: number): number {
    let [low, high] = [0, this.changes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.changes[middle]?.from ?? 0) <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
