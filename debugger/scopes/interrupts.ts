import {
  dataEntryLocation,
  DEVICE_ASSIGNMENTS,
  deviceName,
  entryLocation,
  isPartyLine,
  Level,
  LEVEL_COUNT,
  levelName,
  returnLocation,
  serviceEntryLocation,
} from '../../core/isa/assignments';
import { hex, shortNumber } from '../../core/isa/numbers';
import { LATCHES } from '../../core/machine/interrupts';
import type { Debuggee } from '../debuggee';
import type { Variable } from '../variables';
import { memoryVariable } from './words';

/** A party line has an entry for each device on the bus, not one of its own. */
function entriesOf(level: number, debuggee: Debuggee): Variable[] {
  if (!isPartyLine(level)) return [memoryVariable('entry', entryLocation(level), true, debuggee)];
  const { bus } = debuggee.computer;
  const [line, locationOf] =
    level === Level.data ? [bus.data, dataEntryLocation] : [bus.service, serviceEntryLocation];
  const requesting = line.waiting.map((address) => deviceName(address) ?? hex(address, 2));
  return [
    { name: 'requested by', value: requesting.join(', ') || 'no device' },
    ...DEVICE_ASSIGNMENTS.filter(({ address }) => bus.device(address)).map(({ name, address }) =>
      memoryVariable(`entry, ${name}`, locationOf(address), true, debuggee),
    ),
  ];
}

function levelVariable(level: number, debuggee: Debuggee): Variable {
  const { interrupts } = debuggee.computer;
  const states = [
    interrupts.is('active', level) && 'active',
    interrupts.is('request', level) && 'requested',
    interrupts.is('enable', level) ? 'enabled' : 'disabled',
  ];
  return {
    name: `${shortNumber(level)} ${levelName(level)}`,
    value: states.filter(Boolean).join(', '),
    children: () => [
      ...LATCHES.map((latch) => ({
        name: latch,
        value: `${interrupts.is(latch, level)}`,
        expression: `level(${shortNumber(level)}).${latch}`,
      })),
      ...entriesOf(level, debuggee),
      memoryVariable('return', returnLocation(level), true, debuggee),
    ],
  };
}

export function interruptsScope(debuggee: Debuggee): Variable[] {
  return Array.from({ length: LEVEL_COUNT }, (_, level) => level)
    .filter((level) => debuggee.computer.interrupts.has(level))
    .map((level) => levelVariable(level, debuggee));
}
