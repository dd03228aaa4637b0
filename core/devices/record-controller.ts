// A controller whose medium moves by itself, so that the words of a record come and go on time whether
// or not the program is ready: cards, magnetic tape and discs.
import { Controller, type DeviceDescription, type DevicePorts } from './controller';

interface RecordState {
  /** `closing` is the time from the end of the work until the controller is free. */
  phase: 'words' | 'closing';
  index: number;
  length: number;
  period: number;
  /** When the next word is due. */
  dueAt: number;
  /** When a word that the program has not moved becomes an overrun. */
  deadline: number;
  closingStatus: number;
  /** The record being moved. Output fills it in place, so `save` copies it. */
  record: Uint16Array;
}

const NO_RECORD: RecordState = {
  phase: 'words',
  index: 0,
  length: 0,
  period: 0,
  dueAt: 0,
  deadline: 0,
  closingStatus: 0,
  record: new Uint16Array(),
};

export abstract class RecordController<Own extends object> extends Controller<RecordState & Own> {
  /** How long a word waits for the program, if that is longer than the time between words. */
  protected readonly patience: number = 0;
  /** Whether to ask for another output word once a record is full; a disc goes on to its next sector. */
  protected readonly continues: boolean = false;

  constructor(ports: DevicePorts, description: DeviceDescription, own: Own) {
    super(ports, description, { ...NO_RECORD, ...own, dueAt: Infinity, deadline: Infinity });
    // Times do not begin as small integers, for the reason that the event queue's does not.
    this.state.dueAt = this.state.deadline = 0;
  }

  override save(): unknown {
    return { ...this.state, record: this.state.record.slice() };
  }

  override restore(state: unknown): void {
    super.restore(state);
    this.state.record = this.state.record.slice();
  }

  /** The record's words have moved, or the transfer has stopped after `count` of them. */
  protected abstract recordEnded(count: number, time: number): void;

  /** Moves a record, its first word at `firstAt`. For output, `record` is the room to fill. */
  protected moveRecord(record: Uint16Array, firstAt: number, period: number): void {
    const { state } = this;
    state.phase = 'words';
    state.record = record;
    state.index = 0;
    state.length = record.length;
    state.period = Math.max(period, state.usesDmp ? (this.channel?.period ?? 0) : 0);
    state.dueAt = state.deadline = firstAt;
    if (!state.input && !state.full && !state.ready) this.solicit();
    this.timer.at(firstAt);
  }

  /** Stays busy until `time`, then finishes with these status bits. */
  protected closeAt(time: number, status = 0): void {
    const { state } = this;
    if (state.ready) this.setReady(false);
    state.busy = true;
    state.phase = 'closing';
    state.closingStatus = status;
    this.timer.at(time);
  }

  protected override windDown(): void {
    // The medium runs on to the end of its record.
  }

  protected override moved(): void {
    const { state } = this;
    if (state.phase !== 'words' || this.now <= state.dueAt) return;
    state.dueAt = this.now;
    this.timer.at(this.now);
  }

  protected tick(): void {
    const { state } = this;
    if (state.phase === 'closing') {
      this.finish(state.closingStatus);
      return;
    }
    const more = state.index < state.length;
    if (state.ready && (more || state.input)) {
      if (this.now < state.deadline) {
        this.timer.at(state.deadline);
        return;
      }
      this.overrun();
    }
    if (more && this.moveWord()) {
      state.index++;
      state.dueAt += state.period;
      state.deadline = this.now + Math.max(state.period, this.isPatient() ? this.patience : 0);
      this.timer.at(state.dueAt);
    } else {
      this.recordEnded(state.index, state.dueAt);
    }
  }

  /** Whether `patience` applies to the transfer under way. */
  protected isPatient(): boolean {
    return true;
  }

  /** The time at which the rest of the record will have passed. */
  protected get endOfRecord(): number {
    const { dueAt, length, index, period } = this.state;
    return dueAt + (length - index) * period;
  }

  private moveWord(): boolean {
    const { state } = this;
    if (state.input) {
      if (state.stopping) return false;
      this.deliver(state.record[state.index] ?? 0);
      return true;
    }
    const word = this.collect();
    if (word === undefined) return false;
    state.record[state.index] = word;
    if (this.continues || state.index + 1 < state.length) this.solicit();
    return true;
  }
}
