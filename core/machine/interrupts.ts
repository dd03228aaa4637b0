// The 32 priority levels (chapter IV). Each latch is a mask with level 0 in the top bit, so counting
// leading zeros finds the highest priority, and gives 32 when there is none.
import { Level, LEVEL_COUNT } from '../isa/assignments';
import { Monitors } from './monitor';

export type Latch = 'request' | 'enable' | 'active';
export const LATCHES: readonly Latch[] = ['request', 'enable', 'active'];
export const NO_LEVEL = LEVEL_COUNT;

export type InterruptState = Readonly<Record<Latch | 'lines', number>>;

const bitOf = (level: number): number => 1 << (31 - level);

const ALWAYS_ENABLED =
  bitOf(Level.powerFail) |
  bitOf(Level.memoryParity) |
  bitOf(Level.systemProtect) |
  bitOf(Level.unimplemented) |
  bitOf(Level.floatingOverflow);

export class InterruptSystem {
  private readonly masks = { request: 0, enable: 0, active: 0, lines: 0 };
  /** The masks as they stand at any time. */
  readonly state: InterruptState = this.masks;
  private readonly present: number;

  /** The latches of a level that is not fitted stay reset. */
  constructor(
    levels: readonly number[],
    readonly monitors = new Monitors(),
  ) {
    this.present = levels.reduce((mask, level) => mask | bitOf(level), 0);
    this.clear();
  }

  has(level: number): boolean {
    return (this.present & bitOf(level)) !== 0;
  }

  /** The level that interrupts before the next instruction, or NO_LEVEL. */
  get due(): number {
    const { request, lines, enable } = this.masks;
    const level = Math.clz32((request | lines) & enable);
    return level < this.highestActive ? level : NO_LEVEL;
  }

  get highestActive(): number {
    return Math.clz32(this.masks.active);
  }

  is(latch: Latch, level: number): boolean {
    // Spelt out, because a field is slow to find by a name that varies.
    const { request, lines, enable, active } = this.masks;
    return (
      ((latch === 'request' ? request | lines : latch === 'enable' ? enable : active) & bitOf(level)) !== 0
    );
  }

  /** A request on this level would interrupt now. */
  accepts(level: number): boolean {
    return this.is('enable', level) && level < this.highestActive;
  }

  set(latch: Latch, level: number, on: boolean): void {
    if (this.change(latch, level, on)) this.monitors.tell.latchesSettled?.();
  }

  /** Like `set`, for a change that others follow at the same instant. Says whether it was one. */
  change(latch: Latch, level: number, on: boolean): boolean {
    const { masks } = this;
    const was = this.is(latch, level);
    const others = ~bitOf(level);
    const bit = on ? bitOf(level) & this.present : 0;
    if (latch === 'request') masks.request = (masks.request & others) | bit;
    else if (latch === 'active') masks.active = (masks.active & others) | bit;
    else masks.enable = (masks.enable & others) | bit | (ALWAYS_ENABLED & this.present);
    return this.tellChange(latch, level, was);
  }

  /** Why `set` would not have its way, if it would not. */
  refusal(latch: Latch, level: number, on: boolean): string | undefined {
    if (!this.has(level)) return 'the level is not fitted';
    if (on) return undefined;
    if (latch === 'enable' && ALWAYS_ENABLED & bitOf(level)) return 'the level is always enabled';
    return latch === 'request' && this.masks.lines & bitOf(level)
      ? 'a device is holding the line'
      : undefined;
  }

  /** A pulse from a level's source. The latch remembers only one. */
  signal(level: number): void {
    if (this.masks.request & bitOf(level)) this.monitors.tell.requestLost?.(level, 0);
    else this.set('request', level, true);
  }

  /** A party line requests its level for as long as any device holds it, whatever CIR or RIR do. */
  holdLine(level: number, held: boolean): void {
    const { masks } = this;
    const was = this.is('request', level);
    masks.lines = held ? masks.lines | bitOf(level) : masks.lines & ~bitOf(level);
    if (this.tellChange('request', level, was)) this.monitors.tell.latchesSettled?.();
  }

  clear(): void {
    for (let level = 0; level < LEVEL_COUNT; level++) {
      this.holdLine(level, false);
      for (const latch of LATCHES) this.set(latch, level, false);
    }
  }

  save(): InterruptState {
    return { ...this.masks };
  }

  restore(state: InterruptState): void {
    Object.assign(this.masks, state);
  }

  private tellChange(latch: Latch, level: number, was: boolean): boolean {
    if (this.is(latch, level) === was) return false;
    this.monitors.tell.latchChanged?.(level, latch, !was);
    return true;
  }
}
