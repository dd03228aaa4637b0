// Most calls return before anyone looks at the call stack, and telling the observer of one costs more than a short
// routine does. So translated code lists its calls in linear memory, and strikes off each that returns in the ordinary
// way. Those still open are told, in order, before the observer hears of anything else and when the code stops.
import { At, Cell, type LinearMemory } from './linear-memory';
import { ADDRESS, cell, SECOND, setCell } from './variables';
import { block, br, type Code, i32, when } from './wasm';

/** An observer's promise that a call, and then its return, leave it as it was. */
export interface CallPairing {
  /** How many calls may be open that it has not been told of. */
  readonly spareDepth: number;
  /** The call returns by a computed branch to an address from `returnAddress` to this one. 0 if it must be told. */
  lastReturnOf(site: number, returnAddress: number, target: number): number;
  /** Whether the indexed or indirect branch at `site` counts as a return when it leads to such an address. */
  mayReturn(site: number): boolean;
}

/** The 32-bit fields of an entry. The first entry stays blank, so that an empty list matches no return. */
enum Field {
  Site,
  Target,
  ReturnAddress,
  ReturnCount,
}
const FIELDS = 4;
const ENTRY_BYTES = 4 * FIELDS;

const fieldAt = (field: Field): number => At.OpenCalls + 4 * field;

/** Lists a call if it leads to `target` and there is room, and otherwise runs `tell`. */
export function listCall(site: number, target: number, first: number, last: number, tell: Code): Code {
  const list = [
    i32.store(fieldAt(Field.Site), SECOND, site),
    i32.store(fieldAt(Field.Target), SECOND, target),
    i32.store(fieldAt(Field.ReturnAddress), SECOND, first),
    i32.store(fieldAt(Field.ReturnCount), SECOND, last - first + 1),
    setCell(Cell.LastOpenCall, SECOND),
  ];
  return block('listed', [
    SECOND.set(i32.add(cell(Cell.LastOpenCall), ENTRY_BYTES)),
    when(i32.and(i32.eq(ADDRESS, target), i32.leS(SECOND, cell(Cell.OpenCallLimit))), [list, br('listed')]),
    tell,
  ]);
}

/** Strikes off the last call if the branch to ADDRESS returns from it, and otherwise runs `tell`. */
export function strikeCall(tell: Code): Code {
  const offset = i32.sub(ADDRESS, i32.load(fieldAt(Field.ReturnAddress), SECOND));
  const strike = setCell(Cell.LastOpenCall, i32.sub(SECOND, ENTRY_BYTES));
  return block('struck', [
    SECOND.set(cell(Cell.LastOpenCall)),
    when(i32.ltU(offset, i32.load(fieldAt(Field.ReturnCount), SECOND)), [strike, br('struck')]),
    tell,
  ]);
}

export function allowOpenCalls({ cells, openCalls }: LinearMemory, depth: number): void {
  cells[Cell.OpenCallLimit] = ENTRY_BYTES * Math.min(depth, openCalls.length / FIELDS - 1);
}

/** Empties the list, outermost first. */
export function tellOpenCalls(
  { cells, openCalls }: LinearMemory,
  observer: { called(site: number, returnAddress: number, target: number): void },
): void {
  const last = (cells[Cell.LastOpenCall] ?? 0) >> 2;
  cells[Cell.LastOpenCall] = 0;
  for (let at = FIELDS; at <= last; at += FIELDS) {
    const returnAddress = openCalls[at + Field.ReturnAddress] ?? 0;
    observer.called(openCalls[at + Field.Site] ?? 0, returnAddress, openCalls[at + Field.Target] ?? 0);
  }
}
