// Improves the finished code by the machine's own forms: compute and branch, loads and stores of a file of registers,
// and the short branch.
import { instructionNamed } from '../../isa/instructions';
import type { Item, Mark, Step } from './machine-code';

/** Each has a form that ends in B, which also branches if its result is not zero. */
const TESTING = new Set(['ADR', 'SUR', 'ABR', 'SBR', 'ETR', 'ORR', 'XOR', 'ZBR', 'XBR', 'TTR', 'TRR']);
const CONSTANT_LOADS = new Set(['LDI', 'LBR', 'GMR', 'ZRR']);
const FILE_FORMS: Readonly<Partial<Record<string, string>>> = { LDM: 'LFM', STM: 'SFM' };
const HOP_REACH = 15;

const isStep = (item: Item | undefined): item is Step => item !== undefined && !('mark' in item);

/** Assembly of the user's own has no length that is known here. */
export const lengthOf = ({ mnemonic, table = [], lines, check }: Step): number =>
  check ? 0 : lines ? HOP_REACH + 1 : (instructionNamed(mnemonic)?.length ?? 1) + table.length;

function withoutIdleSteps(items: readonly Item[]): Item[] {
  const kept: Item[] = [];
  /** The marks that the end of the code so far has, as it is read backward. */
  let marks = new Set<Mark>();
  for (const item of items.toReversed()) {
    if ('mark' in item) {
      marks.add(item.mark);
    } else {
      const { mnemonic, fields = [], targets: [target] = [] } = item;
      if (mnemonic === 'TRR' ? fields[0] === fields[1] : mnemonic === 'BRU' && target && marks.has(target))
        continue;
      marks = new Set();
    }
    kept.push(item);
  }
  return kept.reverse();
}

/** Statement numbers stay, for the reader and for INLINE. */
function withoutUnusedMarks(items: readonly Item[]): Item[] {
  const used = new Set(items.flatMap((item) => (isStep(item) ? (item.targets ?? item.table ?? []) : [])));
  return items.filter((item) => isStep(item) || item.mark.label !== undefined || used.has(item.mark));
}

/** The items of a READ or WRITE load the same counts again and again. A debugger may jump to any statement. */
function withoutRepeatedConstants(items: readonly Item[]): Item[] {
  const held = new Map<number, string>();
  let statement: unknown;
  return items.filter((item) => {
    if (!isStep(item) || item.origin.range !== statement) held.clear();
    if (!isStep(item)) return true;
    const { mnemonic, fields = [], operand, defines = [], origin } = item;
    const key = CONSTANT_LOADS.has(mnemonic)
      ? `${mnemonic} ${fields[1]} ${operand?.label} ${operand?.offset}`
      : undefined;
    statement = origin.range;
    if (key !== undefined && held.get(Number(fields[0])) === key) return false;
    for (const register of defines) held.delete(register);
    if (key !== undefined) held.set(Number(fields[0]), key);
    return true;
  });
}

/** `next` goes on where `step` leaves off, in the registers and in memory. */
function continues(step: Step, next: Item | undefined, distance: number): boolean {
  if (!isStep(next) || next.mnemonic !== step.mnemonic || next.origin.range !== step.origin.range)
    return false;
  const [own, other] = [step.operand, next.operand];
  const isSameBase =
    own?.label === other?.label && own?.index === other?.index && !own?.isIndirect && !other?.isIndirect;
  return (
    isSameBase &&
    other?.offset === (own?.offset ?? NaN) + distance &&
    next.fields?.[0] === Number(step.fields?.[0]) + distance
  );
}

/** One instruction that does the work of several from here on, and how many. */
function combinedAt(items: readonly Item[], at: number): [Step, number] | undefined {
  const [step, next] = [items[at], items[at + 1]];
  if (!isStep(step) || !isStep(next)) return undefined;
  const register = Number(step.fields?.[0]);
  const testsResult = next.mnemonic === 'TRRB' && next.fields?.every((field) => field === register);
  if (TESTING.has(step.mnemonic) && testsResult && next.origin.range === step.origin.range)
    return [{ ...step, mnemonic: `${step.mnemonic}B`, targets: next.targets }, 2];
  // A file runs up to R7 or R15. Its address is worked out once, so the index must not be loaded before the last word.
  const [mnemonic, count] = [FILE_FORMS[step.mnemonic], 8 - (register % 8)];
  if (mnemonic === undefined || count === 1) return undefined;
  const index = step.operand?.index ?? -1;
  if (mnemonic === 'LFM' && index >= register && index < register + count - 1) return undefined;
  for (let distance = 1; distance < count; distance++)
    if (!continues(step, items[at + distance], distance)) return undefined;
  return [{ ...step, mnemonic }, count];
}

function withCombinedSteps(items: readonly Item[]): Item[] {
  const combined: Item[] = [];
  for (let at = 0; at < items.length;) {
    const [item = items[at], count = 1] = combinedAt(items, at) ?? [];
    if (item) combined.push(item);
    at += count;
  }
  return combined;
}

function withHops(items: readonly Item[]): Item[] {
  /** Counted back from the end, so that each distance is final by the time that it is needed. */
  const places = new Map<Mark | undefined, number>();
  let place = 0;
  const shortened = items.toReversed().map((item) => {
    if ('mark' in item) {
      places.set(item.mark, place);
      return item;
    }
    const isNear =
      item.mnemonic === 'BRU' && place + 1 - (places.get(item.targets?.[0]) ?? -Infinity) <= HOP_REACH;
    const step = isNear ? { ...item, mnemonic: 'HOP' } : item;
    place += lengthOf(step);
    return step;
  });
  return shortened.reverse();
}

const STAGES = [withoutIdleSteps, withoutUnusedMarks, withoutRepeatedConstants, withCombinedSteps, withHops];

export const improve = (items: readonly Item[]): readonly Item[] =>
  STAGES.reduce((code, stage) => stage(code), items);
