// What assertions ask about a run's past. It listens to the machine, and keeps the output that no assertion has
// taken yet, the last value of each signal, and each level's count of entries and worst latency.
import { DEVICE_COUNT } from '../isa/assignments';
import type { Computer } from '../machine/computer';
import type { MachineOutput } from '../devices/machine-output';
import type { Machine } from '../system/machine';
import type { Monitor } from '../machine/monitor';
import { cardLine } from '../media/deck';
import { CONSOLE } from '../assembler/tests/assertions';
import type { LevelRecord, Subject } from '../assembler/tests/readings';

const NEVER_ENTERED: LevelRecord = { count: 0, worstLatency: 0, requestedAt: 0 };

/** The values in its maps never change, so copying the maps saves it. */
export interface MeasurementState {
  mark: Subject['mark'];
  readonly levels: Map<number, LevelRecord>;
  /** When each level, or each device of a party line, last made a request. */
  readonly requests: Map<number, number>;
  readonly signals: Map<string, number>;
  /** What each device has put out that no assertion has taken. */
  readonly unread: Map<string, string>;
}

function copyOf({ mark, levels, requests, signals, unread }: MeasurementState): MeasurementState {
  return {
    mark,
    levels: new Map(levels),
    requests: new Map(requests),
    signals: new Map(signals),
    unread: new Map(unread),
  };
}

const sourceKey = (level: number, device: number): number => level * DEVICE_COUNT + device;

export class Measurements implements Subject {
  readonly computer: Computer;
  /** Set at the end, so that letting the devices finish does not move the clock. */
  stoppedAt?: number;
  private state: MeasurementState = {
    mark: { time: 0, instructions: 0 },
    levels: new Map(),
    requests: new Map(),
    signals: new Map(),
    unread: new Map(),
  };

  /** Only the output of `devices` is kept. */
  constructor(
    private readonly machine: Machine,
    devices: Iterable<string>,
  ) {
    [this.computer] = machine.computers;
    for (const device of devices) this.state.unread.set(device, '');
    this.computer.monitors.add(this.monitor());
    machine.listen(this.output());
  }

  get time(): number {
    return this.stoppedAt ?? this.machine.time;
  }

  get mark(): Subject['mark'] {
    return this.state.mark;
  }

  level(level: number): LevelRecord {
    return this.state.levels.get(level) ?? NEVER_ENTERED;
  }

  signal(signal: string, channel: number): number {
    return this.state.signals.get(`${signal}${channel}`) ?? 0;
  }

  restart(): void {
    const { state } = this;
    state.mark = { time: this.time, instructions: this.computer.processor.instructions };
    for (const [level, { requestedAt }] of state.levels)
      state.levels.set(level, { ...NEVER_ENTERED, requestedAt });
  }

  readonly takeOutput = (device: string): string => {
    const text = this.state.unread.get(device) ?? '';
    this.state.unread.set(device, '');
    return text;
  };

  save(): MeasurementState {
    return copyOf(this.state);
  }

  restore(state: MeasurementState): void {
    this.state = copyOf(state);
    this.stoppedAt = undefined;
  }

  private monitor(): Monitor {
    const request = (level: number, device: number) =>
      this.state.requests.set(sourceKey(level, device), this.machine.events.eventTime);
    return {
      latchChanged(level, latch, on) {
        if (on && latch === 'request') request(level, 0);
      },
      deviceRequested(level, device, on) {
        if (on) request(level, device);
      },
      entered: (level, device) => {
        const requestedAt = this.state.requests.get(sourceKey(level, device)) ?? 0;
        const { count, worstLatency } = this.level(level);
        this.state.levels.set(level, {
          count: count + 1,
          worstLatency: Math.max(worstLatency, this.time - requestedAt),
          requestedAt,
        });
      },
    };
  }

  private output(): MachineOutput {
    const add = (device: string, text: string) => {
      const earlier = this.state.unread.get(device);
      if (earlier !== undefined) this.state.unread.set(device, earlier + text);
    };
    return {
      print(code) {
        add(CONSOLE, String.fromCharCode(code & 0x7f));
      },
      write(drive, byte) {
        add(drive, String.fromCharCode(byte));
      },
      punchCard(columns) {
        add('cardpunch', cardLine(columns));
      },
      signal: (_, signal, channel, value) => this.state.signals.set(`${signal}${channel}`, value),
    };
  }
}
