// A profile that counts only in some windows of a run, and estimates the whole from them. While it samples every
// window, it is exact.
import type { DebugInfo } from '../../debug-info/debug-info';
import type { Computer } from '../../machine/computer';
import type { Machine } from '../../system/machine';
import { Profiler, type ProfilerState } from './profiler';
import { type Profile, profileOf } from './report';
import { type Period, Windows } from './windows';

/** Opening or closing a window costs the host as much as counting this many instructions. */
const WORK_OF_SWITCHING = 40;

export interface Sampled {
  readonly info: DebugInfo;
  readonly computer: Computer;
}

/** The time that has been sampled up to `since`: as it was, and as it counts. */
interface Account {
  readonly since: number;
  readonly period: Period;
  readonly sampled: number;
  readonly weighed: number;
  readonly switches: number;
}

export interface SamplerState {
  readonly account: Account;
  readonly profilers: readonly ProfilerState[];
}

export class Sampler {
  private readonly windows = new Windows();
  private readonly profilers: readonly Profiler[];
  private readonly began: number;
  private account: Account;

  constructor(
    private readonly machine: Machine,
    processors: readonly Sampled[],
  ) {
    this.profilers = processors.map(({ info, computer }) => new Profiler(info, computer, true));
    this.began = machine.time;
    this.account = {
      since: this.began,
      period: { weight: 1, until: Infinity },
      sampled: 0,
      weighed: 0,
      switches: 0,
    };
    machine.setAlarm(() => this.advance());
  }

  /** One window in this many is sampled. */
  get interval(): number {
    return this.windows.interval;
  }

  /** It takes effect just after the present instant, which a replay may not be able to split. */
  set interval(interval: number) {
    this.windows.change(this.machine.time + 1, interval);
    this.expire();
  }

  /** What sampling has cost so far, in instructions counted. */
  get work(): number {
    return this.profilers.reduce(
      (sum, { counted }) => sum + counted,
      WORK_OF_SWITCHING * this.account.switches,
    );
  }

  /** The windows that fall in a run stand for a little more or less than its time, so the figures are scaled to that. */
  profile(time = this.machine.time): Profile {
    const nanoseconds = time - this.began;
    if (time <= this.windows.wholeUntil) return profileOf(this.profilers, nanoseconds);
    const { sampled, weighed } = this.accountAt(time);
    const scale = nanoseconds / weighed;
    const estimates = this.profilers.map(({ info, computer, samples }) => ({
      info,
      computer,
      // Times are rounded up, or what was dropped would pass for time spent halted.
      samples: samples.map((sample) => ({
        ...sample,
        count: Math.max(1, Math.round(scale * sample.count)),
        nanoseconds: Math.ceil(scale * sample.nanoseconds),
      })),
    }));
    return { ...profileOf(estimates, nanoseconds), sampled };
  }

  save(): SamplerState {
    return { account: this.account, profilers: this.profilers.map((profiler) => profiler.save()) };
  }

  /** Each change of interval is kept, so that a replay samples the same windows. */
  restore({ account, profilers }: SamplerState): void {
    profilers.forEach((state, index) => this.profilers[index]?.restore(state));
    this.account = account;
    this.weigh();
    this.expire();
  }

  forgetFuture(): void {
    this.windows.forgetFrom(this.machine.time + 1);
    this.expire();
  }

  private advance(): number {
    const { time } = this.machine;
    if (time >= this.account.period.until) {
      const before = this.accountAt(time);
      const period = this.windows.periodAt(time);
      const isSwitch = period.weight !== before.period.weight;
      this.account = { ...before, period, switches: before.switches + Number(isSwitch) };
      if (isSwitch) this.weigh();
    }
    for (const profiler of this.profilers) profiler.catchUp();
    return this.account.period.until;
  }

  /** Has the next run look the present period up again. */
  private expire(): void {
    this.account = { ...this.account, period: { ...this.account.period, until: 0 } };
  }

  private weigh(): void {
    for (const profiler of this.profilers) profiler.weigh(this.account.period.weight);
  }

  private accountAt(time: number): Account {
    const { since, period, sampled, weighed, switches } = this.account;
    const open = period.weight > 0 ? time - since : 0;
    return {
      since: time,
      period,
      sampled: sampled + open,
      weighed: weighed + period.weight * open,
      switches,
    };
  }
}
