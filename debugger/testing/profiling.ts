// Profiles a launch that asks for it, and tells the editor.
import { Event } from '@vscode/debugadapter';
import { Profiler, type ProfilerState } from '../../core/profile/profiler';
import { profileOf } from '../../core/profile/report';
import { PROFILE_EVENT } from '../../host/testing/messages';
import type { AddOn, AddOnContext } from '../add-on';

const REPORT_EVERY_MS = 1000;
/** A large profile is reported less often, so that this takes one part in so many of the time. */
const PATIENCE = 30;

export function profiling(context: AddOnContext): AddOn<ProfilerState[]> | undefined {
  const { settings, machine, threads } = context.target;
  if (!settings.profile) return undefined;
  const profilers = threads.map(({ program, computer }) => new Profiler(program, computer));
  // A run that starts from a snapshot has time behind it.
  const began = machine.time;
  let reportDue = performance.now() + REPORT_EVERY_MS;
  let ranUntil = began;
  const report = (time = machine.time) => {
    const start = performance.now();
    context.send(new Event(PROFILE_EVENT, profileOf(profilers, time - began)));
    reportDue = start + Math.max(REPORT_EVERY_MS, PATIENCE * (performance.now() - start));
  };
  return {
    save: () => profilers.map((profiler) => profiler.save()),
    restore(states) {
      states.forEach((state, index) => profilers[index]?.restore(state));
    },
    flush() {
      ranUntil = machine.time;
      if (performance.now() >= reportDue) report();
    },
    stopped() {
      report((ranUntil = machine.time));
    },
    close() {
      // After a halt, the clock has gone on to let the output finish.
      report(machine.isRunning ? machine.time : ranUntil);
    },
  };
}
