// The table of what each level has cost.
import { durationText } from '../../core/isa/numbers';
import { laneName } from '../../core/trace/spans';
import type { LevelPicture } from '../../debugger/views/protocol';
import { button, make, setText } from '../shared/dom';

const HEADS = ['Level', 'Entries', 'Lost', 'Worst latency', 'Mean latency', 'Processor time'];

function shareText(share: number): string {
  return `${share > 0 && share < 1e-5 ? '< 0.001' : (100 * share).toFixed(3)} %`;
}

class Row {
  private readonly count = make('td');
  private readonly lost = make('td', { title: 'Requests that came while the last was still pending' });
  private readonly mean = make('td');
  private readonly share = make('span');
  private readonly bar = make('span');
  private readonly worst;
  private picture?: LevelPicture;
  readonly element;

  constructor(level: number, goToWorst: (picture: LevelPicture) => void) {
    this.worst = button({ class: 'link', title: 'Go to that entry' }, () => {
      if (this.picture) goToWorst(this.picture);
    });
    this.element = make(
      'tr',
      {},
      make('th', { scope: 'row' }, laneName(level)),
      this.count,
      this.lost,
      make('td', {}, this.worst),
      this.mean,
      make('td', {}, this.share, make('span', { class: 'meter' }, this.bar)),
    );
  }

  show(picture: LevelPicture): void {
    const { count, lost, worstLatency, meanLatency, share } = picture;
    this.picture = picture;
    this.element.hidden = count === 0 && share === 0;
    this.worst.hidden = count === 0;
    setText(this.count, count.toLocaleString('en'));
    setText(this.lost, lost.toLocaleString('en'));
    setText(this.worst, durationText(worstLatency));
    setText(this.mean, count === 0 ? '' : durationText(meanLatency));
    setText(this.share, shareText(share));
    this.bar.style.width = `${100 * share}%`;
  }
}

export class StatisticsTable {
  private readonly rows: Row[] = [];
  private readonly body = make('tbody');
  private readonly none = make(
    'tr',
    {},
    make('td', { colspan: HEADS.length, class: 'none' }, 'No level has been entered yet.'),
  );

  readonly element = make(
    'table',
    { class: 'statistics', 'aria-label': 'Statistics' },
    make('thead', {}, make('tr', {}, ...HEADS.map((head) => make('th', { scope: 'col' }, head)))),
    this.body,
    make('tfoot', {}, this.none),
  );

  constructor(private readonly goToWorst: (picture: LevelPicture) => void) {}

  show(levels: readonly LevelPicture[]): void {
    for (const picture of levels) {
      const row = (this.rows[picture.level] ??= new Row(picture.level, this.goToWorst));
      if (!row.element.parentElement) this.body.append(row.element);
      row.show(picture);
    }
    this.none.hidden = this.rows.some(({ element }) => !element.hidden);
  }
}
