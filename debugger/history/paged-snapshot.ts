// A snapshot whose memory is cut into pages, so that it shares with an earlier one those that are the same.
import { MEMORY_WORDS } from '../../core/isa/numbers';
import type { Machine, Snapshot } from '../../core/system/machine';

const PAGE_BYTES = 4096;
const PAGES = (2 * MEMORY_WORDS) / PAGE_BYTES;
const NO_WORDS = new Uint16Array();

export interface PagedSnapshot {
  readonly rest: Snapshot;
  /** Those of each processor in turn. */
  readonly pages: readonly Uint8Array[];
}

export function takePaged(machine: Machine, earlier?: PagedSnapshot): PagedSnapshot {
  const pages: Uint8Array[] = [];
  for (const { memory } of machine.computers) {
    for (let page = 0; page < PAGES; page++) {
      const live = new Uint8Array(memory.words.buffer, page * PAGE_BYTES, PAGE_BYTES);
      const old = earlier?.pages[pages.length];
      pages.push(old && Buffer.compare(old, live) === 0 ? old : live.slice());
    }
  }
  return { rest: machine.snapshot(NO_WORDS), pages };
}

export function restorePaged(machine: Machine, { rest, pages }: PagedSnapshot): void {
  const computers = rest.computers.map((state, processor) => {
    const bytes = new Uint8Array(PAGES * PAGE_BYTES);
    for (let page = 0; page < PAGES; page++)
      bytes.set(pages[processor * PAGES + page] ?? [], page * PAGE_BYTES);
    return { ...state, memory: { ...state.memory, words: new Uint16Array(bytes.buffer) } };
  });
  machine.restore({ ...rest, computers });
}
