// The shipped executive's tasks, read from memory. Every place and number comes from the program's own
// symbols, so software/executive/tables.mcasm is the one statement of the layout.
import { AddressNames } from '../debug-info/address-names';
import type { DebugInfo } from '../debug-info/debug-info';
import { hex } from '../isa/numbers';
import type { Memory } from '../machine/memory';
import { NO_TASK } from './calls/call-tracker';

export interface TaskBlock {
  readonly name: string;
  readonly address: number;
}

export class TaskTable {
  /** In order of declaration. */
  readonly tasks: readonly TaskBlock[];
  readonly events: readonly TaskBlock[];
  readonly files: readonly TaskBlock[];
  // These are read at the end of every interrupt, so they are looked up once.
  private readonly runningAt: number;
  private readonly startsOffset: number;

  /** Gives nothing for a program that does not run under the executive. */
  static of(info: DebugInfo, memory: Memory, names?: AddressNames): TaskTable | undefined {
    const isSystem = ['X$ALLTASKS', 'X$RUNNING'].every((name) => info.symbols.has(name));
    return isSystem ? new TaskTable(info, memory, names ?? new AddressNames(info)) : undefined;
  }

  private constructor(
    private readonly info: DebugInfo,
    private readonly memory: Memory,
    names: AddressNames,
  ) {
    // From the program as assembled, since a fault may have spoiled the links in memory.
    const chain = (last: string): TaskBlock[] => {
      const assembled = (block: number, field: string) => info.words[block + this.value(field)] ?? 0;
      const blocks = new Set<number>();
      for (let at = this.value(last); at !== 0 && !blocks.has(at); at = assembled(at, 'O$LINK'))
        blocks.add(at);
      return [...blocks].reverse().map((address) => {
        const label = assembled(address, 'O$NAME');
        return { address, name: names.labelOf(label) ?? hex(label) };
      });
    };
    this.tasks = chain('X$ALLTASKS');
    this.events = chain('X$EVENTS');
    this.files = chain('X$FILES');
    this.runningAt = this.value('X$RUNNING');
    this.startsOffset = this.value('T$STARTS');
  }

  /** The place in `tasks` of the one that the scheduler has chosen, or -1 while the machine idles. */
  get running(): number {
    const block = this.wordAt(this.runningAt);
    return this.tasks.findIndex(({ address }) => address === block);
  }

  /** A number for a task that is new each time it starts afresh, so that it inherits no calls from its last life. */
  keyOf(id: number): number {
    const task = this.tasks[id];
    return task ? this.wordAt(task.address + this.startsOffset) * this.tasks.length + id : NO_TASK;
  }

  readonly runningKey = (): number => this.keyOf(this.running);

  value(symbol: string): number {
    return this.info.symbols.get(symbol)?.value ?? 0;
  }

  wordAt(address: number): number {
    return this.memory.read(address);
  }

  word(label: string, offset = 0): number {
    return this.memory.read(this.value(label) + offset);
  }

  field({ address }: TaskBlock, name: string, offset = 0): number {
    return this.memory.read(address + this.value(name) + offset);
  }

  /** Whether a field holds the constant of this name. */
  is(block: TaskBlock, field: string, constant: string): boolean {
    return this.field(block, field) === this.value(constant);
  }

  isIn(task: TaskBlock, ...states: string[]): boolean {
    return states.some((state) => this.is(task, 'T$STATE', state));
  }
}
