// The Direct Memory Processor (page 5-5), and the direct memory channels that can stand in for it.
//
// Transfer count  bit 0: 1 a single block, 0 chain to another; the rest is minus the number of words
import { DMP_CHANNEL_COUNT, transferAddressLocation, transferCountLocation } from '../isa/assignments';
import type { ProcessorOptions } from './processor-options';
import { DmpBlock } from './dmp-block';
import type { EventQueue } from './event-queue';
import type { Memory } from './memory';
import type { Monitors } from './monitor';

const MEMORY_CYCLE = 800;
const SINGLE_BLOCK = 0x8000;
const COUNT_BITS = 0x3fff;
export const REGISTER_FILE_CHANNELS = 4;
export const NO_CHANNEL = -1;

/** The periods give the manual's greatest rates. The cycles stolen for a word are our choice. */
const KINDS = {
  direct: { period: 800, cycles: 0, inRegisters: true },
  registerFile: { period: 2500, cycles: 1, inRegisters: true },
  memoryFile: { period: 5000, cycles: 3, inRegisters: false },
} as const;

export enum Progress {
  WithinBlock,
  /** A block has ended and the next one of the chain is loaded. */
  Chained,
  Finished,
  ParityError,
}

export class DmpChannel {
  /** The word that the last fetch read. */
  word = 0;
  readonly block: DmpBlock;

  constructor(
    readonly number: number,
    private readonly kind: (typeof KINDS)[keyof typeof KINDS],
    private readonly dmp: Dmp,
    private readonly memory: Memory,
    private readonly events: EventQueue,
  ) {
    this.block = new DmpBlock(number);
  }

  /** The least time between two words. */
  get period(): number {
    return this.kind.period;
  }

  get count(): number {
    return this.kind.inRegisters ? (this.file[2 * this.number] ?? 0) : this.memory.read(this.countLocation);
  }

  get address(): number {
    return this.kind.inRegisters
      ? (this.file[2 * this.number + 1] ?? 0)
      : this.memory.read(this.addressLocation);
  }

  start(): Progress {
    if (!this.kind.inRegisters) return Progress.WithinBlock;
    const { memory, countLocation, addressLocation } = this;
    if (this.hasBadParameters) {
      // An ordinary read would lay the error on the instruction that is under way.
      this.set(memory.words[countLocation] ?? 0, memory.words[addressLocation] ?? 0);
      return Progress.ParityError;
    }
    this.set(this.load(countLocation), this.load(addressLocation));
    return Progress.WithinBlock;
  }

  /** Leaves the final address in its dedicated location, for the service routine to check. */
  end(): void {
    if (this.kind.inRegisters) this.write(this.addressLocation, this.address);
  }

  store(word: number): Progress {
    if (!this.kind.inRegisters && this.hasBadParameters) return Progress.ParityError;
    this.write(this.address, word);
    return this.advance(true);
  }

  fetch(): Progress {
    if (!this.kind.inRegisters && this.hasBadParameters) return Progress.ParityError;
    if (this.memory.failsParity(this.address)) return Progress.ParityError;
    this.word = this.load(this.address);
    return this.advance(false);
  }

  /** A channel in registers reads its count and address once, and the others read them for each word. */
  private get hasBadParameters(): boolean {
    return this.memory.failsParity(this.countLocation) || this.memory.failsParity(this.addressLocation);
  }

  private get countLocation(): number {
    return transferCountLocation(this.number);
  }

  private get addressLocation(): number {
    return transferAddressLocation(this.number);
  }

  private get file(): Uint16Array {
    return this.dmp.file;
  }

  private load(address: number): number {
    this.dmp.accessing = this.number;
    const word = this.memory.load(address);
    this.dmp.accessing = NO_CHANNEL;
    return word;
  }

  private write(address: number, word: number): void {
    this.dmp.accessing = this.number;
    this.memory.write(address, word);
    this.dmp.accessing = NO_CHANNEL;
  }

  private set(count: number, address: number): void {
    if (this.kind.inRegisters) {
      this.file[2 * this.number] = count;
      this.file[2 * this.number + 1] = address;
    } else {
      this.write(this.countLocation, count);
      this.write(this.addressLocation, address);
    }
  }

  private steal(cycles: number): void {
    this.events.now += cycles * MEMORY_CYCLE;
    this.dmp.stolenTime += cycles * MEMORY_CYCLE;
  }

  private beginBlock(toMemory: boolean): void {
    const { block } = this;
    if (block.words > 0) this.dmp.monitors.tell.blockClosed?.(block);
    block.from = this.events.eventTime;
    block.address = this.address;
    block.count = this.count;
    block.words = 0;
    block.toMemory = toMemory;
  }

  private advance(isInput: boolean): Progress {
    const { count, address, memory, events, block } = this;
    const next = (address + 1) & 0xffff;
    const endsBlock = ((count + 1) & COUNT_BITS) === 0;
    if (!block.goesOnAt(count, address)) this.beginBlock(isInput);
    block.words++;
    block.to = events.eventTime;
    this.dmp.monitors.tell.transferred?.(this.number, address, isInput, endsBlock);
    if (!this.kind.inRegisters && memory.hasWatchedReads) {
      this.load(this.countLocation);
      this.load(this.addressLocation);
    }
    this.steal(this.kind.cycles);
    if (!endsBlock) {
      this.set(count + 1, next);
      return Progress.WithinBlock;
    }
    this.set(0, next);
    if (count & SINGLE_BLOCK) return Progress.Finished;
    if (memory.failsParity(next) || memory.failsParity((next + 1) & 0xffff)) return Progress.ParityError;
    if (this.kind.cycles > 0) this.steal(2);
    this.set(this.load(next), this.load(next + 1));
    return Progress.Chained;
  }
}

export class Dmp {
  /** Count and address of each channel that keeps them in registers. */
  readonly file = new Uint16Array(2 * DMP_CHANNEL_COUNT);
  /** The channel that is reading or writing memory at this instant. */
  accessing = NO_CHANNEL;
  /** All that it has taken from its processor. A statistic, not state. */
  stolenTime = 0;
  private readonly channels: readonly (DmpChannel | undefined)[];

  constructor(
    { dmp, directChannels }: ProcessorOptions,
    memory: Memory,
    events: EventQueue,
    readonly monitors: Monitors,
  ) {
    this.channels = Array.from({ length: DMP_CHANNEL_COUNT }, (_, number) => {
      const ordinary = number < REGISTER_FILE_CHANNELS ? KINDS.registerFile : KINDS.memoryFile;
      const kind = directChannels.includes(number) ? KINDS.direct : dmp && ordinary;
      return kind ? new DmpChannel(number, kind, this, memory, events) : undefined;
    });
  }

  /** Each channel's latest. */
  get blocks(): DmpBlock[] {
    return this.channels.flatMap((channel) => channel?.block ?? []);
  }

  /** Absent on a machine with nothing to serve this channel. */
  channel(number: number): DmpChannel | undefined {
    return this.channels[number];
  }
}
