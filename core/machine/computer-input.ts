// What can reach one processor from outside.
import type { PanelAction } from './control-panel';
import type { Latch } from './interrupts';

/** These reach one processor of a III/70: the first unless `processor` is 1. */
export type ComputerInput = { readonly processor?: number } & (
  | { readonly kind: 'memory'; readonly address: number; readonly words: ArrayLike<number> }
  /** Register 0 is the switches. */
  | { readonly kind: 'register'; readonly register: number; readonly word: number }
  | { readonly kind: 'pr'; readonly address: number }
  | { readonly kind: 'overflow'; readonly on: boolean }
  /** Sets the processor going at PR. */
  | { readonly kind: 'start' }
  | { readonly kind: 'panel'; readonly action: PanelAction }
  /** A signal on an interrupt level. */
  | { readonly kind: 'interrupt'; readonly level: number }
  | { readonly kind: 'latch'; readonly level: number; readonly latch: Latch; readonly on: boolean }
  /** Spoils a word's parity until it is next written. */
  | { readonly kind: 'parity'; readonly address: number }
);
