// The values shown beside the source while the machine is stopped.
import { type AssembledLine, assembliesOf } from '../core/assembler/program';
import { Mode } from '../core/isa/instructions';
import { hex, signed } from '../core/isa/numbers';
import { slotValue } from '../core/isa/slots';
import type { InlineValue, InlineValuesArguments } from './custom-messages';
import type { Debuggee } from './debuggee';
import { filesAt, firstEditedLine } from './source-edits';
import type { Thread } from './thread';

/** Lines above the current one whose registers and words are shown. */
const LOOK_BACK = 8;
const MOST_WORDS = 4;
/** A larger magnitude is more likely a bit pattern than a count. */
const LARGEST_DECIMAL = 9999;

/** One reading only, since the editor may be narrow. The debugger's hover gives the others. */
const brief = (word: number): string =>
  Math.abs(signed(word)) <= LARGEST_DECIMAL ? `${signed(word)}` : hex(word);

/** The registers and the named data that an instruction uses, with their values. */
function operandsOf({ address, instruction }: AssembledLine, debuggee: Debuggee): string[] {
  if (!instruction) return [];
  const { program, names, computer } = debuggee;
  const { words } = computer.memory;
  const { registers } = computer.processor;
  const word = words[address] ?? 0;
  const used = [...instruction.fields, ...instruction.operands].flatMap((slot) =>
    slot.kind === 'register' || (slot.kind === 'index' && slotValue(slot, word) !== 0)
      ? slotValue(slot, word)
      : [],
  );
  const values = used.map((register) => `R${register}=${brief(registers.get(register))}`);
  const index = word & 7;
  const target = ((words[address + 1] ?? 0) + (index === 0 ? 0 : registers.get(index))) & 0xffff;
  const label =
    instruction.mode === Mode.Memory && !program.originOf(target)?.instruction && names.labelOf(target);
  return label ? [...values, `${label}=${brief(words[target] ?? 0)}`] : values;
}

/** What data holds, where that is no longer what the source says. */
function changedData(
  { address, length, words: assembled, instruction }: AssembledLine,
  { computer }: Debuggee,
): string | undefined {
  const words = [...computer.memory.words.subarray(address, address + length)];
  if (instruction || words.every((word, at) => word === (assembled[at] ?? 0))) return undefined;
  return `now ${words.slice(0, MOST_WORDS).map(brief).join(', ')}${length > MOST_WORDS ? ', …' : ''}`;
}

/** `cause` is the line that is shown above the thread's own as the cause of the stop. */
export function inlineValues(
  { path, first, last, current }: Omit<InlineValuesArguments, 'frameId'>,
  thread: Thread,
  cause?: AssembledLine,
): InlineValue[] {
  const { debuggee } = thread;
  const lines = cause ? [...thread.lines, cause] : thread.lines;
  const files = filesAt(debuggee.program, path);
  const paths = files.map((file) => file.path);
  const lastUnedited = files[0] ? firstEditedLine(files[0]) - 1 : -1;
  const assembled = assembliesOf(debuggee.program, paths);
  const here = lines.find(({ file, statement }) => paths.includes(file) && statement.line === current);
  const values: InlineValue[] = [];
  const seen = new Set<string>();
  for (let line = Math.min(last, lastUnedited, assembled.length); line >= Math.max(first, 0); line--) {
    const all = assembled[line] ?? [];
    // A macro's body has been assembled once for each call.
    const own = all.length === 1 ? all[0] : all.find(({ caller }) => caller && caller === here?.caller);
    if (!own) continue;
    // Registers are the processor's, so they say nothing of an outer frame.
    const isNear = here !== undefined && line <= current && line >= current - LOOK_BACK;
    const fresh = (isNear ? operandsOf(own, debuggee) : []).filter(
      (value) => !seen.has(value) && seen.add(value),
    );
    const text = [changedData(own, debuggee), fresh.join(' ')].filter(Boolean).join('  ');
    if (text !== '') values.push({ line, text });
  }
  return values;
}
