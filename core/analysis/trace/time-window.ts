// The stretch of simulated time that a chart shows. Times are in nanoseconds.

export interface Period {
  readonly from: number;
  readonly to: number;
}

/** What a recording covers. */
export interface Extent extends Period {
  /** Where its last few events begin. */
  readonly recent: number;
  /** The machine's time: before `to` once it has stepped back. */
  readonly now: number;
}

/** A period that `follows` slides along to keep the present in sight. */
export type WindowWish = 'whole' | 'recent' | (Period & { readonly follows: boolean });

export const NARROWEST_WINDOW = 4000;
/** The part of a window that lies beyond the present. */
const MARGIN = 0.04;

export function windowFor(wish: WindowWish, { from, to, recent, now }: Extent): Period {
  if (typeof wish === 'string') {
    const [start, end] = wish === 'whole' ? [from, to] : [Math.min(recent, now), now];
    const width = Math.max(end - start, NARROWEST_WINDOW);
    return { from: Math.max(0, start - width * MARGIN), to: start + width * (1 + MARGIN) };
  }
  if (!wish.follows || (now >= wish.from && now <= wish.to)) return { from: wish.from, to: wish.to };
  const width = wish.to - wish.from;
  const start = Math.max(0, now - width * (now < wish.from ? 0.5 : 1 - MARGIN));
  return { from: start, to: start + width };
}
