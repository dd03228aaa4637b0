// A field laid over the grid's current cell.
import { hex } from '../../core/isa/numbers';
import { make, onKeys } from '../shared/dom';
import type { Grid } from './grid';

/** `store` resolves to false if the text is refused, and then the field stays for another try. */
export function editCell(grid: Grid, store: (text: string) => Promise<boolean>): void {
  const { cell, cursor } = grid;
  const shown = cell?.textContent;
  if (!cell || !shown) return;
  const field = make('input', {
    class: 'editor',
    spellcheck: false,
    'aria-label': `New ${cursor.reading} value at ${hex(cursor.address)}`,
  });
  const [box, origin] = [cell.getBoundingClientRect(), grid.body.getBoundingClientRect()];
  const width = Math.max(box.width, 130);
  field.value = shown;
  Object.assign(field.style, {
    top: `${box.top - origin.top}px`,
    left: `${Math.min(box.left - origin.left, origin.width - width)}px`,
    width: `${width}px`,
  });
  const finish = async () => {
    // A reading may hold less than its word, so storing it unchanged could change the word.
    if (field.value !== shown && !(await store(field.value))) return;
    grid.element.focus();
    grid.moveTo(cursor.address + ({ float: 2, double: 3 }[cursor.reading as string] ?? 1));
  };
  onKeys(field, {
    Enter: () => void finish(),
    Escape: () => {
      grid.element.focus();
    },
  });
  field.addEventListener('blur', () => {
    field.remove();
  });
  grid.body.append(field);
  field.focus();
  field.select();
}
