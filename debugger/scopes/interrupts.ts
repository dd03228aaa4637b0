import {
  dataEntryLocation,
  DEVICE_ASSIGNMENTS,
  deviceName,
  entryLocation,
  isPartyLine,
  Level,
  LEVEL_COUNT,
  levelName,
  levelText,
  returnLocation,
  serviceEntryLocation,
} from '../../core/isa/assignments';
import { hex, shortNumber } from '../../core/isa/numbers';
import { type Latch, LATCHES } from '../../core/machine/interrupts';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import type { Variable } from '../variables';
import { editedFlag, memoryVariable } from './words';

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

/** Why a level that is requested is not being served, unless it is about to be. */
export function whyWaiting(level: number, { computer }: Debuggee): string | undefined {
  const { interrupts, processor } = computer;
  const { highestActive, due } = interrupts;
  if (!interrupts.is('request', level)) return undefined;
  if (interrupts.is('active', level)) return 'the level is still active';
  if (!interrupts.is('enable', level)) return 'the level is disabled';
  if (highestActive < level) return `blocked by ${levelText(highestActive)}, which is active`;
  if (due < level) return `blocked by ${levelText(due)}, which is requested too`;
  return processor.running ? undefined : 'the processor is halted';
}

export function latchVariable(level: number, latch: Latch, debuggee: Debuggee): Variable {
  const { computer, index, edit } = debuggee;
  const { interrupts } = computer;
  return {
    name: latch,
    value: `${interrupts.is(latch, level)}`,
    expression: `level(${shortNumber(level)}).${latch}`,
    subject: { kind: 'level', processor: index, level, latch },
    set(text) {
      const on = editedFlag(text, debuggee);
      const refusal = interrupts.refusal(latch, level, on);
      if (refusal !== undefined)
        throw new UserError(`The ${latch} latch of ${levelText(level)} stays as it is: ${refusal}.`);
      edit({ kind: 'latch', level, latch, on });
    },
  };
}

function levelVariable(level: number, debuggee: Debuggee): Variable {
  const { interrupts } = debuggee.computer;
  const { highestActive, due } = interrupts;
  const [active, requested, enabled] = (['active', 'request', 'enable'] as const).map((latch) =>
    interrupts.is(latch, level),
  );
  const why = active ? undefined : whyWaiting(level, debuggee);
  const blocker = Math.min(highestActive, due);
  const states = [
    active && 'active',
    requested && 'requested',
    why !== undefined && enabled && blocker < level && `blocked by level ${shortNumber(blocker)}`,
    enabled ? 'enabled' : 'disabled',
  ];
  return {
    name: `${shortNumber(level)} ${levelName(level)}`,
    value: states.filter(Boolean).join(', '),
    subject: { kind: 'level', processor: debuggee.index, level },
    children: () => [
      ...LATCHES.map((latch) => latchVariable(level, latch, debuggee)),
      ...(why === undefined ? [] : [{ name: 'not served', value: why }]),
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
