// Warnings that come from knowing the machine: the source assembles, but is unlikely to do what was meant.
import { isPartyLine, levelText } from '../isa/assignments';
import { registerGroupOf, writesFirstRegister } from '../isa/behaviour';
import { hex } from '../isa/numbers';
import { Operation, optionOf } from '../isa/operation';
import { slotValue } from '../isa/slots';
import type { Configuration } from '../system/configuration';
import { flowWarnings } from './flow/flow-warnings';
import { LOAD_ADDRESS } from './linker';
import { type AssembledLine, type Diagnostic, type Module, type Program, expansionOf } from './program';
import { diagnosticAt, withoutRepeats } from './reporter';
import { unwrap } from './scope';
import { headOf, type Problem } from './syntax';
import { namesWrittenIn } from './written-names';

export const WARNINGS = {
  registerGroup: 'An odd register where a pair is needed, or a triple that is not R4, R8 or R12.',
  resultInR0: 'A result sent to R0, which drops it.',
  fallsIntoData: 'Code that runs on into data.',
  runsOffEnd:
    "Code that runs off its module's end, or a main program that runs on into a routine or handler.",
  emptyEntry: 'An interrupt level that is enabled while its entry word is zero.',
  unendedLevel: 'An interrupt handler that does not end its level.',
  noStack: 'A call to the library while R1 points at no stack.',
  stackOverrun: 'A stack that is too small for the calls that use it.',
  dedicatedMemory: 'Code in the dedicated locations #20 to #FF.',
  overlap: 'Words assembled twice.',
  missingOption: 'An instruction that the configured machine lacks.',
  partyLineRequest: 'SIR on level #C or #D.',
  unusedLabel: 'A label that nothing uses.',
  afterEnd: 'Statements after END.',
  foreignHabit: 'A valid line that seems written for another assembler.',
  objectLink: 'Objects that link, but with a name or start address in doubt, or a library out of order.',
  unknownName: 'A misspelt or undefined name. Hidden or not, it fails a build.',
  indexRegister: 'An index register other than R1 to R7. Hidden or not, it fails a build.',
  hopReach: 'A HOP that cannot reach its target. Hidden or not, it fails a build.',
} as const;

export type WarningCode = keyof typeof WARNINGS;

/** Looks at one instruction, given its first word. */
type Check = (
  line: Code,
  word: number,
  program: Program,
  machine: Configuration,
) => Problem | string | undefined;
type Code = AssembledLine & { readonly instruction: NonNullable<AssembledLine['instruction']> };

/** For the checks of instructions, and again for unused labels. A line counts at each repetition. */
const MOST_WARNINGS = 50_000;
const FIRST_DEDICATED = 0x20;
/** These are useful for their side effect alone. */
const MAY_DROP = [
  Operation.TakeOverflow,
  Operation.InputData,
  Operation.Call,
  Operation.LoadFile,
  Operation.Mask,
];

const CHECKS: Partial<Record<WarningCode, Check>> = {
  registerGroup({ instruction, statement }, word) {
    for (const { slot, start, end, expression } of statement.arguments) {
      const size = slot.kind === 'register' ? registerGroupOf(instruction, slot) : 1;
      const register = slotValue(slot, word);
      if (size === 1 || (size === 2 ? register % 2 === 0 : register % 4 === 0 && register > 0)) continue;
      const text = `R${size === 2 ? register - 1 || 2 : register - (register % 4) || 4}`;
      const isLiteral = expression?.kind === 'number' || /^R\d+$/i.test(statement.text.slice(start, end));
      const needs =
        size === 2 ? 'a pair, which starts at an even register' : 'a triple, which starts at R4, R8 or R12';
      const fixes = isLiteral ? [{ title: `Change to ${text}`, text, start, end }] : [];
      return { start, end, message: `${instruction.mnemonic} needs ${needs}, not R${register}.`, fixes };
    }
    return undefined;
  },

  resultInR0({ instruction, statement }, word) {
    const first = statement.arguments[0];
    const isDropped = (word & 0xf0) === 0 && writesFirstRegister(instruction) && instruction.branches === 0;
    if (!first || !isDropped || MAY_DROP.includes(instruction.operation)) return undefined;
    return {
      start: first.start,
      end: first.end,
      message: 'R0 is the switches, so this result is lost. Use R1 to R15.',
    };
  },

  dedicatedMemory({ address, length }, _, program) {
    const isInside = (at: number) => at >= FIRST_DEDICATED && at < LOAD_ADDRESS;
    // Once for each stretch of code.
    const follows = isInside(address - 1) && program.originOf(address - 1)?.instruction;
    if (!(isInside(address) || isInside(address + length - 1)) || follows) return undefined;
    return `This code lies in dedicated memory, which interrupts and the DMP use. Start it at ${hex(LOAD_ADDRESS)} or above.`;
  },

  missingOption({ instruction }, _, __, machine) {
    const option = optionOf(instruction.operation);
    if (option && !machine[option])
      return `${instruction.mnemonic} traps to level 4 on this machine, which lacks ${option}.`;
    if (instruction.mnemonic === 'SPR' && !machine.systemProtect)
      return 'SPR does nothing on this machine, which lacks systemProtect.';
    return undefined;
  },

  partyLineRequest({ instruction }, word) {
    if (instruction.operation !== Operation.SetRequest || !isPartyLine(word & 31)) return undefined;
    return `Only a device should request ${levelText(word & 31)}: with none asking, it enters through the word for device 0.`;
  },
};

