// One word of memory as a row of the grid.
import { hex } from '../../core/isa/numbers';
import { type Reading, READINGS, type WordPicture } from '../../debugger/views/protocol';
import { make, setAttributes, setText } from '../shared/dom';

export const ROW_HEIGHT = 22;

const READING_HEADS: Readonly<Record<Reading, string>> = {
  hex: 'Hex',
  unsigned: 'Decimal',
  signed: 'Signed',
  text: 'Text',
  float: 'Float',
  double: 'Double',
};

export const cellId = (address: number, reading: Reading): string => `${reading}-${address}`;

function rowOf(role: string, [address, label, meaning]: string[], reading: (name: Reading) => string) {
  const cell = (name: string, text = '') => make('div', { class: name, role }, text);
  const cells = {
    address: cell('address', address),
    label: cell('label', label),
    meaning: cell('meaning', meaning),
    readings: READINGS.map((name) => ({ name, element: cell(`reading ${name}`, reading(name)) })),
  };
  const readings = cells.readings.map(({ element }) => element);
  return {
    cells,
    element: make('div', { role: 'row' }, cells.address, cells.label, cells.meaning, ...readings),
  };
}

export function headRow(): HTMLElement {
  const { element } = rowOf('columnheader', ['Address', 'Label', 'Use'], (name) => READING_HEADS[name]);
  setAttributes(element, { class: 'head', 'aria-rowindex': 1 });
  return element;
}

export class WordRow {
  private readonly parts = rowOf('gridcell', [], () => '');
  readonly element = this.parts.element;

  constructor(readonly address: number) {
    const { cells } = this.parts;
    this.element.style.top = `${address * ROW_HEIGHT}px`;
    setAttributes(this.element, { 'aria-rowindex': address + 2, 'data-address': address });
    cells.address.setAttribute('role', 'rowheader');
    setText(cells.address, hex(address));
    for (const { name, element } of cells.readings)
      setAttributes(element, { id: cellId(address, name), 'data-reading': name });
  }

  /** Without a picture, there is no memory at this address. */
  show(word: WordPicture | undefined, isAtPr: boolean): void {
    const { cells } = this.parts;
    const { classList } = this.element;
    const meaning = word ? (word.meaning ?? '') : 'No memory';
    const note = word?.hasBadParity ? 'Bad parity' : word?.before && `Was ${word.before}`;
    classList.toggle('at-pr', isAtPr);
    classList.toggle('changed', word?.before !== undefined);
    classList.toggle('bad-parity', word?.hasBadParity === true);
    classList.toggle('zero', word?.unsigned === '0');
    classList.toggle('looks-float', word?.looksFloat === true);
    setText(cells.label, word?.label ?? '');
    setText(cells.meaning, meaning);
    setAttributes(cells.address, { title: isAtPr ? 'PR is here' : undefined });
    setAttributes(cells.label, { title: word?.label });
    setAttributes(cells.meaning, { title: meaning || undefined });
    for (const { name, element } of cells.readings) {
      setText(element, word?.[name] ?? '');
      setAttributes(element, { title: note });
    }
  }

  select(reading: Reading | undefined): void {
    this.element.classList.toggle('selected', reading !== undefined);
    for (const { name, element } of this.parts.cells.readings)
      setAttributes(element, { 'aria-selected': name === reading });
  }
}
