// Everything that can come into a machine from outside.
import type { Medium } from '../media/medium';
import type { AnalogName } from '../devices/analog-input';
import type { DeviceCondition } from '../devices/device-conditions';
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

export type DeviceInput =
  /** Codes for the console keyboard, after those already typed. */
  | { readonly kind: 'keys'; readonly codes: Uint8Array }
  /** Without a medium, empties the drive. */
  | { readonly kind: 'mount'; readonly drive: string; readonly medium?: Medium }
  | {
      readonly kind: 'analog';
      readonly subsystem: AnalogName;
      readonly channel: number;
      readonly volts: number;
    }
  | { readonly kind: 'digital'; readonly channel: number; readonly word: number }
  /** A pulse on one of the interface subsystem's 16 interrupt inputs. */
  | { readonly kind: 'pulse'; readonly line: number }
  /** Characters arriving on a communications line; this also stops the line looping back. */
  | { readonly kind: 'line'; readonly line: number; readonly codes: Uint8Array }
  /** `drive` is `console`, a peripheral's name, or one with a unit such as `tape1`. */
  | { readonly kind: 'device'; readonly drive: string; readonly condition: DeviceCondition };

export type Input =
  | ComputerInput
  | DeviceInput
  | { readonly kind: 'power'; readonly on: boolean }
  /** Inputs to apply as their times come, in order of time. Replaces any earlier stimulus. */
  | { readonly kind: 'stimulus'; readonly inputs: readonly StampedInput[] };

/** Running to each `time` and applying each `input` repeats a run exactly. */
export interface StampedInput {
  readonly time: number;
  readonly input: Input;
}

/** What a machine tells the world. */
export interface MachineOutput {
  /** One code sent to the console printer, all eight bits. */
  readonly print?: (code: number) => void;
  /** One byte for a drive: `punch`, `printer`, `slowprinter`, or `line0` to `line31`. */
  readonly write?: (drive: string, byte: number) => void;
  /** A punched card: 12 bits a column, row 12 highest. An `offset` one stands out in the stacker. */
  readonly punchCard?: (columns: Uint16Array, offset?: boolean) => void;
  /** The plotter's pen has come down at, or drawn a step to, a place in hundredths of an inch. */
  readonly plot?: (x: number, y: number, drawn: boolean) => void;
  /** An output of the interface subsystem has been set, to volts or to a word. */
  readonly signal?: (time: number, signal: 'analog' | 'digital', channel: number, value: number) => void;
  /** The program did something that is legal but loses data. */
  readonly warn?: (message: string) => void;
}
