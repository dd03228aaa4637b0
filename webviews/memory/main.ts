// The memory view: each word with its name and readings.
import { Page, START_DEBUGGING } from '../shared/page';
import './memory.css';
import { make, onKeys, toolButton } from '../shared/dom';
import { ask } from '../shared/host';
import { editCell } from './cell-editor';
import { Grid } from './grid';

const page = new Page();
const grid: Grid = new Grid(page.refresh, () => {
  const place = { processor: page.processor, ...grid.cursor };
  editCell(grid, (text) => page.attempt(ask('store', { ...place, text })));
});
const labels = make('datalist', { id: 'labels' });
const destination = make('input', {
  class: 'destination',
  list: 'labels',
  placeholder: 'Go to label or address',
  'aria-label': 'Go to',
  spellcheck: false,
});
let isNew = true;

function goTo(text: string): void {
  const arrive = ({ address }: { address: number }) => {
    grid.reveal(address);
    grid.element.focus();
  };
  void page.attempt(ask('locate', { processor: page.processor, text }).then(arrive));
}

onKeys(destination, {
  Enter: () => {
    goTo(destination.value);
  },
});
onKeys(grid.element, {
  g: () => {
    destination.select();
  },
});
destination.addEventListener('input', (event) => {
  // Picking from the list is not typing.
  if (!(event instanceof InputEvent) || event.inputType === 'insertReplacementText') goTo(destination.value);
});

page.show({
  tools: [
    make('span', {}, destination, labels),
    toolButton('debug-stackframe', 'Go to PR', () => {
      goTo('PR');
    }),
  ],
  content: grid.element,
  isPerProcessor: true,
  withoutMachine: {
    icon: 'symbol-array',
    title: 'No machine is running',
    text: 'Debug a program to read and edit its memory word by word, with its labels.',
    actions: [START_DEBUGGING, ['Power On an Empty Machine', 'powerOn']],
  },
  reset() {
    isNew = true;
  },
  async update() {
    const { processor } = page;
    const { wanted } = grid;
    const picture = await ask('memory', { processor, ...wanted });
    grid.show(picture, wanted);
    if (isNew) {
      isNew = false;
      const answer = await ask('labels', { processor });
      const isSameProgram = answer.labels.join() === Array.from(labels.options, ({ value }) => value).join();
      labels.replaceChildren(...answer.labels.map((value) => make('option', { value })));
      // A hidden grid cannot scroll.
      grid.element.hidden = false;
      grid.reveal(isSameProgram ? grid.cursor.address : picture.pr);
    }
    return picture;
  },
});
