// Records when each of the executive's tasks is ready and when it runs, and so how long it waits to start.
//
// A wait that the clock ends is timed from the tick's request. Any other is timed from the request that
// last interrupted the tasks, which is its cause or came just before it.
import type { TaskBlock, TaskTable } from '../task-table';
import { Level, LEVEL_COUNT } from '../../isa/assignments';
import type { EventQueue } from '../../machine/event-queue';
import { type InterruptSystem, type Latch, NO_LEVEL } from '../../machine/interrupts';
import type { Monitor } from '../../machine/monitor';
import type { LevelStatistics } from './level-statistics';
import { RowLog } from './row-log';
import { type Span, type SpanKind, taskLane } from './spans';

/** A task that is not ready has no bar. */
const PHASES = [undefined, 'waiting', 'running', 'preempted'] as const satisfies (SpanKind | undefined)[];
type Phase = (typeof PHASES)[number];

/** `count` is how often it has started or gone on after a wait, and `lost` how many periods it has missed. */
export interface TaskStatistics extends LevelStatistics {
  readonly name: string;
}

const AT_REST = {
  phase: undefined as Phase,
  since: 0,
  /** Absent until it first waits. With a `limit`, a tick ends the wait unless something else does. */
  wait: undefined as 'tick' | 'limit' | 'other' | undefined,
  /** The request that has made it ready, until it runs. */
  releasedAt: undefined as number | undefined,
  /** It has been made ready, and has not run since. */
  isStarting: false,
  /** Its starts, and those of them that have a latency. The first follows no request, and so has none. */
  count: 0,
  timed: 0,
  latencySum: 0,
  worstLatency: 0,
  worstAt: 0,
  busy: 0,
  /** Periods that began while it was still at work, and the executive's count of those not yet reported. */
  lost: 0,
  missed: 0,
};

type Lane = typeof AT_REST;

export interface TaskTraceState {
  readonly rows: number;
  readonly lanes: readonly Readonly<Lane>[];
  readonly requestedAt: Float64Array;
  readonly interruptedAt: number | undefined;
}

export class TaskTrace implements Monitor {
  /** A row for each change of phase: task, time, phase, and the latency if it ends one. */
  private readonly log;
  private readonly scheduler;
  private readonly start;
  /** The executive's names that are needed at every service call, looked up once. */
  private readonly values;
  private lanes: Lane[];
  private readonly requestedAt = new Float64Array(LEVEL_COUNT);
  /** Absent while no level is active and the scheduler has nothing to do. */
  private interruptedAt?: number;

  constructor(
    private readonly table: TaskTable,
    private readonly interrupts: InterruptSystem,
    private readonly events: EventQueue,
    capacity: number,
  ) {
    this.log = new RowLog(4, capacity);
    this.scheduler = table.value('EX$LEVEL');
    this.values = {
      down: table.value('X$DOWN'),
      state: table.value('T$STATE'),
      timer: table.value('T$TIMER'),
      missed: table.value('T$MISSED'),
      ready: table.value('TS$READY'),
      delayed: table.value('TS$DELAYED'),
      cycle: table.value('TS$CYCLE'),
    };
    this.start = events.now;
    this.lanes = table.tasks.map(() => ({ ...AT_REST }));
  }

  /** Changes before this time are no longer held. */
  get completeFrom(): number {
    return this.log.first > 0 ? this.log.get(this.log.first, 1) : 0;
  }

  get statistics(): TaskStatistics[] {
    const { now } = this.events;
    return this.lanes.map(
      ({ phase, since, count, timed, lost, latencySum, worstLatency, worstAt, busy }, index) => ({
        name: this.table.tasks[index]?.name ?? '',
        count,
        lost,
        worstLatency,
        worstAt,
        meanLatency: timed && latencySum / timed,
        share: now > this.start ? (busy + (phase === 'running' ? now - since : 0)) / (now - this.start) : 0,
      }),
    );
  }

  latchChanged(level: number, latch: Latch, on: boolean): void {
    if (latch === 'request' && on) this.requestedAt[level] = this.events.eventTime;
    // The scheduler resets its request once it has served a call, and a tick may end that wait before it returns.
    else if (latch === 'request' && level === this.scheduler && this.interrupts.highestActive === level)
      this.survey();
    else if (latch === 'active' && on) this.interrupt(level);
  }

