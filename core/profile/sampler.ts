// A profile that hears only some windows of a run, and estimates the whole from them. While it hears all, it is exact.
import type { Program } from '../assembler/program';
import type { CallTracker } from '../machine/call-tracker';
import type { Computer } from '../machine/computer';
import type { Machine } from '../machine/machine';
import { type Profile, profileOf } from './report';
import { WindowCounter, type WindowCounterState } from './window-counter';
import { type Spell, Windows } from './windows';

/** Opening or closing a window costs the host as much as hearing this many instructions. */
const WORK_OF_SWITCHING = 40;

export interface Sampled {
  readonly program: Program;
  readonly computer: Computer;
  /** The processor's observer. */
  readonly calls: CallTracker;
}

/** The time that has been heard up to `since`: as it was, and as it counts. */
interface Account {
  readonly since: number;
  readonly spell: Spell;
  readonly heard: number;
  readonly weighed: number;
  readonly switches: number;
}

export interface SamplerState {
  readonly account: Account;
  readonly counters: readonly WindowCounterState[];
}

export class Sampler {
  private readonly windows = new Windows();
  private readonly counters: readonly WindowCounter[];
  private readonly began: number;
  private account: Account;

  constructor(
    private readonly machine: Machine,
    processors: readonly Sampled[],
  ) {
    this.counters = processors.map(
      ({ program, computer, calls }) => new WindowCounter(program, computer, calls),
    );
    this.began = machine.time;
    this.account = {
      since: this.began,
      spell: { weight: 1, until: Infinity },
      heard: 0,
      weighed: 0,
      switches: 0,
    };
    this.weigh();
    machine.setAlarm(() => this.advance());
  }

  /** One window in this many is heard. */
  get rarity(): number {
    return this.windows.rarity;
  }

  /** It takes effect just after the present instant, which a replay may not be able to split. */
  set rarity(rarity: number) {
    this.windows.change(this.machine.time + 1, rarity);
    this.expire();
  }

  /** What listening has cost so far, in instructions heard. */
  get work(): number {
    return this.counters.reduce((sum, { work }) => sum + work, WORK_OF_SWITCHING * this.account.switches);
  }

  /** The windows that fall in a run stand for a little more or less than its time, so the figures are scaled to that. */
  profile(time = this.machine.time): Profile {
    const nanoseconds = time - this.began;
    if (time <= this.windows.wholeUntil) return profileOf(this.counters, nanoseconds);
    const { heard, weighed } = this.accountAt(time);
    const scale = nanoseconds / weighed;
    const estimates = this.counters.map(({ program, computer, samples }) => ({
      program,
      computer,
      // Times are rounded up, or what was dropped would pass for time spent halted.
      samples: samples.map((sample) => ({
        ...sample,
        count: Math.max(1, Math.round(scale * sample.count)),
        nanoseconds: Math.ceil(scale * sample.nanoseconds),
      })),
    }));
    return { ...profileOf(estimates, nanoseconds), sampled: heard };
  }

  save(): SamplerState {
    return { account: this.account, counters: this.counters.map((counter) => counter.save()) };
  }

  /** Each change of rarity is kept, so that a replay hears the same windows. */
  restore({ account, counters }: SamplerState): void {
    counters.forEach((state, index) => this.counters[index]?.restore(state));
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
    if (time >= this.account.spell.until) {
      const before = this.accountAt(time);
      const spell = this.windows.spellAt(time);
      const isSwitch = spell.weight !== before.spell.weight;
      this.account = { ...before, spell, switches: before.switches + Number(isSwitch) };
      if (isSwitch) this.weigh();
    }
    for (const counter of this.counters) counter.catchUp();
    return this.account.spell.until;
  }

  /** Has the next run look the present spell up again. */
  private expire(): void {
    this.account = { ...this.account, spell: { ...this.account.spell, until: 0 } };
  }

  private weigh(): void {
    for (const counter of this.counters) counter.weigh(this.account.spell.weight);
  }

  private accountAt(time: number): Account {
    const { since, spell, heard, weighed, switches } = this.account;
    const open = spell.weight > 0 ? time - since : 0;
    return { since: time, spell, heard: heard + open, weighed: weighed + spell.weight * open, switches };
  }
}
