// Records each block that a DMP channel moves, from its first word to its last.
import type { Dmp } from '../../machine/dmp';
import { DmpBlock } from '../../machine/dmp-block';
import type { Monitor } from '../../machine/monitor';
import { RowLog } from './row-log';
import { dmpLane, type Span } from './spans';

type Moved = Readonly<Pick<DmpBlock, 'channel' | 'from' | 'to' | 'address' | 'words' | 'toMemory'>>;

export interface DmpTraceState {
  readonly rows: number;
  readonly latest: readonly Moved[];
}

function spanOf({ channel, from, to, address, words, toMemory }: Moved): Span {
  return { lane: dmpLane(channel), kind: 'transfer', from, to, transfer: { address, words, toMemory } };
}

/** Grows with each word moved, while no block is closed. */
const wordsIn = (blocks: readonly Moved[]): number => blocks.reduce((sum, { words }) => sum + words, 0);

export class DmpTrace implements Monitor {
  private readonly log;
  /** Each channel's latest block. It joins the log when the next begins. */
  private readonly latest;
  /** The state at the furthest moment reached, once the machine has gone back. */
  private furthest?: DmpTraceState;

  constructor(dmp: Dmp, capacity: number) {
    this.log = new RowLog(6, capacity);
    this.latest = dmp.blocks;
  }

  /** Blocks before this time are no longer held. */
  get completeFrom(): number {
    const { log } = this;
    return log.first > 0 ? log.get(log.first, 1) : 0;
  }

  blockClosed({ channel, from, to, address, words, toMemory }: Moved): void {
    const row = this.log.append();
    [channel, from, to, address, words, Number(toMemory)].forEach((value, column) => {
      this.log.set(row, column, value);
    });
  }

  /** Visits each channel's blocks in order of time, those of a future included. */
  visitSpans(visit: (span: Span) => void): void {
    const { log } = this;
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
    for (const block of (this.future ?? this.save()).latest) visit(spanOf(block));
  }

  save(): DmpTraceState {
    const begun = this.latest.filter(({ words }) => words > 0);
    return {
      rows: this.log.length,
      latest: begun.map((block) => Object.assign(new DmpBlock(block.channel), block)),
    };
  }

  restore({ rows, latest }: DmpTraceState): void {
    this.furthest = this.future ?? this.save();
    this.log.windTo(rows);
    for (const block of this.latest)
      Object.assign(block, latest.find(({ channel }) => channel === block.channel) ?? { words: 0 });
    // The log has started afresh, having gone back beyond what it held.
    if (this.log.end !== this.furthest.rows) this.furthest = undefined;
  }

  forgetFuture(): void {
    this.log.forgetFuture();
    this.furthest = undefined;
  }

  /** The furthest state, unless the machine has come to it again. */
  private get future(): DmpTraceState | undefined {
    const { furthest, log } = this;
    if (furthest?.rows !== log.end) return undefined;
    return log.length < log.end || wordsIn(this.latest) < wordsIn(furthest.latest) ? furthest : undefined;
  }
}
