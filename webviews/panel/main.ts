// The control panel (chapter VI).
import { Page, START_DEBUGGING } from '../shared/page';
import './panel.css';
import { hex } from '../../core/isa/numbers';
import type { PanelButton } from '../../core/machine/control-panel';
import type { AnswerTo, PanelGesture } from '../../debugger/views/protocol';
import { button, icon, make, setText } from '../shared/dom';
import { ask, runCommand } from '../shared/host';
import { captioned, inDigits, Lamp, momentary, showToggle, SwitchBank, toggle } from './controls';
import { procedures } from './procedures';
import { REGISTER_NAMES } from './registers';

const BUTTONS: Readonly<Record<PanelButton, readonly [name: string, purpose: string]>> = {
  masterClear: ['Master Clear', 'Halt, and clear PR, the interrupts and the devices'],
  fill: ['Fill', 'Put the bootstrap in memory, for the device on the data switches'],
  singleCycle: ['Single Cycle', 'Execute one instruction'],
  enter: ['Enter', 'Store the data switches in memory at PR'],
  stepP: ['Step P', 'Add one to PR, and fetch the word there'],
  display: ['Display', 'Fetch the word at PR'],
  enterR: ['Enter R', 'Store the data switches in the selected register'],
  consoleInterrupt: ['Console Interrupt', 'Request level #E'],
};

const NO_BREAK_SPACE = '\u00a0';

const page = new Page();
const operate = (gesture: PanelGesture) =>
  void page.attempt(ask('operate', { processor: page.processor, gesture }));

const stateLamps = { power: new Lamp('Power'), run: new Lamp('Run'), parity: new Lamp('Parity error') };
const dataLamps = Array.from({ length: 16 }, (_, bit) => new Lamp(`Data ${bit}`));
const lampWord = make('output', { 'aria-label': 'Data lamps', 'aria-live': 'off' });
const dataSwitches = new SwitchBank('Data switch', 16, (mask) => {
  operate({ flip: 'data', mask });
});
const dataWord = make('input', { 'aria-label': 'Data switches in hexadecimal', spellcheck: false });
const selectSwitches = new SwitchBank('Register select', 6, (mask) => {
  operate({ flip: 'select', mask });
});
const selection = make(
  'select',
  { 'aria-label': 'Selected register' },
  ...Array.from({ length: 0x40 }, (_, number) => {
    const name = REGISTER_NAMES.get(number);
    return make('option', { hidden: name ? undefined : '' }, `${hex(number, 2)} ${name ?? 'Nothing'}`);
  }),
);
const runSwitch = toggle('Run', 'paddle run', () => {
  operate({ flip: 'run' });
});
const lock = toggle('Panel Lock', 'key', () => {
  operate({ flip: 'lock' });
});
const advice = make('p', { class: 'hint', role: 'status' });
const next = make('span', { class: 'next' });

let isTyping = false;
dataWord.addEventListener('input', () => (isTyping = true));
dataWord.addEventListener('focus', () => {
  dataWord.select();
});
dataWord.addEventListener('change', () => {
  const digits = /^\s*(?:#|0x)?([\da-f]{1,4})\s*$/i.exec(dataWord.value)?.[1];
  isTyping = false;
  if (digits === undefined) page.complain('The data switches take up to four hexadecimal digits.');
  else operate({ set: 'data', value: parseInt(digits, 16) });
});
dataWord.addEventListener('blur', () => {
  isTyping = false;
  page.refresh();
});
selection.addEventListener('change', () => {
  operate({ set: 'select', value: selection.selectedIndex });
});

function adviceFor({ lamps, locked, runSwitch: isUp, status }: AnswerTo<'panel'>): string {
  if (!lamps.power) return 'The power has failed.';
  if (locked) return 'Locked: only the data switches and Console Interrupt answer.';
  if (!lamps.run)
    return isUp
      ? 'Halted. To start again, lower the switch to Halt and raise it.'
      : 'Halted. The lamps show the selected register.';
  return `${status.state === 'running' ? 'Running' : 'Paused by the debugger, but still in run mode'}. Lower the switch to Halt to work the panel.`;
}

function faceplate(): HTMLElement {
  const row = (name: string, ...parts: HTMLElement[]) => make('div', { class: `row ${name}` }, ...parts);
  const pressed = Object.entries(BUTTONS).map(([press, [name, purpose]]) =>
    captioned(
      momentary(name, purpose, () => {
        operate({ press: press as PanelButton });
      }),
      name.replace(/ (?=.$)/, NO_BREAK_SPACE),
    ),
  );
  const lamps = inDigits(dataLamps.map(({ element }, bit) => captioned(element, `${bit}`)));
  return make(
    'div',
    { class: 'faceplate' },
    row(
      'top',
      make('h1', {}, 'MODCOMP ', make('b', {}, 'III')),
      captioned(stateLamps.power.element, 'Power on'),
      captioned(stateLamps.run.element, 'Run'),
      captioned(stateLamps.parity.element, 'Parity error'),
    ),
    row(
      'word',
      make('div', { class: 'bank', role: 'group', 'aria-label': 'Data indicators' }, ...lamps),
      lampWord,
    ),
    row('word', dataSwitches.element, dataWord),
    row(
      'bottom',
      make('div', { class: 'select' }, captioned(selectSwitches.element, 'Register select'), selection),
      make(
        'div',
        { class: 'operation' },
        captioned(runSwitch, 'Run', 'Halt'),
        ...pressed,
        captioned(lock, 'Panel lock'),
      ),
    ),
  );
}

stateLamps.parity.element.classList.add('alarm');
page.show({
  tools: [
    button(
      { class: 'tool' },
      () => {
        runCommand('mount');
      },
      icon('archive'),
      'Mount…',
    ),
    next,
  ],
  content: make('main', {}, make('div', { class: 'console' }, faceplate(), advice, procedures())),
  isPerProcessor: true,
  withoutMachine: {
    icon: 'circuit-board',
    title: 'The machine is off',
    text: 'Power on an empty machine to toggle in a program or boot one with Fill. Or debug a program, and watch it here.',
    actions: [['Power On', 'powerOn'], START_DEBUGGING],
  },
  async update() {
    const picture = await ask('panel', { processor: page.processor });
    const { lamps, data, select } = picture;
    for (const name of ['power', 'run', 'parity'] as const) stateLamps[name].show(lamps[name]);
    dataLamps.forEach((lamp, bit) => {
      lamp.show((lamps.data & (0x8000 >> bit)) !== 0);
    });
    setText(lampWord, hex(lamps.data));
    dataSwitches.show(data);
    if (!isTyping && dataWord.value !== hex(data)) dataWord.value = hex(data);
    selectSwitches.show(select);
    if (selection.selectedIndex !== select) selection.selectedIndex = select;
    showToggle(runSwitch, picture.runSwitch);
    showToggle(lock, picture.locked);
    setText(advice, adviceFor(picture));
    setText(next, `PR ${picture.next}`);
    next.title = `PR ${picture.next}`;
    return picture;
  },
});
