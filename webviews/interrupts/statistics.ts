// The table of what each level, and each task of an executive, has cost.
import { durationText } from '../../core/isa/numbers';
import type { LevelStatistics } from '../../core/trace/level-statistics';
import { laneName, taskLane } from '../../core/trace/spans';
import type { InterruptsPicture } from '../../debugger/views/protocol';
import { button, make, setText } from '../shared/dom';

const HEADS = ['Level', 'Entries', 'Lost', 'Worst latency', 'Mean latency', 'Processor time'];

function shareText(share: number): string {
  return `${share > 0 && share < 1e-5 ? '< 0.001' : (100 * share).toFixed(3)} %`;
}

class Row {
  private readonly count = make('td');
  private readonly lost = make('td', {
    title: 'Requests, or periods, that came while the last was still pending',
  });
  private readonly name = make('th', { scope: 'row' });
  private readonly mean = make('td');
  private readonly share = make('span');
  private readonly bar = make('span');
  private readonly worst;
  private picture?: LevelStatistics;
  readonly element;

  constructor(goToWorst: (picture: LevelStatistics) => void) {
    this.worst = button({ class: 'link', title: 'Go to that entry' }, () => {
      if (this.picture) goToWorst(this.picture);
    });
    this.element = make(
      'tr',
      {},
      this.name,
      this.count,
      this.lost,
      make('td', {}, this.worst),
      this.mean,
      make('td', {}, this.share, make('span', { class: 'meter' }, this.bar)),
    );
  }

  show(name: string, picture: LevelStatistics): void {
    const { count, lost, worstLatency, meanLatency, share } = picture;
    this.picture = picture;
    this.element.hidden = count === 0 && share === 0;
    this.worst.hidden = count === 0;
    setText(this.name, name);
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

  constructor(private readonly goToWorst: (picture: LevelStatistics) => void) {}

  show({ levels, tasks }: InterruptsPicture): void {
    const shown = [
      ...levels.map((level) => [laneName(level.level), level] as const),
      ...tasks.map((task, place) => [laneName(taskLane(place), task.name), task] as const),
    ];
    for (const { element } of this.rows.splice(shown.length)) element.remove();
    shown.forEach(([name, picture], place) => {
      const row = (this.rows[place] ??= new Row(this.goToWorst));
      if (!row.element.parentElement) this.body.append(row.element);
      row.show(name, picture);
    });
    this.none.hidden = this.rows.some(({ element }) => !element.hidden);
  }
}
