// Listens to one processor for what data breakpoints and event filters are waiting for.
import type { Statement } from '../../core/debug-info/debug-info';
import { handlerLocation, Level, levelText } from '../../core/isa/assignments';
import { instructionOf } from '../../core/isa/instructions';
import { wordText } from '../../core/isa/numbers';
import { Operation } from '../../core/isa/operation';
import type { CallTracker } from '../../core/analysis/calls/call-tracker';
import { NO_CHANNEL } from '../../core/machine/dmp';
import type { Input } from '../../core/system/inputs';
import type { Latch } from '../../core/machine/interrupts';
import type { WatchedWords } from '../../core/machine/memory';
import type { Monitor } from '../../core/machine/monitor';
import { NO_SITE } from '../../core/machine/processor';
import type { Debuggee } from '../debuggee';
import { usersSite } from '../library-code';
import { whyWaiting } from '../scopes/interrupts';
import type { Watched } from './binding';
import { CHECK_FILTERS } from './checks';
import type { MachineEvent } from './event-filters';
import { wordName } from './subjects';
import type { Hit, Trigger } from './trigger';
import { unsetText, usesUnset } from './unset-use';
import { VariableWatch } from './variable-watch';
import * as texts from './watch-texts';

export interface Watch {
  readonly trigger: Trigger;
  readonly watched: Watched;
  /** Where its condition is read, if not at PR. */
  readonly line?: Statement;
}

/** An access or event that a data breakpoint matches, before its condition is known. Within one step, a write outranks a read. */
export interface Notice extends Pick<Hit, 'reason' | 'text' | 'title' | 'showsCause' | 'steps' | 'site'> {
  readonly trigger: Trigger;
  readonly debuggee: Debuggee;
  readonly isRead?: boolean;
}

export interface WatchContext {
  readonly debuggee: Debuggee;
  /** The other processor of a III/70. */
  readonly peer?: Debuggee;
  readonly calls: CallTracker;
  /** The input from the host that is taking effect at this instant. */
  applying(): Input | undefined;
  notice(notice: Notice): void;
}

const DATA = 'data breakpoint';
const EVENT = 'exception';
const STIMULUS = 'the stimulus';

export class WatchMonitor {
  /** It has only the methods that some watch needs, since some of them slow the processor. */
  readonly monitor: Monitor = {};
  readonly words: (WatchedWords & { readonly trigger: Trigger; readonly variable?: VariableWatch })[] = [];
  private readonly registers: { readonly trigger: Trigger; readonly register: number; word: number }[] = [];
  private readonly others: Watch[] = [];

  constructor(
    watches: readonly Watch[],
    private readonly context: WatchContext,
  ) {
    const { index, computer } = context.debuggee;
    for (const { trigger, watched, line } of watches) {
      const isOwn = watched.kind === 'event' || watched.kind === 'unset' || watched.processor === index;
      if (isOwn && watched.kind === 'words') {
        const variable = watched.within && new VariableWatch(watched.within, { ...context.debuggee, line });
        this.words.push({ ...watched, trigger, variable });
      } else if (watched.kind === 'words') {
        for (let { address } = watched; address < watched.address + watched.count; address++)
          if (computer.memory.isShared(address)) this.addWord({ ...watched, trigger, address, count: 1 });
      } else if (isOwn && watched.kind === 'register') {
        this.registers.push({ trigger, register: watched.register, word: 0 });
      } else if (isOwn) {
        this.others.push({ trigger, watched });
      }
    }
    this.listen();
  }

  get watchesUnset(): boolean {
    return this.others.some(({ watched }) => watched.kind === 'unset');
  }

  /** Takes the registers as they stand, after something other than an instruction may have changed them. */
  readRegisters(): void {
    const { registers } = this.context.debuggee.computer.processor;
    for (const watch of this.registers) watch.word = registers.get(watch.register);
  }

  private addWord(word: WatchMonitor['words'][number]): void {
    const last = this.words.at(-1);
    if (last?.trigger === word.trigger && last.address + last.count === word.address)
      this.words[this.words.length - 1] = { ...last, count: last.count + 1 };
    else this.words.push(word);
  }

  private listen(): void {
    const { monitor, context } = this;
    const { debuggee, calls } = context;
    const { processor, memory } = debuggee.computer;
    const has = (name: string) =>
      this.others.some(({ watched }) => (watched.kind === 'event' ? watched.event : watched.kind) === name);
    const at = (site: number) => texts.instructionText(site, debuggee);
    if (this.words.length > 0 || this.watchesUnset) monitor.accessed = this.accessed.bind(this);
    if (has('level')) monitor.latchChanged = this.latchChanged.bind(this);
    if (this.registers.length > 0) {
      monitor.executed = (site) => {
        this.compareRegisters(site);
      };
      // A stimulus may set the switches, which are R0.
      monitor.applied = (input) => {
        if (input.kind === 'panel' && !context.applying()) this.compareRegisters(NO_SITE);
      };
      // A pass that changes a watched register is never taken for idle.
      monitor.repeated = () => undefined;
    }
    if (has('entry') || has('device') || this.registers.length > 0)
      monitor.entered = (level, device, from) => {
        // A power failure clears the registers.
        this.readRegisters();
        this.happened('entry', level, device, () => texts.entryText(level, device, from, debuggee));
      };
    if (has('return'))
      monitor.left = (level) => {
        const device = calls.lastServed;
        this.happened('return', level, device, () =>
          texts.returnText(level, device, at(processor.site), processor.pr, debuggee),
        );
      };
    if (has('trap'))
      monitor.trapped = (level, site) => {
        this.happened('trap', level, 0, () => texts.trapText(level, at(site), debuggee));
      };
    if (has('overflow'))
      monitor.overflowed = (site) => {
        this.happened('overflow', -1, 0, () => `Overflow in ${at(site)}.`);
      };
    if (has('overrun'))
      monitor.overran = (device) => {
        this.happened('overrun', -1, device, () => texts.overrunText(device));
      };
    if (has('lost'))
      monitor.requestLost = (level, device) => {
        // The clock requests its level 120 times a second, whether or not the program has a use for it.
        const isUnused = memory.words[handlerLocation(level, device)] === 0;
        this.happened(
          'lost',
          level,
          device,
          () => texts.lostText(level, device, whyWaiting(level, debuggee)),
          isUnused,
        );
      };
  }

