// The words that describe a hit of a data or event breakpoint.
import { deviceText, isPartyLine, Level, levelText } from '../../core/isa/assignments';
import type { Latch } from '../../core/machine/interrupts';
import type { Debuggee } from '../debuggee';
import { instructionAt } from '../disassembly';
import { wordName } from './subjects';

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `STM,R2 COUNT at #0104 LOOP+2` */
export function instructionText(site: number, debuggee: Debuggee): string {
  const processor = debuggee.machine.computers.length > 1 ? ` on processor ${debuggee.index + 1}` : '';
  return `${instructionAt(site, debuggee)} at ${debuggee.names.describe(site)}${processor}`;
}

/** A level, with the device that it serves if it is a party line. */
export function sourceText(level: number, device: number): string {
  return `${levelText(level)}${isPartyLine(level) && device !== 0 ? ` for ${deviceText(device)}` : ''}`;
}

export function changeText(
  what: string,
  old: string,
  value: string,
  cause: string,
  isAhead: boolean,
): string {
  const verb = (done: string) => `${what} ${isAhead ? 'is about to be' : 'was'} ${done}`;
  return old === value
    ? `${verb('written')} with the same ${value} by ${cause}.`
    : `${verb('changed')} from ${old} to ${value} by ${cause}.`;
}

export function readText(what: string, value: string, cause: string, isAhead: boolean): string {
  return `${what}, which holds ${value}, ${isAhead ? 'is about to be' : 'was'} read by ${cause}.`;
}

export function latchText(level: number, latch: Latch, on: boolean, cause: string | undefined): string {
  return `The ${latch} latch of ${levelText(level)} was ${on ? 'set' : 'reset'}${cause === undefined ? '' : ` by ${cause}`}.`;
}

export function entryText(level: number, device: number, from: number, { names }: Debuggee): string {
  return `Entered ${sourceText(level, device)}, interrupting ${names.describe(from)}.`;
}

export function returnText(
  level: number,
  device: number,
  cause: string,
  to: number,
  { names }: Debuggee,
): string {
  return `${cause} ended ${sourceText(level, device)}. The processor goes on at ${names.describe(to)}.`;
}

export function trapText(level: number, cause: string, debuggee: Debuggee): string {
  const { parityAddress } = debuggee.computer.memory;
  const detail = level === Level.memoryParity ? `: ${wordName(parityAddress, debuggee)} has bad parity` : '';
  return `${cause} trapped to ${levelText(level)}${detail}.`;
}

export function overrunText(device: number): string {
  return `${capitalised(deviceText(device))} overran: it was not served in time, and data was lost.`;
}

export function lostText(level: number, device: number, why: string | undefined): string {
  return `A request on ${sourceText(level, device)} was lost, since the last one is still pending${why === undefined ? '' : `: ${why}`}.`;
}
