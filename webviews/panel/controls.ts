// The panel's parts: lamps, switches that stay, and switches that spring back.
import { button, make, onKeys, setAttributes } from '../shared/dom';

export class Lamp {
  readonly element = make('span', { class: 'lamp', role: 'img' });

  constructor(private readonly name: string) {}

  show(isLit: boolean): void {
    setAttributes(this.element, {
      'data-lit': isLit,
      'aria-label': `${this.name} lamp ${isLit ? 'on' : 'off'}`,
    });
  }
}

export function toggle(name: string, kind: string, flip: () => void): HTMLButtonElement {
  const attributes = { class: kind, role: 'switch', 'aria-checked': false, 'aria-label': name };
  return button(attributes, flip, make('span', { class: 'handle' }));
}

export function showToggle(element: HTMLElement, isOn: boolean): void {
  setAttributes(element, { 'aria-checked': isOn });
}

export function momentary(name: string, purpose: string, press: () => void): HTMLButtonElement {
  const attributes = { class: 'paddle momentary', 'aria-label': name, title: purpose };
  return button(attributes, press, make('span', { class: 'handle' }));
}

export function captioned(control: HTMLElement, above: string, below = ''): HTMLElement {
  const caption = (text: string) => make('span', { class: 'caption', 'aria-hidden': true }, text);
  return make('div', { class: 'control' }, caption(above), control, ...(below ? [caption(below)] : []));
}

/** Puts bits in groups of four from the right, so that each group is one hexadecimal digit. */
export function inDigits(bits: readonly HTMLElement[]): HTMLElement[] {
  const digits: HTMLElement[] = [];
  for (let end = bits.length; end > 0; end -= 4)
    digits.unshift(make('div', { class: 'digit' }, ...bits.slice(Math.max(0, end - 4), end)));
  return digits;
}

/** A row of switches that makes a number, with the most significant on the left. It is one tab stop. */
export class SwitchBank {
  readonly element: HTMLElement;
  private readonly switches: HTMLElement[];

  constructor(name: string, count: number, flip: (mask: number) => void) {
    this.switches = Array.from({ length: count }, (_, bit) =>
      toggle(`${name} ${bit}`, 'paddle', () => {
        flip(1 << (count - 1 - bit));
      }),
    );
    this.element = make(
      'div',
      { class: 'bank', role: 'group', 'aria-label': name },
      ...inDigits(this.switches),
    );
    this.switches.forEach((each, bit) => {
      each.tabIndex = bit === 0 ? 0 : -1;
      each.addEventListener('focus', () => {
        for (const other of this.switches) other.tabIndex = other === each ? 0 : -1;
      });
      onKeys(each, {
        ArrowLeft: () => this.switches.at(bit - 1)?.focus(),
        ArrowRight: () => this.switches[(bit + 1) % count]?.focus(),
      });
    });
  }

  show(value: number): void {
    this.switches.forEach((each, bit) => {
      showToggle(each, ((value >> (this.switches.length - 1 - bit)) & 1) === 1);
    });
  }
}
