// Everything that can come into a machine from outside. An input is plain data, so it can be logged with its time
// and applied again in a replay.
import type { Medium } from '../media/medium';
import type { AnalogName } from '../devices/analog-input';
import type { DeviceCondition } from '../devices/device-conditions';
import type { ComputerInput } from '../machine/computer-input';
import type { Machine } from './machine';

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

declare module '../machine/monitor' {
  interface MonitoredInputs {
    system: Input;
  }
}

/** Running to each `time` and applying each `input` repeats a run exactly. */
export interface StampedInput {
  readonly time: number;
  readonly input: Input;
}

/** The level or the device that an input is meant for, if the machine lacks it. */
export function absentTargetOf(input: Input, machine: Machine): number | string | undefined {
  if (input.kind === 'interrupt') return machine.interrupts.has(input.level) ? undefined : input.level;
  return input.kind === 'device' && !machine.peripherals.has(input.drive) ? input.drive : undefined;
}
