// Interrupt handlers as the source shows them.
import { DEVICE_COUNT, handlerLocation, isPartyLine, Level, LEVEL_COUNT } from '../../isa/assignments';
import { Operation } from '../../isa/operation';
import { type Code, type ControlFlow, firstRegister, firstWord } from './control-flow';

export interface Handler {
  readonly level: number;
  readonly entry: Code;
}

export const returnsFromInterrupt = ({ instruction: { operation } }: Code): boolean =>
  operation === Operation.ReturnClearing || operation === Operation.ReturnKeeping;

/** A party line has an entry word for each device. */
export function entryWordsOf(level: number): number[] {
  return Array.from({ length: isPartyLine(level) ? DEVICE_COUNT : 1 }, (_, device) =>
    handlerLocation(level, device),
  );
}

const LEVEL_BY_ENTRY_WORD = new Map(
  Array.from({ length: LEVEL_COUNT }, (_, level) =>
    entryWordsOf(level).map((word) => [word, level] as const),
  ).flat(),
);

/** Those whose addresses are assembled into entry words, or put there by an LDI and an STM. */
export function handlersOf(flow: ControlFlow): Handler[] {
  const assembled = [...LEVEL_BY_ENTRY_WORD.keys()].map((location) => [
    location,
    flow.program.words[location],
  ]);
  const stored = flow.ownCode.flatMap((store) => {
    const load = store.instruction.mnemonic === 'STM' ? flow.codeAt(store.address - 2) : undefined;
    const isPair = load?.instruction.mnemonic === 'LDI' && firstRegister(load) === firstRegister(store);
    return isPair && (firstWord(store) & 15) === 0 ? [[store.words[1], load.words[1]]] : [];
  });
  return [...assembled, ...stored].flatMap(([location = 0, address]) => {
    const level = LEVEL_BY_ENTRY_WORD.get(location);
    const entry = address ? flow.codeAt(address) : undefined;
    return level === undefined || !entry ? [] : { level, entry };
  });
}

/** The levels above the clock's, but for 3, are always enabled, so SIE does nothing to them. */
export function levelEnabledBy(line: Code): number | undefined {
  const level = firstWord(line) & 31;
  const canEnable = level >= Level.clock || level === Level.multiprocessor;
  return line.instruction.operation === Operation.SetEnable && canEnable ? level : undefined;
}
