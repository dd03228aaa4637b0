// What a data breakpoint can watch, and the id by which the editor keeps it from one launch to the next.
import { type StaticVariable, staticVariablesOf } from '../../core/debug-info/static-variables';
import { elementName } from '../../core/debug-info/variables';
import { dedicatedPurpose, deviceText, levelText } from '../../core/isa/assignments';
import { hex, MEMORY_WORDS } from '../../core/isa/numbers';
import { type Latch, LATCHES } from '../../core/machine/interrupts';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';

export type Subject = { readonly processor: number } & (
  | {
      readonly kind: 'words';
      readonly address: number;
      readonly count: number;
      readonly within?: StaticVariable;
    }
  | { readonly kind: 'register'; readonly register: number }
  /** Without a latch, all three. */
  | { readonly kind: 'level'; readonly level: number; readonly latch?: Latch }
  /** Entry to its handlers. */
  | { readonly kind: 'device'; readonly device: number }
);

/** `COUNT (#0120)`, or a dedicated location by its purpose. */
export function wordName(address: number, { names }: Debuggee): string {
  const label = names.labelOf(address);
  const purpose = dedicatedPurpose(address);
  if (label === undefined) return purpose === undefined ? hex(address) : `${hex(address)} (${purpose})`;
  return `${label} (${hex(address)})`;
}

/** `K(2)`: the element that a word is part of. */
export const elementAround = (word: number, { variable, ranges, address }: StaticVariable): string =>
  elementName(variable.name, ranges, Math.floor((word - address) / variable.type.length));

/** `K(2) in MAIN`, or a whole variable or a stretch of one. */
function variableText(address: number, count: number, within: StaticVariable): string {
  const { variable, routine, length } = within;
  const ends = new Set([address, address + count - 1].map((word) => elementAround(word, within)));
  return `${count === length ? variable.name : [...ends].join(' to ')} in ${routine.name}`;
}

export function subjectText(subject: Subject, debuggee: Debuggee): string {
  switch (subject.kind) {
    case 'words':
      if (subject.within) return variableText(subject.address, subject.count, subject.within);
      return `${subject.count > 1 ? `${subject.count} words from ` : ''}${wordName(subject.address, debuggee)}`;
    case 'register':
      return `R${subject.register}`;
    case 'level':
      return `${subject.latch ? `${subject.latch} latch` : 'latches'} of ${levelText(subject.level)}`;
    case 'device':
      return `interrupts from ${deviceText(subject.device)}`;
  }
}

/** `LABEL+2` where that means this address in the whole program, so that the id outlasts edits of the source. */
function lastingName(address: number, debuggee: Debuggee): string {
  const label = debuggee.names.labelOf(address);
  return label !== undefined && addressNamed(label, debuggee) === address ? label : `${address}`;
}

const keyOf = ({ routine, variable }: StaticVariable): string => `${routine.name}:${variable.name}`;

const variableNamed = (name: string, info: Debuggee['info']): StaticVariable | undefined =>
  staticVariablesOf(info).find((each) => name.startsWith(`${keyOf(each)}+`));

function addressNamed(name: string, { info }: Debuggee): number | undefined {
  if (/^\d+$/.test(name)) return Number(name);
  const [label = '', offset = '0'] = name.split('+');
  const value = variableNamed(name, info)?.address ?? info.symbols.get(label.toUpperCase())?.value;
  return value === undefined ? undefined : value + Number(offset);
}

export function dataIdOf(subject: Subject, debuggee: Debuggee): string {
  const id = (...parts: (string | number)[]) => [subject.kind, subject.processor, ...parts].join('/');
  switch (subject.kind) {
    case 'words':
      return id(
        subject.within
          ? `${keyOf(subject.within)}+${subject.address - subject.within.address}`
          : lastingName(subject.address, debuggee),
        subject.count,
      );
    case 'register':
      return id(subject.register);
    case 'level':
      return id(subject.level, subject.latch ?? 'any');
    case 'device':
      return id(subject.device);
  }
}

export function subjectOf(dataId: string, threads: readonly Debuggee[]): Subject {
  const [, kind, index, name = '', detail = ''] = /^(\w+)\/(\d)\/([^/]+)(?:\/(\w+))?$/.exec(dataId) ?? [];
  const [processor, number] = [Number(index), /^\d+$/.test(name) ? Number(name) : NaN];
  const debuggee = threads[processor];
  if (!debuggee) throw new UserError(`This machine has nothing with the data id "${dataId}".`);
  const { interrupts, bus } = debuggee.computer;
  const count = Number(detail);
  if (kind === 'words' && Number.isInteger(count) && count > 0) {
    const address = addressNamed(name, debuggee);
    if (address === undefined) throw new UserError(`The program no longer has ${name}.`);
    const within = variableNamed(name, debuggee.info);
    if (address + count <= MEMORY_WORDS) return { kind, processor, address, count, within };
  }
  if (kind === 'register' && number < 16) return { kind, processor, register: number };
  if (kind === 'level' && number < 32 && interrupts.has(number))
    return { kind, processor, level: number, latch: LATCHES.find((latch) => latch === detail) };
  if (kind === 'device' && bus.device(number)) return { kind, processor, device: number };
  throw new UserError(`This machine has nothing with the data id "${dataId}".`);
}
