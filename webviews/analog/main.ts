// The analog inputs and outputs, in volts over simulated time.
import UPlot from 'uplot';
import { type EmptyState, Page, START_DEBUGGING } from '../shared/page';
import { durationText } from '../../core/isa/numbers';
import type { Signal } from '../../core/analysis/trace/signals';
import type { AnalogPicture } from '../../debugger/views/protocol';
import { make, onKeys, setText } from '../shared/dom';
import { ask } from '../shared/host';
import { colourOf } from '../shared/theme';
import { TimeChart } from '../shared/time-chart';
import { colourVariable, Legend } from './legend';
import './analog.css';

const QUIET: EmptyState = {
  icon: 'graph-line',
  title: 'No analog signal yet',
  text: 'A channel appears here when the stimulus file gives it a voltage, or the program sets an analog output.',
};
const NOT_FITTED: EmptyState = {
  icon: 'plug',
  title: 'This machine has no analog equipment',
  text: 'Attach a file to “stimulus” in launch.json, or fit the equipment without one:',
  setting: '"machine": { "devices": ["analog", "interface"] }',
};

const page = new Page();
const chart = new TimeChart({ label: 'Analog channels', firstWish: 'whole', refresh: page.refresh });
const legend = new Legend(page.refresh);
const moment = make('p', { class: 'hint' });
let signals: readonly Signal[] = [];
let pointedAt: number | undefined;

function showValues(): void {
  legend.show(signals, pointedAt);
  setText(moment, pointedAt === undefined ? 'At present' : `At ${durationText(pointedAt)}`);
}

function build(): void {
  legend.build(signals);
  chart.build({
    series: [
      {},
      ...signals.map(({ isOutput }, place) => ({
        stroke: () => colourOf(colourVariable(place)),
        width: 2,
        dash: isOutput ? undefined : [6 * UPlot.pxRatio, 3 * UPlot.pxRatio],
        paths: UPlot.paths.stepped?.({ align: 1 }),
        spanGaps: true,
        points: { show: false },
      })),
    ],
    yAxis: { size: 64, values: (_plot, ticks) => ticks.map((volts) => `${volts} V`) },
  });
}

/** uPlot wants one list of times for all series. */
function tableOf({ window }: AnalogPicture): UPlot.AlignedData {
  const frame: UPlot.AlignedData = [[window.from, window.to]];
  return UPlot.join([
    frame,
    ...signals.map(({ trace }): UPlot.AlignedData => [[...(trace?.times ?? [])], [...(trace?.volts ?? [])]]),
  ]);
}

chart.element.addEventListener('pointermove', (at) => {
  pointedAt = Math.max(0, chart.timeAt(at));
  showValues();
});
chart.element.addEventListener('pointerleave', () => {
  pointedAt = undefined;
  showValues();
});
onKeys(chart.element, {
  ArrowLeft: () => {
    chart.pan(-0.1);
  },
  ArrowRight: () => {
    chart.pan(0.1);
  },
});

page.show({
  tools: chart.tools,
  content: make('main', {}, chart.element, make('footer', {}, moment, legend.element)),
  outlivesRun: true,
  withoutMachine: {
    ...QUIET,
    text: 'Run or debug a program with a stimulus file or analog outputs, and see their voltages over simulated time.',
    actions: [START_DEBUGGING],
  },
  reset() {
    chart.reset();
  },
  async update() {
    const picture = await ask('analog', { ...chart.wish, choices: legend.choices });
    const names = (each: readonly Signal[]) => each.map(({ name }) => name).join();
    const isSame = names(signals) === names(picture.signals);
    ({ signals } = picture);
    if (!isSame) build();
    chart.show(picture, tableOf(picture));
    showValues();
    return {
      status: picture.status,
      empty: !picture.isFitted ? NOT_FITTED : signals.length === 0 ? QUIET : undefined,
    };
  },
});
