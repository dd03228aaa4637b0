// Connects the views to a debug session: it records the run, and answers their requests.
import { Event } from '@vscode/debugadapter';
import { describedSpans, perfettoText } from '../../core/analysis/trace/perfetto';
import { Trace, type TraceState } from '../../core/analysis/trace/trace';
import { UserError } from '../../host/user-error';
import type { AddOn, AddOnContext } from '../add-on';
import type { Handlers } from '../dispatcher';
import { Drives } from './drives';
import { edit } from './edits';
import { interruptsPicture, lastInterrupts } from './interrupts';
import { MemoryView } from './memory';
import { OutputViews } from './outputs';
import { Pacer } from './pacer';
import { actionOf, panelPicture } from './panel';
import {
  type AnswerTo,
  type ArgumentsOf,
  CHANGED_EVENT,
  LAST_RUN_EVENT,
  type LastRun,
  type OfProcessor,
  type Status,
  TRAVELLING,
  VIEW_REQUEST,
  type ViewRequests,
} from './protocol';

/** The analog chart of a run that has ended keeps this much detail, for this many channels. */
const LAST_ANALOG = { pixels: 4000, channels: 32 };

interface State {
  readonly traces: readonly TraceState[];
  readonly outputs: readonly number[];
}

export class Views implements AddOn<State> {
  readonly requests: Handlers;
  private readonly processors;
  private readonly outputs;
  private readonly drives;
  private readonly pacer;

  constructor(private readonly context: AddOnContext) {
    const { target } = context;
    this.processors = target.threads.map((debuggee) => ({
      debuggee,
      trace: new Trace(debuggee.computer, target.machine.events, debuggee.names).withTasksOf(debuggee.info),
      memory: new MemoryView(debuggee),
    }));
    this.outputs = new OutputViews(target);
    this.drives = new Drives(target);
    this.pacer = new Pacer(() => {
      context.send(new Event(CHANGED_EVENT));
    });
    target.machine.computers[0].monitors.add({
      applied: (input) => {
        target.media.drives.applied(input);
        if (!context.isRunning) this.stopped();
      },
    });
    const answers = Object.entries(this.answers()).map(
      ([name, answer]: [string, (args: never) => object]) =>
        [
          VIEW_REQUEST + name,
          (args: never) =>
            this.pacer.answer(() =>
              context.isTravelling ? TRAVELLING : { ...answer(args), status: this.status },
            ),
        ] as const,
    );
    this.requests = {
      ...Object.fromEntries(answers),
      // It asks nothing of the machine, and takes the place of a search that is under way.
      [`${VIEW_REQUEST}goTo`]: ({ time }: ArgumentsOf<'goTo'>): AnswerTo<'goTo'> => {
        this.pacer.subscribe();
        context.goToTime(time);
        return { stops: true, status: this.status };
      },
    };
  }

  save(): State {
    return { traces: this.processors.map(({ trace }) => trace.save()), outputs: this.outputs.trace.save() };
  }

  restore({ traces, outputs }: State): void {
    traces.forEach((state, index) => this.processors[index]?.trace.restore(state));
    this.outputs.trace.restore(outputs);
  }

  forgetFuture(): void {
    for (const { trace } of this.processors) trace.forgetFuture();
    this.outputs.trace.forgetFuture();
  }

  flush(): void {
    this.pacer.advanced();
  }

  stopped(): void {
    for (const { memory } of this.processors) memory.stopped();
    this.pacer.changed();
  }

  close(): void {
    const { outputs, status } = this;
    const choices = Object.fromEntries(
      outputs.channels.slice(0, LAST_ANALOG.channels).map(({ name }) => [name, true]),
    );
    const last: LastRun = {
      status: { ...status, state: 'ended' },
      interrupts: this.processors.map(({ debuggee, trace }) => lastInterrupts(debuggee, trace)),
      printers: { printer: outputs.printer('printer'), slowprinter: outputs.printer('slowprinter') },
      plot: outputs.plot(),
      analog: outputs.analog({ window: 'whole', pixels: LAST_ANALOG.pixels, choices }, status.time),
    };
    this.context.send(new Event(LAST_RUN_EVENT, last));
  }

  private get status(): Status {
    const { isRunning, target } = this.context;
    const { machine } = target;
    const state = isRunning ? 'running' : machine.isRunning ? 'paused' : 'halted';
    return { state, time: machine.time, processors: machine.computers.length };
  }

  /** The furthest time that the machine has reached. */
  private get end(): number {
    return Math.max(this.context.latestTime, this.context.target.machine.time);
  }

  private of({ processor = 0 }: Partial<OfProcessor>) {
    const views = this.processors[processor];
    if (!views) throw new UserError(`This machine has no processor ${processor + 1}.`);
    return views;
  }

  private answers(): Omit<ViewRequests, 'goTo'> {
    const { context, outputs } = this;
    return {
      panel: (args) => panelPicture(this.of(args).debuggee),
      operate: (args) => {
        const { debuggee } = this.of(args);
        return edit(context, () => {
          debuggee.edit({ kind: 'panel', action: actionOf(args.gesture, debuggee) });
        });
      },
      interrupts: (args) => {
        const { debuggee, trace } = this.of(args);
        return interruptsPicture(debuggee, trace, this.end, args);
      },
      trace: () => ({
        text: perfettoText(this.processors.map(({ trace }) => describedSpans(trace, this.end))),
      }),
      memory: (args) => this.of(args).memory.picture(args.first, args.count, context.isRunning),
      locate: (args) => ({ address: this.of(args).memory.locate(args.text) }),
      labels: (args) => ({ labels: this.of(args).memory.labels }),
      store: (args) =>
        edit(context, () => {
          this.of(args).memory.store(args.address, args.reading, args.text);
        }),
      printer: ({ drive, revision }) => outputs.printer(drive, revision),
      plot: ({ revision }) => outputs.plot(revision),
      analog: (wish) => outputs.analog(wish, this.end),
      devices: () => ({ drives: this.drives.pictures, fitted: context.target.machine.configuration.devices }),
      mount: (args) =>
        edit(context, () => {
          this.drives.mount(args);
        }),
    };
  }
}
