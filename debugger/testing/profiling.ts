// Profiles a launch that asks for it, and tells the editor.
import { Event } from '@vscode/debugadapter';
import { Profiler, type ProfilerState } from '../../core/analysis/profile/profiler';
import { type Profile, profileOf } from '../../core/analysis/profile/report';
import { Sampler, type SamplerState } from '../../core/analysis/profile/sampler';
import { PROFILE_EVENT } from '../../host/testing/messages';
import type { AddOn, AddOnContext } from '../add-on';
import { Pacer } from '../views/pacer';
import { SamplingBudget } from './sampling-budget';

const REPORT_EVERY_MS = 1000;
/** Over less host time than this, what has been spent says little. */
const REVIEW_EVERY_MS = 4;

interface Source<State> extends AddOn<State> {
  profile(time: number): Profile;
}

function exact({ target: { machine, threads } }: AddOnContext): Source<ProfilerState[]> {
  const profilers = threads.map(({ info, computer }) => new Profiler(info, computer));
  // A run that starts from a snapshot has time behind it.
  const began = machine.time;
  return {
    profile: (time) => profileOf(profilers, time - began),
    save: () => profilers.map((profiler) => profiler.save()),
    restore(states) {
      states.forEach((state, index) => profilers[index]?.restore(state));
    },
  };
}

function sampled(context: AddOnContext): Source<SamplerState> {
  const { machine, threads } = context.target;
  const sampler = new Sampler(machine, threads);
  const budget = new SamplingBudget();
  const reading = () => ({ work: sampler.work, time: machine.time, hostMs: performance.now() });
  // Time for which the machine stands still earns nothing.
  let last: ReturnType<typeof reading> | undefined;
  return {
    profile: (time) => sampler.profile(time),
    save: () => sampler.save(),
    restore: (state) => {
      sampler.restore(state);
    },
    forgetFuture() {
      sampler.forgetFuture();
    },
    stopped() {
      last = undefined;
    },
    flush() {
      const now = reading();
      last ??= now;
      const hostMs = now.hostMs - last.hostMs;
      if (hostMs < REVIEW_EVERY_MS) return;
      const spending = { work: now.work - last.work, simulatedMs: (now.time - last.time) / 1e6, hostMs };
      if (!context.isReplaying) sampler.interval = budget.review(sampler.interval, spending);
      last = now;
    },
  };
}

export function profiling(context: AddOnContext): AddOn | undefined {
  const { settings, machine } = context.target;
  if (!settings.profile) return undefined;
  const source: Source<unknown> = settings.profile === 'sampled' ? sampled(context) : exact(context);
  let ranUntil = machine.time;
  const report = () => {
    pacer.answer(() => {
      context.send(new Event(PROFILE_EVENT, source.profile(ranUntil)));
    });
  };
  const pacer = new Pacer(report);
  pacer.runningMs = REPORT_EVERY_MS;
  pacer.subscribe();
  return {
    ...source,
    flush() {
      source.flush?.();
      ranUntil = machine.time;
      pacer.advanced();
    },
    stopped() {
      source.stopped?.();
      ranUntil = machine.time;
      pacer.changed();
    },
    close() {
      // After a halt, the clock has gone on to let the output finish.
      if (machine.isRunning) ranUntil = machine.time;
      pacer.changed();
    },
  };
}
