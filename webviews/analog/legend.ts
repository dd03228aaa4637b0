// The list of channels, each with its voltage and a box that shows or hides it.
import type { Signal } from '../../core/analysis/trace/signals';
import { make, setText } from '../shared/dom';

const COLOURS = [
  '--vscode-charts-blue',
  '--amber',
  '--vscode-charts-green',
  '--vscode-charts-purple',
  '--vscode-charts-red',
  '--vscode-foreground',
];

export const colourVariable = (place: number): string => COLOURS[place % COLOURS.length] ?? '';

function voltsText(volts: number | undefined): string {
  if (volts === undefined) return '';
  return volts !== 0 && Math.abs(volts) < 0.1 ? `${(volts * 1000).toFixed(3)} mV` : `${volts.toFixed(3)} V`;
}

export class Legend {
  readonly element = make('div', { class: 'legend', role: 'group', 'aria-label': 'Channels' });
  /** What the user has said of each channel, by name. */
  readonly choices: Record<string, boolean> = {};
  private entries: { box: HTMLInputElement; value: HTMLElement }[] = [];

  constructor(private readonly onChoice: () => void) {}

  build(signals: readonly Signal[]): void {
    this.entries = [];
    this.element.replaceChildren(
      ...signals.map(({ name, isOutput }, place) => {
        const entry = { box: make('input', { type: 'checkbox' }), value: make('span', { class: 'volts' }) };
        const swatch = make('span', { class: isOutput ? 'swatch' : 'swatch dashed' });
        const label = make('label', {}, entry.box, swatch, name, entry.value);
        label.style.setProperty('--colour', `var(${colourVariable(place)})`);
        entry.box.addEventListener('change', () => {
          this.choices[name] = entry.box.checked;
          this.onChoice();
        });
        this.entries.push(entry);
        return label;
      }),
    );
  }

  /** With each channel's voltage at a time, or without one at present. */
  show(signals: readonly Signal[], time?: number): void {
    signals.forEach(({ name, trace, present }, place) => {
      const entry = this.entries[place];
      if (!entry) return;
      const volts =
        time === undefined ? present : trace?.volts[trace.times.findLastIndex((each) => each <= time)];
      entry.box.checked = this.choices[name] ?? trace !== undefined;
      setText(entry.value, voltsText(volts));
    });
  }
}