/** A macro call that puts its own address in a table, as one that declares a task does. */
function isRegistered(call: AssembledLine): boolean {
  return expansionOf(call).some(
    ({ statement, words }) => statement.signature?.mnemonic === 'DFC' && words.includes(call.address),
  );
}

/** A label counts as used wherever its name is written, even in lines that are not assembled. */
function unusedLabels(module: Module, program: Program, most: number): Diagnostic[] {
  const isUsed = (key: string) => module.exports.has(key) || namesWrittenIn(module).has(key);
  // An included file or a common block defines names for others, who need not use them all.
  const unused = module.lines.filter(
    ({ caller, statement: { label } }) => label && !caller && !isUsed(label.key),
  );
  return unused.slice(0, most).flatMap((line) => {
    const { label, text } = line.statement;
    if (!label || line.isCommon || line.address === program.start) return [];
    if (line.scope.symbol(label.key)?.kind !== 'label' || isRegistered(line)) return [];
    const { start, end } = label;
    const last = text.charAt(end) === ':' ? end + 1 : end;
    const fixes = [{ title: `Remove ${label.text}`, text: ' '.repeat(last - start), start, end: last }];
    return diagnosticAt(
      line,
      { start, end, message: `Nothing uses the label ${label.text}.`, fixes },
      'warning',
      'unusedLabel',
    );
  });
}

/** Where a problem is a macro's argument, it moves to the call. */
function placed(line: AssembledLine, found: Problem | string, code: string): Diagnostic {
  if (typeof found === 'string')
    return diagnosticAt(line, { ...headOf(line.statement), message: found }, 'warning', code);
  const expression = line.statement.arguments.find(({ start }) => start === found.start)?.expression;
  const given = expression && unwrap({ expression, line });
  if (!given || given.line === line) return diagnosticAt(line, found, 'warning', code);
  return diagnosticAt(
    given.line,
    { start: given.expression.start, end: given.expression.end, message: found.message },
    'warning',
    code,
  );
}

function instructionWarnings(program: Program, machine: Configuration): Diagnostic[] {
  const checks = Object.entries(CHECKS).map(([code, check]) => ({ code, check }));
  const found: Diagnostic[] = [];
  for (const line of program.lines) {
    const word = line.words[0];
    if (found.length >= MOST_WARNINGS) break;
    if (word === undefined || !line.instruction) continue;
    for (const { code, check } of checks) {
      const problem = check(line as Code, word, program, machine);
      if (problem !== undefined) found.push(placed(line, problem, code));
    }
  }
  return found;
}

const labelWarnings = (program: Program): Diagnostic[] =>
  program.modules.flatMap((module) => unusedLabels(module, program, MOST_WARNINGS / program.modules.length));

/** Those that need no knowledge of control flow, and so hold for a module that is assembled by itself. */
export const lineWarnings = (program: Program, machine: Configuration): Diagnostic[] =>
  withoutRepeats([...instructionWarnings(program, machine), ...labelWarnings(program)]);

/** These come in addition to the program's own diagnostics. */
export function machineWarnings(program: Program, machine: Configuration): Diagnostic[] {
  // With lines missing, labels only seem unused.
  if (!program.modules.every(({ isWhole }) => isWhole)) return [];
  return withoutRepeats([
    ...instructionWarnings(program, machine),
    ...flowWarnings(program),
    ...labelWarnings(program),
  ]);
}
