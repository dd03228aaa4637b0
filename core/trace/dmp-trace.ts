// Records each block that a DMP channel moves, from its first word to its last.
import type { Dmp } from '../machine/dmp';
import type { EventQueue } from '../machine/event-queue';
import type { Monitor } from '../machine/monitor';
import { RowLog } from './row-log';
import { dmpLane, type Span } from './spans';

interface Block {
  readonly channel: number;
  readonly from: number;
  to: number;
  readonly address: number;
  /** The transfer count at its first word. */
  readonly count: number;
  words: number;
  readonly toMemory: boolean;
}

type Blocks = (Block | undefined)[];

export interface DmpTraceState {
  readonly rows: number;
  readonly words: number;
  readonly latest: Blocks;
}

const copyOf = (blocks: Blocks): Blocks => blocks.map((block) => block && { ...block });

function spanOf({ channel, from, to, address, words, toMemory }: Omit<Block, 'count'>): Span {
  return { lane: dmpLane(channel), kind: 'transfer', from, to, transfer: { address, words, toMemory } };
}

export class DmpTrace implements Monitor {
  private readonly log;
  /** Each channel's latest block. It joins the log when the next begins. */
  private latest: Blocks = [];
  private words = 0;
  /** The state at the furthest moment reached, once the machine has gone back. */
  private furthest?: DmpTraceState;

  constructor(
    private readonly dmp: Dmp,
    private readonly events: EventQueue,
    capacity: number,
  ) {
    this.log = new RowLog(6, capacity);
  }

  /** Blocks before this time are no longer held. */
  get completeFrom(): number {
    const { log } = this;
    return log.first > 0 ? log.get(log.first, 1) : 0;
  }

  transferred(channel: number, address: number, toMemory: boolean): void {
    const now = this.events.eventTime;
    const count = this.dmp.channel(channel)?.count ?? 0;
    const block = this.latest[channel];
    this.words++;
    if (
      block &&
      count === block.count + block.words &&
      address === ((block.address + block.words) & 0xffff)
    ) {
      block.words++;
      block.to = now;
      return;
    }
    if (block) this.append(block);
    this.latest[channel] = { channel, from: now, to: now, address, count, words: 1, toMemory };
  }

  /** Visits each channel's blocks in order of time, those of a future included. */
  visitSpans(visit: (span: Span) => void): void {
    const { log, furthest } = this;
    for (let row = log.first; row < log.end; row++) {
      const cell = (column: number) => log.get(row, column);
      visit(
        spanOf({
          channel: cell(0),
          from: cell(1),
          to: cell(2),
          address: cell(3),
          words: cell(4),
          toMemory: cell(5) === 1,
        }),
      );
    }
    const isBehind = furthest && furthest.words > this.words && furthest.rows === log.end;
    for (const block of isBehind ? furthest.latest : this.latest) if (block) visit(spanOf(block));
  }

  save(): DmpTraceState {
    return { rows: this.log.length, words: this.words, latest: copyOf(this.latest) };
  }

  restore({ rows, words, latest }: DmpTraceState): void {
    if (this.words > (this.furthest?.words ?? 0)) this.furthest = this.save();
    this.log.windTo(rows);
    this.words = words;
    this.latest = copyOf(latest);
  }

  forgetFuture(): void {
    this.log.forgetFuture();
    this.furthest = undefined;
  }

  private append({ channel, from, to, address, words, toMemory }: Block): void {
    const row = this.log.append();
    [channel, from, to, address, words, Number(toMemory)].forEach((value, column) => {
      this.log.set(row, column, value);
    });
  }
}
