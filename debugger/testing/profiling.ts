// Profiles a launch that asks for it, and tells the editor.
import { Event } from '@vscode/debugadapter';
import { Profiler, type ProfilerState } from '../../core/profile/profiler';
import { profileOf } from '../../core/profile/report';
import { PROFILE_EVENT } from '../../host/testing/messages';
import type { AddOn, AddOnContext } from '../add-on';

const REPORT_EVERY_MS = 1000;

export function profiling(context: AddOnContext): AddOn<ProfilerState[]> | undefined {
  const { settings, machine, threads } = context.target;
  if (!settings.profile) return undefined;
  const profilers = threads.map(({ program, computer }) => new Profiler(program, computer));
  // A run that starts from a snapshot has time behind it.
  const began = machine.time;
  let reported = performance.now();
  let ranUntil = began;
  const report = (time = machine.time) => {
    context.send(new Event(PROFILE_EVENT, profileOf(profilers, time - began)));
    reported = performance.now();
  };
  return {
    save: () => profilers.map((profiler) => profiler.save()),
    restore(states) {
      states.forEach((state, index) => profilers[index]?.restore(state));
    },
    flush() {
      ranUntil = machine.time;
      if (performance.now() - reported >= REPORT_EVERY_MS) report();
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
