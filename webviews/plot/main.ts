// The plotter's paper.
import { type EmptyState, Page, START_DEBUGGING } from '../shared/page';
import './plot.css';
import { make, setText, toolButton } from '../shared/dom';
import { ask, runCommand } from '../shared/host';
import { Sheet } from './sheet';

const BLANK: EmptyState = {
  icon: 'edit',
  title: 'The paper is blank',
  text: 'The plot appears here as soon as the program lowers the pen of device 8.',
};
const NOT_FITTED: EmptyState = {
  icon: 'plug',
  title: 'This machine has no plotter',
  text: 'Attach a file to “plotter” in launch.json, or fit one without a file:',
  setting: '"machine": { "devices": ["plotter"] }',
};

const page = new Page();
const sheet = new Sheet();
const size = make('span', { class: 'hint size' });
let revision: string | undefined;
let isBlank = true;

page.show({
  tools: [
    ...sheet.tools,
    toolButton('save', 'Save as SVG…', () => {
      runCommand('savePlot');
    }),
    size,
  ],
  content: sheet.element,
  outlivesRun: true,
  withoutMachine: {
    ...BLANK,
    text: 'Run or debug a program that uses the plotter, and watch it draw.',
    actions: [START_DEBUGGING],
  },
  reset() {
    revision = undefined;
    sheet.fit();
  },
  async update() {
    const paper = await ask('plot', { revision });
    revision = paper.revision;
    if (paper.content !== undefined) isBlank = paper.content === '';
    if (paper.content) {
      sheet.show(paper.content);
      setText(size, `${sheet.description}${paper.isCut ? '; the earliest strokes are no longer held' : ''}`);
    }
    return { status: paper.status, empty: !paper.isFitted ? NOT_FITTED : isBlank ? BLANK : undefined };
  },
});