  /** Who is acting at this instant; nothing for a signal, whose source the machine does not tell. */
  private get cause(): { text?: string; isStep: boolean; site?: number } {
    const { debuggee } = this.context;
    const { dmp, processor } = debuggee.computer;
    const input = this.context.applying();
    if (dmp.accessing !== NO_CHANNEL) return { text: `DMP channel ${dmp.accessing}`, isStep: false };
    if (input) return { text: input.kind === 'panel' ? 'the control panel' : undefined, isStep: false };
    if (debuggee.machine.events.isFiring) return { isStep: false };
    const { site } = processor;
    return {
      text:
        site === NO_SITE
          ? `the entry to ${levelText(processor.entering)}`
          : texts.instructionText(site, debuggee),
      isStep: true,
      site: site === NO_SITE ? undefined : site,
    };
  }

  private accessed(address: number, isWrite: boolean, old: number, word: number): void {
    const { debuggee, calls } = this.context;
    const isUnset = !isWrite && usesUnset(address, debuggee);
    const watches = this.words.filter(
      ({ address: first, count, reads, writes }) =>
        address >= first && address < first + count && (isWrite ? writes : reads),
    );
    if (watches.length === 0 && !isUnset) return;
    const { text: cause = STIMULUS, isStep, site } = this.cause;
    const ownSite = site === undefined ? undefined : usersSite(site, calls.frames, debuggee);
    const text = (isAhead: boolean) =>
      isWrite
        ? texts.changeText(wordName(address, debuggee), wordText(old), wordText(word), cause, isAhead)
        : texts.readText(wordName(address, debuggee), wordText(word), cause, isAhead);
    const notice = { debuggee, reason: DATA, text, showsCause: isStep, site: ownSite, isRead: !isWrite };
    for (const { trigger, variable } of watches) {
      const details = variable ? variable.accessed({ address, isWrite, word, site, ownSite, cause }) : {};
      if (details) this.context.notice({ ...notice, trigger, ...details });
    }
    for (const { trigger, watched } of this.others) {
      if (watched.kind !== 'unset' || !isUnset || ownSite === undefined) continue;
      const explanation = unsetText(address, ownSite, debuggee);
      const { label: title } = CHECK_FILTERS.unsetVariable;
      this.context.notice({ ...notice, trigger, reason: EVENT, title, text: () => explanation });
    }
  }

  private compareRegisters(site: number): void {
    const { debuggee } = this.context;
    for (const watch of this.registers) {
      const { trigger, register, word: old } = watch;
      const word = debuggee.computer.processor.registers.get(register);
      if (word === old) continue;
      watch.word = word;
      const cause = site === NO_SITE ? STIMULUS : texts.instructionText(site, debuggee);
      const text = (isAhead: boolean) =>
        texts.changeText(`R${register}`, wordText(old), wordText(word), cause, isAhead);
      const showsCause = site !== NO_SITE && !this.context.applying();
      this.context.notice({
        trigger,
        debuggee,
        reason: DATA,
        text,
        showsCause,
        site: showsCause ? site : undefined,
      });
    }
  }

  private latchChanged(level: number, latch: Latch, on: boolean): void {
    const { debuggee } = this.context;
    for (const { trigger, watched } of this.others) {
      if (watched.kind !== 'level' || watched.level !== level || (watched.latch ?? latch) !== latch) continue;
      const byPeer = this.peersRequest(level, latch, on);
      const { text: cause, site } = byPeer === undefined ? this.cause : { text: byPeer, site: undefined };
      const text = texts.latchText(level, latch, on, cause);
      this.context.notice({ trigger, debuggee, reason: DATA, text: () => text, site });
    }
  }

  /** The other processor's RMI, which sets a latch here while this one is between instructions. */
  private peersRequest(level: number, latch: Latch, on: boolean): string | undefined {
    const { computer } = this.context.debuggee;
    const { peer } = this.context;
    if (!peer || level !== Level.multiprocessor || latch !== 'request' || !on || !this.cause.isStep)
      return undefined;
    const word = computer.memory.words[computer.processor.site] ?? 0;
    const isOwn = instructionOf(word)?.operation === Operation.SetRequest && (word & 31) === level;
    return isOwn ? undefined : texts.instructionText(peer.computer.processor.site, peer);
  }

  /** With `needsNaming`, only a watch that lists the level or device matches. */
  private happened(
    event: MachineEvent,
    level: number,
    device: number,
    describe: () => string,
    needsNaming = false,
  ): void {
    const { debuggee } = this.context;
    for (const { trigger, watched } of this.others) {
      const isChosen =
        watched.kind === 'event'
          ? watched.event === event &&
            (watched.levels.includes(level) ||
              watched.devices.includes(device) ||
              (watched.levels.length + watched.devices.length === 0 && !needsNaming))
          : watched.kind === 'device' && event === 'entry' && watched.device === device;
      if (!isChosen) continue;
      const text = describe();
      const reason = watched.kind === 'event' ? EVENT : DATA;
      this.context.notice({ trigger, debuggee, reason, text: () => text, showsCause: event === 'overflow' });
    }
  }
}
