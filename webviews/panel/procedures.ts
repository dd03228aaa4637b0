// A reminder of the operating procedures (pages 6-4 and 6-5).
import { make } from '../shared/dom';

const PROCEDURES = {
  'Set a register': 'Select it, put the value on the data switches, and press Enter R. PR is number #11.',
  'Store words': 'Set PR to the first address. For each word: data switches, Enter, then Step P.',
  'Read words': 'Set PR, select #17, and press Display. Step P shows the next word.',
  'Start a program': 'Set PR, press Display, and raise the switch to Run.',
  'Single cycle':
    'Select #17 and press Display. Each Single Cycle executes one instruction, with no interrupts.',
  Boot: 'Mount a medium and put its device on the data switches: 1 or 2 a disc, 4 magnetic tape, 5 cards, #A paper tape. Press Master Clear, then Fill, and raise Run.',
};

export function procedures(): HTMLElement {
  const entries = Object.entries(PROCEDURES).flatMap(([name, steps]) => [
    make('dt', {}, name),
    make('dd', {}, steps),
  ]);
  return make(
    'details',
    { open: '' },
    make('summary', {}, 'Procedures, each starting with the switch at Halt'),
    make('dl', {}, ...entries),
  );
}
