// Answers the views from what a run left behind, once its adapter has gone.
import { perfettoText } from '../../core/analysis/trace/perfetto';
import { channelOf } from '../../core/analysis/trace/signals';
import type { DescribedSpan } from '../../core/analysis/trace/spans';
import { signalsOf, timelineOf } from '../../debugger/views/charts';
import type {
  AnswerTo,
  ArgumentsOf,
  LastRun,
  ViewRequest,
  ViewRequests,
} from '../../debugger/views/protocol';

function answersOf({ interrupts, printers, plot, analog }: LastRun): Partial<ViewRequests> {
  return {
    interrupts({ processor, ...wish }) {
      const whole = interrupts[processor];
      if (!whole) throw new Error(`The machine had no processor ${processor + 1}.`);
      return {
        ...whole,
        ...timelineOf<DescribedSpan>(wish, whole.extent, (visit) => {
          whole.spans.forEach(visit);
        }),
      };
    },
    trace: () => ({ text: perfettoText(interrupts.map(({ spans }) => spans)) }),
    printer: ({ drive }) => printers[drive],
    plot: () => plot,
    analog(wish) {
      const channels = analog.signals.flatMap(({ name, isOutput, trace }) =>
        trace ? channelOf(name, isOutput, trace) : [],
      );
      return { ...analog, ...signalsOf(wish, analog.extent, channels) };
    },
  };
}

export function answerFromLastRun<Name extends ViewRequest>(
  last: LastRun,
  request: Name,
  args: ArgumentsOf<Name>,
): AnswerTo<Name> {
  const answer = answersOf(last)[request] as ((given: unknown) => object) | undefined;
  if (!answer)
    throw new Error(
      'This run has ended. To move through a run or change it, stop it in the debugger before its end.',
    );
  return { ...answer(args), status: last.status } as AnswerTo<Name>;
}
