// Watches a run for a level that is entered through an empty entry word, or is entered and never ended.
import { type ControlFlow, writtenLine } from '../../assembler/flow/control-flow';
import { installationText, uninstalledHandler } from '../../assembler/flow/empty-entries';
import { levelEnabledBy } from '../../assembler/flow/handlers';
import { HOW_TO_END_A_LEVEL, UNENDED_TEXTS, unendedLevelsOf } from '../../assembler/flow/unended-levels';
import {
  deviceText,
  handlerLocation,
  isPartyLine,
  Level,
  LEVEL_COUNT,
  levelText,
} from '../../isa/assignments';
import { hex } from '../../isa/numbers';
import { TRAPS } from '../calls/call-tracker';
import type { Computer } from '../../machine/computer';
import type { Monitor } from '../../machine/monitor';
import type { Mistake } from './mistake';

/** A handler that runs for this many nanoseconds, while its level is asked for again, is taken to be stuck. */
const LONGEST_HANDLER = 1e9;

/** The level that was entered last and has been active at every check since. */
interface SuspectLevel {
  readonly level: number;
  readonly entries: number;
  readonly since: number;
  lost: number;
}

export class InterruptMistakes {
  /** For each level, how often it has been entered, and its handler's address while it may still be active. */
  private readonly entries = new Uint32Array(LEVEL_COUNT);
  private readonly handlers = new Int32Array(LEVEL_COUNT).fill(-1);
  /** By entry word. A run may repeat the mistake without end, and explaining it reads the whole program. */
  private readonly emptyEntries = new Map<number, Mistake>();
  private suspect?: SuspectLevel;

  /** Listening for lost requests slows the skipping of idle time, so it is done only while there is a suspect. */
  private readonly lossCounter: Monitor = {
    requestLost: (level) => {
      if (level === this.suspect?.level) this.suspect.lost++;
    },
  };

  constructor(
    private readonly computer: Computer,
    private readonly flow: ControlFlow,
    private readonly report: (mistake: Mistake) => void,
  ) {
    computer.monitors.add({
      entered: (level, device, returnAddress) => {
        const { pr } = computer.processor;
        this.entries[level] = (this.entries[level] ?? 0) + 1;
        this.handlers[level] = pr;
        if (pr !== 0 || flow.codeAt(0)) return;
        const location = handlerLocation(level, device);
        const mistake = this.emptyEntries.get(location) ?? this.emptyEntry(level, device, returnAddress);
        this.emptyEntries.set(location, mistake);
        report(mistake);
      },
    });
  }

  /** Call every few simulated milliseconds. */
  check(now: number): void {
    const { interrupts, bus } = this.computer;
    for (let level = 0; level < LEVEL_COUNT; level++)
      if (!interrupts.is('active', level)) this.handlers[level] = -1;
    // A level that SIA has set was not entered. A trap's routine, such as a debug utility, may run for any time.
    const level = interrupts.highestActive;
    const isWatched = (this.handlers[level] ?? -1) > 0 && level !== Level.powerFail && !TRAPS.includes(level);
    const { suspect } = this;
    const entries = this.entries[level] ?? 0;
    if (!isWatched || suspect?.level !== level || suspect.entries !== entries || now < suspect.since) {
      this.setSuspect(isWatched ? { level, entries, since: now, lost: 0 } : undefined);
      return;
    }
    const waiting = isPartyLine(level)
      ? (level === Level.data ? bus.data : bus.service).waiting[0]
      : undefined;
    const isWanted = interrupts.is('enable', level) && (suspect.lost > 0 || waiting !== undefined);
    if (!isWanted || now - suspect.since < LONGEST_HANDLER) return;
    this.report(this.unendedLevel(level, waiting));
    this.handlers[level] = -1;
  }

  save(): Int32Array {
    return this.handlers.slice();
  }

  restore(handlers: Int32Array): void {
    this.handlers.set(handlers);
    this.setSuspect(undefined);
  }

  private setSuspect(suspect: SuspectLevel | undefined): void {
    const { monitors } = this.computer;
    if (suspect && !this.suspect) monitors.add(this.lossCounter);
    if (!suspect && this.suspect) monitors.remove(this.lossCounter);
    this.suspect = suspect;
  }

  private emptyEntry(level: number, device: number, returnAddress: number): Mistake {
    const { flow } = this;
    const location = handlerLocation(level, device);
    const interrupted = flow.codeAt(returnAddress);
    const enabling = flow.ownCode.find((line) => levelEnabledBy(line) === level);
    const line = enabling ?? interrupted;
    const source = isPartyLine(level) && device !== 0 ? ` for ${deviceText(device)}` : '';
    return {
      code: 'emptyEntry',
      title: 'An interrupt has no handler',
      text:
        `The processor entered ${levelText(level)}${source} through the entry word ${hex(location, 2)}, which is zero, ` +
        `so it went to #0000. Put your handler's address in that word, with ${installationText(location, uninstalledHandler(flow))}.`,
      line: line && writtenLine(line),
    };
  }

  private unendedLevel(level: number, waiting: number | undefined): Mistake {
    const { flow } = this;
    const entry = flow.codeAt(this.handlers[level]);
    const found = unendedLevelsOf(flow).find((each) => each.entry === entry);
    const line = found?.exit ?? entry;
    const effect =
      waiting === undefined ? 'its requests are being lost' : `${deviceText(waiting)} is kept waiting`;
    const cause = found
      ? UNENDED_TEXTS[found.how]
      : `starts ${entry ? 'here' : `at ${hex(this.handlers[level] ?? 0)}`} and has not ended`;
    return {
      code: 'unendedLevel',
      title: 'A handler has not ended its level',
      text: `For a second now ${levelText(level)} has stayed active, and ${effect}. Its handler ${cause}. ${HOW_TO_END_A_LEVEL}`,
      line: line && writtenLine(line),
    };
  }
}
