// The table of what each level, and each task of an executive, has cost. Its shares add up to all of the time.
import { durationText } from '../../core/isa/numbers';
import type { LevelStatistics } from '../../core/analysis/trace/level-statistics';
import { laneName, PROGRAM_LANE } from '../../core/analysis/trace/spans';
import type { InterruptsPicture } from '../../debugger/views/protocol';
import { button, make, setText } from '../shared/dom';

/** The columns' heads, each with its explanation. */
const LEVEL_HEADS = {
  Level: undefined,
  Entries: 'Interrupts taken, and below them the times that SIA made the level active',
  Lost: 'Requests that came while the last was still pending',
  'Worst latency': "The longest time from a request to the handler's first instruction",
  'Mean latency': undefined,
  'Processor time': 'The share of the time in which this was the highest active level',
};
const TASK_HEADS = {
  Task: undefined,
  Runs: 'Times that it started, or went on after a wait. Going on after an interrupt is not counted',
  Missed: 'Periods that began while it was still at work',
  'Worst latency': "The longest time from the end of a wait to the task's next instruction",
  'Mean latency': undefined,
  'Processor time': 'The share of the time in which the task ran',
};

/** The time beneath all levels and tasks has only a share. */
interface Figures extends Partial<LevelStatistics> {
  readonly name: string;
  readonly share: number;
  readonly activations?: number;
}

type GoToWorst = (worst: Pick<LevelStatistics, 'worstAt' | 'worstLatency'>) => void;

function shareText(share: number): string {
  return `${share > 0 && share < 1e-5 ? '< 0.001' : (100 * share).toFixed(3)} %`;
}

const countText = (count?: number) => count?.toLocaleString('en') ?? '';

function headRow(heads: Record<string, string | undefined>, name?: string): HTMLElement {
  const cells = Object.entries(heads).map(([head, title]) => make('th', { scope: 'col', title }, head));
  return make('tr', { class: name }, ...cells);
}

class Row {
  private readonly count = make('div');
  private readonly activations = make('div', { class: 'hint' });
  private readonly lost = make('td');
  private readonly name = make('th', { scope: 'row' });
  private readonly mean = make('td');
  private readonly share = make('span');
  private readonly bar = make('span');
  private readonly worst;
  private figures?: Figures;
  readonly element;

  constructor(goToWorst: GoToWorst) {
    this.worst = button({ class: 'link', title: 'Go to that moment' }, () => {
      const { worstAt = 0, worstLatency = 0 } = this.figures ?? {};
      goToWorst({ worstAt, worstLatency });
    });
    this.element = make(
      'tr',
      {},
      this.name,
      make('td', {}, this.count, this.activations),
      this.lost,
      make('td', {}, this.worst),
      this.mean,
      make('td', {}, this.share, make('span', { class: 'meter' }, this.bar)),
    );
  }

  show(figures: Figures): void {
    const { name, count, activations = 0, lost, worstLatency = 0, meanLatency = 0, share } = figures;
    this.figures = figures;
    this.worst.hidden = worstLatency === 0;
    setText(this.name, name);
    setText(this.count, count === 0 && activations > 0 ? '' : countText(count));
    setText(this.activations, activations > 0 ? `${countText(activations)} SIA` : '');
    setText(this.lost, countText(lost));
    setText(this.worst, durationText(worstLatency));
    setText(this.mean, worstLatency === 0 ? '' : durationText(meanLatency));
    setText(this.share, shareText(share));
    this.bar.style.width = `${100 * share}%`;
  }
}

/** Rows under one row of heads. They are reused, so that a link keeps the focus while the figures change. */
class RowGroup {
  private readonly rows: Row[] = [];
  readonly element;

  constructor(
    heads: HTMLElement,
    private readonly goToWorst: GoToWorst,
  ) {
    this.element = make('tbody', {}, heads);
  }

  show(shown: readonly Figures[]): void {
    this.element.hidden = shown.length === 0;
    for (const { element } of this.rows.splice(shown.length)) element.remove();
    shown.forEach((figures, place) => {
      const row = (this.rows[place] ??= new Row(this.goToWorst));
      if (!row.element.parentElement) this.element.append(row.element);
      row.show(figures);
    });
  }
}

export class StatisticsTable {
  private readonly levels;
  private readonly tasks;
  readonly period = make('span', { class: 'hint' });
  readonly element;

  constructor(goToWorst: GoToWorst) {
    this.levels = new RowGroup(headRow(LEVEL_HEADS), goToWorst);
    this.tasks = new RowGroup(headRow(TASK_HEADS, 'task-heads'), goToWorst);
    const attributes = { class: 'statistics', 'aria-label': 'Statistics' };
    this.element = make('table', attributes, this.levels.element, this.tasks.element);
  }

  show({ levels, tasks, counted: { from, to } }: InterruptsPicture): void {
    const used = levels
      .filter(({ count, activations, share }) => count + activations + share > 0)
      .map((level) => ({ ...level, name: laneName(level.level) }));
    const taken = [...used, ...tasks].reduce((sum, { share }) => sum + share, 0);
    const share = to > from ? Math.max(0, 1 - taken) : 0;
    const hasTasks = tasks.length > 0;
    this.levels.show(hasTasks ? used : [...used, { name: laneName(PROGRAM_LANE), share }]);
    this.tasks.show(hasTasks ? [...tasks, { name: 'No task', share }] : []);
    setText(this.period, `From ${from === 0 ? 'the start' : durationText(from)} to ${durationText(to)}`);
  }
}
