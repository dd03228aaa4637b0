// Interrupt levels that are enabled while their entry words are zero.
import {
  dataEntryLocation,
  DEVICE_COUNT,
  entryLocation,
  handlerLocation,
  isPartyLine,
  Level,
  LEVEL_COUNT,
  levelText,
  returnLocation,
  serviceEntryLocation,
  transferCountLocation,
} from '../../isa/assignments';
import { Mode } from '../../isa/instructions';
import { hex } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import { LOAD_ADDRESS } from '../linker';
import type { Diagnostic } from '../program';
import { shortened } from '../spelling';
import type { Fix } from '../syntax';
import {
  branchTargets,
  type Code,
  type ControlFlow,
  directTarget,
  indexRegister,
  warningAt,
  writtenLine,
} from './control-flow';
import { entryWordsOf, handlersOf, levelEnabledBy, returnsFromInterrupt } from './handlers';

const STORES = [Operation.Store, Operation.StoreFile, Operation.OrToMemory, Operation.AddToMemory];
const TABLE_LENGTHS = new Map([
  [entryLocation(0), 2 * LEVEL_COUNT],
  [dataEntryLocation(0), DEVICE_COUNT],
  [serviceEntryLocation(0), DEVICE_COUNT],
]);
/** A file of registers is at most this many words. */
const LONGEST_FILE = 8;

/** The words of dedicated memory that the program assembles or may write, directly or through a pointer. */
function wordsThatMayBeSet({ program, ownCode }: ControlFlow): Uint8Array {
  const isSet = Uint8Array.from({ length: LOAD_ADDRESS }, (_, address) => (program.words[address] ? 1 : 0));
  const first = returnLocation(0);
  for (const line of ownCode) {
    const { operation, mode } = line.instruction;
    const operand = line.words[1] ?? 0;
    if (operand < first || operand >= LOAD_ADDRESS) continue;
    if (mode === Mode.Memory && STORES.includes(operation)) {
      // An index may reach any word of the levels' or the devices' table.
      if (indexRegister(line))
        isSet.fill(
          1,
          ...(operand < dataEntryLocation(0) ? [first, transferCountLocation(0)] : [dataEntryLocation(0)]),
        );
      else isSet.fill(1, operand, operand + (operation === Operation.StoreFile ? LONGEST_FILE : 1));
    } else if (mode === Mode.Immediate && line.statement.arguments.at(-1)?.expression?.kind !== 'string') {
      // It may be a pointer to that word, or the base from which a level's or device's word is worked out.
      isSet.fill(1, operand, operand + (TABLE_LENGTHS.get(operand) ?? 1));
    }
  }
  return isSet;
}

/** "ORG #2D and DFC TICK" */
export function installationText(location: number, label = 'HANDLER'): string {
  return `ORG ${hex(location, 2)} and DFC ${label}`;
}

/** The only label that leads to a CIR and that nothing branches to: a handler that has yet to be installed. */
export function uninstalledHandler(flow: ControlFlow): string | undefined {
  const { ownCode, entries } = flow;
  const entered = [...entries, ...handlersOf(flow).map(({ entry }) => entry)].map(({ address }) => address);
  const used = new Set([
    ...entered,
    ...ownCode.flatMap((line) => [directTarget(line), ...branchTargets(line)]),
  ]);
  const [only, another] = [...flow.leadingTo(ownCode.filter(returnsFromInterrupt))].flatMap((line) =>
    used.has(line.address) ? [] : (flow.labelOf(line) ?? []),
  );
  return another === undefined ? only : undefined;
}

/** Sets the entry word ahead of the module's first ORG, or else ahead of its first word. */
function installationFix(line: Code, location: number, label: string, flow: ControlFlow): Fix[] {
  const lines = flow.moduleOf(line)?.lines ?? [];
  const origin = lines.find(({ statement, caller }) => !caller && statement.signature?.mnemonic === 'ORG');
  const first = origin ?? lines.find(({ length }) => length > 0);
  const before = first && writtenLine(first);
  if (
    !before ||
    before.caller ||
    before.file !== writtenLine(line).file ||
    !before.scope.symbol(label.toUpperCase())
  )
    return [];
  const added = [
    `ORG     ${hex(location, 2)}`,
    `DFC     ${label}`,
    ...(origin ? [] : [`ORG     ${hex(before.address, 3)}`]),
  ];
  const text = added.map((each) => `        ${each}\n`).join('');
  return [
    {
      title: `Put ${label} in the entry word ${hex(location, 2)}`,
      text,
      line: before.statement.line,
      start: 0,
      end: 0,
    },
  ];
}

export function emptyEntryWarnings(flow: ControlFlow): Diagnostic[] {
  const isSet = wordsThatMayBeSet(flow);
  const unserved = flow.ownCode.flatMap((line) => {
    const isRex = line.instruction.operation === Operation.CallExecutive;
    const level = isRex ? Level.unimplemented : levelEnabledBy(line);
    if (level === undefined || entryWordsOf(level).some((location) => isSet[location])) return [];
    return { line, level, lead: `This ${isRex ? 'traps to' : 'enables'} ${levelText(level)}` };
  });
  const label = new Set(unserved.map(({ level }) => level)).size === 1 ? uninstalledHandler(flow) : undefined;
  const shown = label && shortened(label);
  return unserved.map(({ line, level, lead }, place) => {
    const location = handlerLocation(level, 0);
    const word = hex(location, 2);
    const outcome = "so the processor would go to #0000. Put your handler's address there, with";
    if (isPartyLine(level)) {
      const cause = `but the entry word of every device, ${word} plus its address, is zero`;
      return warningAt(
        line,
        'emptyEntry',
        `${lead}, ${cause}, ${outcome} ORG ${word}+DEVICE and DFC ${shown ?? 'HANDLER'}.`,
      );
    }
    const fixes = label === undefined || place > 0 ? [] : installationFix(line, location, label, flow);
    return warningAt(
      line,
      'emptyEntry',
      `${lead}, but its entry word ${word} is zero, ${outcome} ${installationText(location, shown)}.`,
      fixes,
    );
  });
}
