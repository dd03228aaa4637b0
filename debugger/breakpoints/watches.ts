// Monitors the machine for the data and event breakpoints that are set, and gathers their hits in each step.
import type { Input } from '../../core/system/inputs';
import type { AddOn } from '../add-on';
import type { Thread } from '../thread';
import type { Breakpoints } from './breakpoints';
import type { Hit, Trigger } from './trigger';
import { type Notice, WatchMonitor } from './watch-monitor';

/** The user needs no telling of these. */
const EDITS: readonly (Input['kind'] | undefined)[] = ['memory', 'register', 'latch'];
const NO_HITS: readonly Hit[] = [];

export class Watches {
  private monitors: WatchMonitor[] = [];
  private isOn = false;
  private readonly notices = new Map<Trigger, Notice>();

  constructor(
    private readonly threads: readonly Thread[],
    private readonly breakpoints: Breakpoints,
    private readonly applying: () => Input | undefined,
    private readonly addOns: readonly AddOn[],
  ) {
    this.renew();
    this.turn(true);
  }

  turn(on: boolean): void {
    if (on === this.isOn) return;
    this.isOn = on;
    this.notices.clear();
    for (const [index, { monitor }] of this.monitors.entries()) {
      const monitors = this.threads[index]?.debuggee.computer.monitors;
      if (on) monitors?.add(monitor);
      else monitors?.remove(monitor);
    }
  }

  /** Call between runs of the machine. Conditions see it as the step has left it. */
  take(): readonly Hit[] {
    for (const monitor of this.monitors) monitor.readRegisters();
    for (const thread of this.threads) if (thread.debuggee.unset?.needsMarking) this.markWords(thread);
    if (this.notices.size === 0) return NO_HITS;
    const notices = [...this.notices.values()];
    this.notices.clear();
    return notices.flatMap(({ trigger, debuggee, ...details }) => trigger.test(debuggee, details) ?? []);
  }

  /** Call when the breakpoints have changed. */
  renew(): void {
    const { isOn, applying } = this;
    const watches = this.breakpoints.all.flatMap(({ bound }) =>
      bound?.watched ? { trigger: bound.trigger, watched: bound.watched, line: bound.context } : [],
    );
    this.turn(false);
    this.monitors = this.threads.map(({ debuggee, calls }) => {
      return new WatchMonitor(watches, {
        debuggee,
        peer: this.threads[1 - debuggee.index]?.debuggee,
        calls,
        applying,
        notice: this.notice.bind(this),
      });
    });
    for (const thread of this.threads) this.markWords(thread);
    this.turn(isOn);
  }

  private markWords({ debuggee: { index, computer, unset } }: Thread): void {
    const { words = [], watchesUnset = false } = this.monitors[index] ?? {};
    computer.memory.watchWords([
      ...words,
      ...(unset?.wordsToMark(watchesUnset) ?? []),
      ...this.addOns.flatMap(({ watchedWords }) => watchedWords?.[index] ?? []),
    ]);
  }

  private notice(notice: Notice): void {
    if (EDITS.includes(this.applying()?.kind)) return;
    const earlier = this.notices.get(notice.trigger);
    if (!earlier || (earlier.isRead && !notice.isRead)) this.notices.set(notice.trigger, notice);
    notice.debuggee.machine.requestStop();
  }
}
