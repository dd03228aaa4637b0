// One processor's WebAssembly memory. It holds the words of core and the registers themselves, so the interpreter and
// translated code work on the same bytes, and also the tables by which the translator steers that code.
import { MEMORY_WORDS } from '../../isa/numbers';
import { PROTECT_UNIT } from '../processor-options';
import { ENGINE } from './engine';

const PAGE_BYTES = 0x10000;
const PAGES = 9;

export const MOST_REGIONS = 4096;
const MOST_PATHS = 4096;

/** Where each part begins, in bytes. */
export enum At {
  Words = 0,
  Marks = 0x20000,
  Entries = 0x30000,
  Registers = 0x70000,
  Cells = 0x70040,
  Floors = 0x70080,
  OpenCalls = 0x70100,
  Trusted = 0x71000,
  PathCounts = 0x80000,
  CountedPaths = 0x84000,
}

/** What the translator and translated code pass to each other. */
export enum Cell {
  /** The instructions and the nanoseconds that are left of the run. */
  Count,
  Time,
  /** The address of the instruction that ran last. */
  Last,
  /** The overflow latch is the sign bit of this word. */
  Overflow,
  /** The length of `countedPaths`. */
  CountedPaths,
  /** Where the last entry of `openCalls` lies, and the furthest that it may, in bytes. */
  LastOpenCall,
  OpenCallLimit,
}

function allocate(): { readonly buffer: ArrayBuffer } | undefined {
  try {
    return ENGINE && new ENGINE.Memory({ initial: PAGES, maximum: PAGES });
  } catch (error) {
    // Each one reserves gigabytes of address space, which a process may be denied.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export class LinearMemory {
  /** Absent on a host that cannot give one. The arrays are then ordinary ones, and nothing is translated. */
  readonly memory = allocate();
  private readonly buffer = this.memory?.buffer ?? new ArrayBuffer(PAGES * PAGE_BYTES);
  readonly words = new Uint16Array(this.buffer, At.Words, MEMORY_WORDS);
  readonly marks = new Uint8Array(this.buffer, At.Marks, MEMORY_WORDS);
  readonly registers = new Uint16Array(this.buffer, At.Registers, 16);
  readonly cells = new Int32Array(this.buffer, At.Cells, 16);
  /** For each address at which a region can be entered: its number from 1, and in the upper half the block there. */
  readonly entries = new Int32Array(this.buffer, At.Entries, MEMORY_WORDS);
  /** For each region: 1 if it has been compared with memory and the breakpoints since they could last change. */
  readonly trusted = new Uint8Array(this.buffer, At.Trusted, MOST_REGIONS);
  /** For each protect unit: the lowest address that its code may write or branch to. */
  readonly floors = new Int32Array(this.buffer, At.Floors, MEMORY_WORDS / PROTECT_UNIT);
  /** The calls that the observer has yet to be told of. */
  readonly openCalls = new Int32Array(this.buffer, At.OpenCalls, 256);
  /** How often the region that is running has taken each of its paths, and a list of those that it has taken. */
  readonly pathCounts = new Int32Array(this.buffer, At.PathCounts, MOST_PATHS);
  readonly countedPaths = new Int32Array(this.buffer, At.CountedPaths, MOST_PATHS);
}
