// Every level's three latches, as a board of lamps.
import { LEVEL_COUNT } from '../../core/isa/assignments';
import { hexDigits } from '../../core/isa/numbers';
import { LATCHES } from '../../core/machine/interrupts';
import { laneName } from '../../core/trace/spans';
import type { LevelPicture } from '../../debugger/views/protocol';
import { make, setAttributes } from '../shared/dom';

const LEVELS = Array.from({ length: LEVEL_COUNT }, (_, level) => level);

export class LatchBoard {
  private readonly heads = LEVELS.map((level) =>
    make('th', { scope: 'col', title: laneName(level) }, hexDigits(level, 1)),
  );
  private readonly rows = LATCHES.map((latch) => ({
    latch,
    lamps: LEVELS.map(() => make('span', { role: 'img' })),
  }));

  readonly element = make(
    'table',
    { class: 'latches', 'aria-label': 'Latches' },
    make('tr', {}, make('th', { scope: 'row' }, 'Level'), ...this.heads),
    ...this.rows.map(({ latch, lamps }) =>
      make(
        'tr',
        { class: latch },
        make('th', { scope: 'row' }, latch),
        ...lamps.map((lamp) => make('td', {}, lamp)),
      ),
    ),
  );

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
}
