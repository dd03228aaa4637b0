// One launch: a machine with its console, media and add-ons, from loading to the last save.
import { ContinuedEvent, type Event, OutputEvent, TerminatedEvent } from '@vscode/debugadapter';
import { checkOutputs } from '../host/files';
import { saveSnapshot } from '../host/snapshot-file';
import { messageOf, UserError } from '../host/user-error';
import type { AddOn, AddOnContext, Task } from './add-on';
import { ADD_ONS } from './add-ons';
import { Breakpoints } from './breakpoints/breakpoints';
import { SessionConsole } from './console';
import { loadTarget, type Target } from './debuggee';
import type { LaunchSettings } from './launch-arguments';
import { Execution } from './motion/execution';
import type { Outcome } from './motion/outcome';
import { eventsFor } from './outcome-events';
import { PastReporter } from './past';
import { Thread } from './thread';

export interface RunClient {
  send(event: Event): void;
  /** The machine is about to move, so what the editor holds of it goes out of date. */
  moving(): void;
  /** The editor has been told of a stop. */
  stopped(): void;
  edited(): void;
}

/** The protocol's thread ids are the processors' from 1, and the tasks' from here. */
export const FIRST_TASK_ID = 100;

export class Run {
  readonly console: SessionConsole;
  readonly target: Target;
  readonly execution: Execution;
  readonly addOns: readonly AddOn[];
  isClosed = false;
  private readonly past: PastReporter;
  private opened?: Promise<void>;
  /** What to do in place of reporting the coming stop. */
  private next?: () => Promise<Outcome> | Outcome;

  constructor(
    settings: LaunchSettings,
    usersBreakpoints: Breakpoints,
    private readonly client: RunClient,
  ) {
    const console = new SessionConsole(settings, client.send.bind(client));
    this.console = console;
    const past = (this.past = new PastReporter(client.send.bind(client)));
    this.target = loadTarget(settings, console);
    const { machine, media } = this.target;
    const breakpoints = settings.noDebug ? new Breakpoints() : usersBreakpoints;
    const threads = this.target.threads.map(
      (debuggee) => new Thread(debuggee, breakpoints.tableFor(debuggee.index)),
    );
    this.target.saved?.threads.forEach((state, index) => threads[index]?.restore(state));
    const context = this.contextFor(threads, breakpoints);
    const addOns = (this.addOns = ADD_ONS.flatMap((make) => make(context) ?? []));
    this.execution = new Execution(this.target, {
      threads,
      breakpoints,
      addOns,
      log: console,
      host: {
        isLive: media.isLive,
        feedKeys: () => console.feedKeys(this.target.attach),
        flush: () => {
          past.report(this.execution.history, true);
          if (!context.isReplaying) media.flush(machine);
          for (const addOn of addOns) addOn.flush?.();
          return console.flush();
        },
      },
      onDiscard: () => {
        for (const addOn of addOns) addOn.forgetFuture?.();
        past.report(this.execution.history);
        this.tell('This change was made in the past, so the history after it is gone.', 'console');
      },
    });
    console.isMuted = media.isMuted = () => context.isReplaying;
  }

  get tasks(): Task[] {
    return this.addOns.flatMap((addOn) => addOn.tasks?.() ?? []);
  }

  /** A task's thread is the first processor's. */
  threadNumbered(id = 1): { thread: Thread; task?: Task } {
    const task = id < FIRST_TASK_ID ? undefined : this.tasks.find((each) => each.id === id - FIRST_TASK_ID);
    const thread = this.execution.threads[task ? 0 : id - 1];
    if (!thread) throw new UserError(`There is no thread ${id}.`);
    return { thread, task };
  }

