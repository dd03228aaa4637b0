// All of memory as a grid that holds only the rows in sight, with a cell cursor.
import { MEMORY_WORDS } from '../../core/isa/numbers';
import { type MemoryPicture, type Reading, READINGS } from '../../debugger/views/protocol';
import { clamp, make, onKeys, setAttributes } from '../shared/dom';
import { cellId, headRow, ROW_HEIGHT, WordRow } from './word-row';

/** Rows kept beyond each edge, so that scrolling seldom shows a gap. */
const SPARE_ROWS = 16;

export class Grid {
  cursor: { address: number; reading: Reading } = { address: 0, reading: 'hex' };
  readonly body = make('div', { class: 'words', role: 'rowgroup' });
  readonly element = make(
    'main',
    { role: 'grid', tabindex: 0, 'aria-label': 'Memory' },
    headRow(),
    this.body,
  );
  private readonly rows = new Map<number, WordRow>();
  private size = MEMORY_WORDS;

  constructor(refresh: () => void, edit: () => void) {
    const { element } = this;
    const down = (rows: number) => {
      this.moveTo(this.cursor.address + rows);
    };
    const across = (step: number) => {
      const shown = READINGS.filter((reading) =>
        element.querySelector(`.head .${reading}`)?.checkVisibility(),
      );
      this.moveTo(this.cursor.address, shown[shown.indexOf(this.cursor.reading) + step]);
    };
    this.setSize(MEMORY_WORDS);
    element.addEventListener('scroll', refresh);
    new ResizeObserver(refresh).observe(element);
    onKeys(element, {
      ArrowUp: () => {
        down(-1);
      },
      ArrowDown: () => {
        down(1);
      },
      PageUp: () => {
        down(-this.rowsInSight);
      },
      PageDown: () => {
        down(this.rowsInSight);
      },
      Home: () => {
        down(-MEMORY_WORDS);
      },
      End: () => {
        down(MEMORY_WORDS);
      },
      ArrowLeft: () => {
        across(-1);
      },
      ArrowRight: () => {
        across(1);
      },
      Enter: edit,
      F2: edit,
    });
    this.body.addEventListener('click', ({ target, detail }) => {
      const row = (target as HTMLElement).closest<HTMLElement>('[data-address]');
      const reading = READINGS.find((name) => name === (target as HTMLElement).dataset.reading);
      if (row) this.moveTo(Number(row.dataset.address), reading);
      if (reading && detail === 2) edit();
    });
  }

  get wanted(): { first: number; count: number } {
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    return { first, count: this.rowsInSight + 2 * SPARE_ROWS };
  }

  get cell(): HTMLElement | null {
    return document.getElementById(cellId(this.cursor.address, this.cursor.reading));
  }

  show({ pr, size, words }: MemoryPicture, { first, count }: Grid['wanted']): void {
    const { rows } = this;
    const end = Math.min(first + count, size);
    const byAddress = new Map(words.map((word) => [word.address, word]));
    this.setSize(size);
    for (const [address, row] of rows) {
      if (address >= first && address < end) continue;
      row.element.remove();
      rows.delete(address);
    }
    // From the last, so that each new row can go before the next and a screen reader finds them in order.
    for (let address = end - 1; address >= first; address--) {
      const row = rows.get(address) ?? new WordRow(address);
      if (!rows.has(address)) this.body.insertBefore(row.element, rows.get(address + 1)?.element ?? null);
      rows.set(address, row);
      row.show(byAddress.get(address), address === pr);
    }
    this.markCursor();
  }

  /** Puts the cursor on a word, and that word near the top. */
  reveal(address: number): void {
    this.element.scrollTop = (address - 2) * ROW_HEIGHT;
    this.moveTo(address);
  }

  moveTo(wanted: number, reading = this.cursor.reading): void {
    const { element } = this;
    const address = clamp(wanted, 0, this.size - 1);
    this.cursor = { address, reading };
    // The head covers one row.
    element.scrollTop = clamp(
      element.scrollTop,
      (address + 2) * ROW_HEIGHT - element.clientHeight,
      address * ROW_HEIGHT,
    );
    this.markCursor();
    this.cell?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  private get rowsInSight(): number {
    return Math.max(1, Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1);
  }

  private setSize(size: number): void {
    this.size = size;
    this.body.style.height = `${size * ROW_HEIGHT}px`;
    setAttributes(this.element, { 'aria-rowcount': size + 1 });
  }

  private markCursor(): void {
    const { address, reading } = this.cursor;
    for (const row of this.rows.values()) row.select(row.address === address ? reading : undefined);
    setAttributes(this.element, { 'aria-activedescendant': this.cell?.id });
  }
}
