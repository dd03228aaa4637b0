// Every level's three latches, as a board of lamps.
import { LEVEL_COUNT } from '../../core/isa/assignments';
import { shortNumber } from '../../core/isa/numbers';
import { LATCHES } from '../../core/machine/interrupts';
import { laneName } from '../../core/analysis/trace/spans';
import type { LevelPicture } from '../../debugger/views/protocol';
import { make, setAttributes } from '../shared/dom';

/** The board is in two halves, so that a narrow view can put one under the other. */
const HALF = LEVEL_COUNT / 2;

export class LatchBoard {
  private readonly heads = Array.from({ length: LEVEL_COUNT }, (_, level) =>
    make('th', { scope: 'col', title: laneName(level) }, shortNumber(level)),
  );
  private readonly rows = LATCHES.map((latch) => ({
    latch,
    lamps: this.heads.map(() => make('span', { role: 'img' })),
  }));

  readonly element = make('div', { class: 'board' }, this.halfFrom(0), this.halfFrom(HALF));

  show(levels: readonly LevelPicture[]): void {
    for (const picture of levels) {
      const { level, isFitted } = picture;
      this.heads[level]?.classList.toggle('absent', !isFitted);
      for (const { latch, lamps } of this.rows) {
        const state = !isFitted ? 'not fitted' : picture[latch] ? 'set' : 'reset';
        const label = `${laneName(level)}: ${latch} ${state}`;
        const lamp = lamps[level];
        if (lamp) setAttributes(lamp, { 'data-state': state, 'aria-label': label, title: label });
      }
    }
  }

  private halfFrom(first: number): HTMLElement {
    const end = first + HALF;
    return make(
      'table',
      {
        class: 'latches',
        'aria-label': `Latches of levels ${shortNumber(first)} to ${shortNumber(end - 1)}`,
      },
      make('tr', {}, make('th', { scope: 'row' }, 'Level'), ...this.heads.slice(first, end)),
      ...this.rows.map(({ latch, lamps }) =>
        make(
          'tr',
          { class: latch },
          make('th', { scope: 'row' }, latch),
          ...lamps.slice(first, end).map((lamp) => make('td', {}, lamp)),
        ),
      ),
    );
  }
}
