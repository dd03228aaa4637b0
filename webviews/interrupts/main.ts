// The interrupt view: latches, timeline and statistics.
import { Page, START_DEBUGGING } from '../shared/page';
import { make, toolButton } from '../shared/dom';
import { ask, runCommand } from '../shared/host';
import { LatchBoard } from './latches';
import { StatisticsTable } from './statistics';
import { Timeline } from './timeline';
import './interrupts.css';

const LEGEND = {
  disabled: 'Disabled request',
  waiting: 'Waiting',
  service: 'In service',
  running: 'Task running',
  preempted: 'Interrupted',
  transfer: 'DMP',
};

const page = new Page();
const goTo = (time: number) => void page.attempt(ask('goTo', { time }));
const latches = new LatchBoard();
const timeline = new Timeline(page.refresh, goTo);
const statistics = new StatisticsTable(({ worstAt, worstLatency }) => {
  const width = Math.max(worstLatency, 20_000);
  timeline.chart.lookAt({ from: worstAt - 1.5 * width, to: worstAt + 1.5 * width });
  goTo(worstAt);
});
const legend = Object.entries(LEGEND).map(([kind, name]) => make('li', { class: kind }, name));
const cut = make(
  'p',
  { class: 'hint' },
  'The timeline no longer holds the earliest events. The statistics still count them.',
);

page.show({
  tools: [
    ...timeline.chart.tools,
    toolButton('export', 'Export for Perfetto…', () => {
      runCommand('exportTrace');
    }),
  ],
  content: make(
    'main',
    {},
    make('section', {}, latches.element),
    make(
      'section',
      {},
      make(
        'div',
        { class: 'heading' },
        make('h2', {}, 'Timeline'),
        make('ul', { 'aria-label': 'Legend' }, ...legend),
      ),
      timeline.chart.element,
      timeline.caption,
      cut,
    ),
    make(
      'section',
      {},
      make('div', { class: 'heading' }, make('h2', {}, 'Statistics'), statistics.period),
      statistics.element,
    ),
  ),
  isPerProcessor: true,
  outlivesRun: true,
  withoutMachine: {
    icon: 'pulse',
    title: 'No program has run yet',
    text: 'Run or debug a program to see its latches, a timeline of its interrupts and DMP transfers, and the latency of each level.',
    actions: [START_DEBUGGING],
  },
  reset() {
    timeline.reset();
  },
  async update() {
    const picture = await ask('interrupts', { processor: page.processor, ...timeline.chart.wish });
    latches.show(picture.levels);
    timeline.show(picture);
    statistics.show(picture);
    for (const item of legend) item.hidden = item.className === 'running' && picture.tasks.length === 0;
    cut.hidden = !picture.isCut;
    return picture;
  },
});