  left(level: number): void {
    if (level === this.scheduler) this.survey();
    if (this.interrupts.highestActive !== NO_LEVEL || this.table.wordAt(this.values.down) !== 0) return;
    if (!this.interrupts.is('request', this.scheduler)) this.interruptedAt = undefined;
    const { running } = this.table;
    const { now } = this.events;
    this.lanes.forEach(({ phase }, index) => {
      if (phase === 'preempted') this.change(index, index === running ? 'running' : 'waiting', now);
      else if (phase === 'waiting' && index === running) this.change(index, 'running', now);
    });
  }

  /** Visits each task's spans in order of time, those of a future included. Those still open are ended at `end`. */
  visitSpans(end: number, visit: (span: Span) => void): void {
    const { log } = this;
    const openRows: (number | undefined)[] = [];
    const close = (row: number | undefined, to: number) => {
      if (row === undefined) return;
      const [from, kind, latency] = [log.get(row, 1), PHASES[log.get(row, 2)], log.get(row, 3)];
      if (kind && to > from)
        visit({
          lane: taskLane(log.get(row, 0)),
          kind,
          from,
          to,
          task: this.table.tasks[log.get(row, 0)]?.name,
          latency: latency || undefined,
        });
    };
    for (let row = log.first; row < log.end; row++) {
      close(openRows[log.get(row, 0)], log.get(row, 1));
      openRows[log.get(row, 0)] = row;
    }
    for (const row of openRows) close(row, end);
  }

  save(): TaskTraceState {
    const { log, lanes, requestedAt, interruptedAt } = this;
    return {
      rows: log.length,
      lanes: lanes.map((lane) => ({ ...lane })),
      requestedAt: requestedAt.slice(),
      interruptedAt,
    };
  }

  restore({ rows, lanes, requestedAt, interruptedAt }: TaskTraceState): void {
    this.log.windTo(rows);
    this.lanes = lanes.map((lane) => ({ ...lane }));
    this.requestedAt.set(requestedAt);
    this.interruptedAt = interruptedAt;
  }

  forgetFuture(): void {
    this.log.forgetFuture();
  }

  private interrupt(level: number): void {
    const { now } = this.events;
    // A task's own SIA has no request.
    this.interruptedAt ??= this.interrupts.is('request', level) ? this.requestedAt[level] : now;
    const index = this.lanes.findIndex(({ phase }) => phase === 'running');
    this.change(index, 'preempted', now);
  }

  /** Notes the tasks that have begun or ceased to wait. */
  private survey(): void {
    const { table, events, values } = this;
    table.tasks.forEach((task, index) => {
      const lane = this.lanes[index];
      if (!lane) return;
      const missed = table.wordAt(task.address + values.missed);
      const state = table.wordAt(task.address + values.state);
      lane.lost += Math.max(missed - lane.missed, 0);
      lane.missed = missed;
      if (state !== values.ready) {
        if (state === values.delayed || state === values.cycle) lane.wait = 'tick';
        else lane.wait = table.wordAt(task.address + values.timer) > 0 ? 'limit' : 'other';
        lane.releasedAt = undefined;
        if (lane.phase) this.change(index, undefined, events.now);
      } else if (!lane.phase) {
        lane.isStarting = true;
        lane.releasedAt = this.releaseOf(task, lane);
        this.change(index, 'waiting', Math.max(lane.releasedAt ?? events.now, lane.since));
      }
    });
  }

  private releaseOf(task: TaskBlock, { wait }: Lane): number | undefined {
    const wasTick = wait === 'tick' || (wait === 'limit' && this.table.is(task, 'T$R3', 'EX$TIMEOUT'));
    return wasTick ? this.requestedAt[Level.clock] : wait && this.interruptedAt;
  }

  private change(index: number, phase: Phase, time: number): void {
    const { log } = this;
    const lane = this.lanes[index];
    if (!lane) return;
    const latency = phase === 'running' ? this.answer(lane, time) : 0;
    if (lane.phase === 'running') lane.busy += time - lane.since;
    lane.phase = phase;
    lane.since = time;
    const row = log.append();
    log.set(row, 0, index);
    log.set(row, 1, time);
    log.set(row, 2, PHASES.indexOf(phase));
    log.set(row, 3, latency);
  }

  /** Returns the latency, or 0 if the task only goes on after an interrupt. */
  private answer(lane: Lane, time: number): number {
    if (lane.isStarting) lane.count++;
    lane.isStarting = false;
    if (lane.releasedAt === undefined) return 0;
    const latency = time - lane.releasedAt;
    lane.releasedAt = undefined;
    lane.timed++;
    lane.latencySum += latency;
    if (latency > lane.worstLatency) [lane.worstLatency, lane.worstAt] = [latency, time];
    return latency;
  }
}