  /** Moves the machine to its next stop, and reports that. Never rejects. */
  async move(motion: () => Promise<Outcome> | Outcome): Promise<void> {
    const { target, execution, client } = this;
    let events: Event[];
    try {
      client.moving();
      const ready = (this.opened ??= target.media.open(target.machine, (message) => {
        this.tell(message);
      }));
      let [, outcome] = await Promise.all([ready, motion()]);
      for (let { next } = this; next && !this.isClosed; { next } = this) {
        this.next = undefined;
        outcome = await next();
      }
      events = eventsFor(
        outcome,
        this.threadNumbered(outcome.processor + 1).thread,
        target,
        execution.history,
      );
    } catch (error) {
      const text = error instanceof UserError ? error.message : `Internal error: ${messageOf(error)}`;
      events = [new OutputEvent(`${text}\n`, 'important'), new TerminatedEvent()];
    }
    if (this.isClosed) return;
    const ends = events.some(({ event }) => event === 'terminated');
    if (ends) {
      this.close();
    } else {
      // At each stop, so that the files show what the program has done so far.
      this.save();
      for (const addOn of this.addOns) addOn.stopped?.();
      this.past.report(execution.history);
    }
    for (const event of events) client.send(event);
    if (!ends) client.stopped();
  }

  /** Pauses a replay first, if one is under way. */
  returnToPresent(): void {
    const { history, isTravelling } = this.execution;
    if (!history.isReplaying && !isTravelling) throw new UserError('The machine is in the present already.');
    this.moveUnasked((execution) => execution.returnToPresent(), true);
  }

  saveMachine(file: string): void {
    const { execution, target } = this;
    execution.needArrival();
    const mounted = Array.from(target.media.drives.attachments.values(), ({ path }) => path);
    checkOutputs([...target.filesInUse, ...mounted], [file]);
    saveSnapshot(
      file,
      target.machine,
      execution.threads.map(({ calls, haltedAt }) => ({ calls: calls.save(), haltedAt })),
    );
  }

  close(): void {
    const { execution, target } = this;
    if (this.isClosed) return;
    this.isClosed = true;
    execution.cancel();
    // On the way to another moment the files stay as the last stop left them.
    if (!execution.isTravelling) {
      if (!execution.history.isReplaying) target.machine.finishOutput();
      void this.console.flush();
      this.save();
    }
    for (const addOn of this.addOns) addOn.close?.();
    target.media.close();
  }

  private tell(message: string, category = 'important'): void {
    this.client.send(new OutputEvent(`${message}\n`, category));
  }

  private save(): void {
    try {
      this.target.media.save(this.target.machine);
    } catch (error) {
      this.tell(messageOf(error));
    }
  }

  /** A motion that the editor did not ask for. It starts once the request in hand has its response. */
  private moveUnasked(
    motion: (execution: Execution) => Promise<Outcome> | Outcome,
    interrupts: boolean,
  ): void {
    queueMicrotask(() => {
      const { execution } = this;
      if (this.isClosed || (execution.isRunning && !interrupts)) return;
      if (execution.isRunning) {
        this.next = () => motion(execution);
        execution.pause();
        return;
      }
      this.client.send(new ContinuedEvent(1, true));
      void this.move(() => motion(execution));
    });
  }

  private contextFor(threads: readonly Thread[], breakpoints: Breakpoints): AddOnContext {
    // The execution is made after the add-ons.
    const execution = () => this.execution;
    return {
      target: this.target,
      calls: threads.map(({ calls }) => calls),
      send: this.client.send.bind(this.client),
      get isRunning() {
        return execution().isRunning;
      },
      get isTravelling() {
        return execution().isTravelling;
      },
      get isReplaying() {
        return execution().history.isReplaying;
      },
      get stopsOnMistakes() {
        return !this.target.settings.noDebug && breakpoints.stopsOnMistakes;
      },
      get latestTime() {
        return execution().history.latest.time;
      },
      resume: () => {
        this.moveUnasked(
          (each) => each.resume('continue', this.threadNumbered().thread, { wakes: false }),
          false,
        );
      },
      goToTime: (time) => {
        execution().needHistory();
        if (!Number.isFinite(time)) throw new UserError(`A time is a number, not ${JSON.stringify(time)}.`);
        // With the power off the machine would stop at a fraction of a nanosecond.
        this.moveUnasked((each) => each.goToTime(Math.ceil(time)), true);
      },
      edited: this.client.edited.bind(this.client),
      refresh: () => {
        this.moveUnasked((each) => each.standAt(each.last?.processor ?? 0), false);
      },
    };
  }
}
