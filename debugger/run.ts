// One launch: a machine with its console and media, from loading to the last save.
import { type Event, OutputEvent, TerminatedEvent } from '@vscode/debugadapter';
import { messageOf, UserError } from '../host/user-error';
import type { Breakpoints } from './breakpoints';
import { SessionConsole } from './console';
import { loadTarget, type Target } from './debuggee';
import { Execution } from './execution';
import type { LaunchSettings } from './launch-arguments';
import { eventsFor } from './outcome-events';
import type { Goal, Thread } from './thread';

export class Run {
  readonly console: SessionConsole;
  readonly target: Target;
  readonly execution: Execution;
  private opened?: Promise<void>;
  private isClosed = false;

  constructor(
    settings: LaunchSettings,
    private readonly breakpoints: Breakpoints,
    private readonly send: (event: Event) => void,
  ) {
    const console = new SessionConsole(settings, send);
    this.console = console;
    this.target = loadTarget(settings, console);
    const { machine, media, threads } = this.target;
    breakpoints.bindTo(
      threads.map(({ program }) => program),
      machine.memory,
    );
    this.execution = new Execution(this.target, breakpoints, {
      isLive: media.isLive,
      feedKeys: () => console.feedKeys(),
      flush() {
        media.flush(machine);
        return console.flush();
      },
    });
  }

  /** Runs to the next stop and reports it. Never rejects. */
  async resume(goal: Goal, thread: Thread): Promise<void> {
    const { machine, media, settings } = this.target;
    let events: Event[];
    try {
      const ready = (this.opened ??= media.open(machine, (message) => {
        this.send(new OutputEvent(`${message}\n`, 'important'));
      }));
      const [, outcome] = await Promise.all([ready, this.execution.resume(goal, thread)]);
      events = eventsFor(outcome, settings.noDebug, this.breakpoints);
    } catch (error) {
      const text = error instanceof UserError ? error.message : `Internal error: ${messageOf(error)}`;
      events = [new OutputEvent(`${text}\n`, 'important'), new TerminatedEvent()];
    }
    if (this.isClosed) return;
    // At each stop, so that the files show what the program has done so far.
    this.save();
    if (events.some(({ event }) => event === 'terminated')) this.close();
    for (const event of events) this.send(event);
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.execution.cancel();
    this.target.machine.finishOutput();
    this.save();
    this.target.media.close();
  }

  private save(): void {
    try {
      this.target.media.save(this.target.machine);
    } catch (error) {
      this.send(new OutputEvent(`${messageOf(error)}\n`, 'important'));
    }
  }
}
