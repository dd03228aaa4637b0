// A region as the text of a function. It has the shape of `Processor.execute`, with all that a first word
// decides worked out, and it calls the same operations. Nothing but numbers is put into the text.
//
// In the text  R registers, M memory, K marks, F operations, C counts of paths; `count` and `time` are what is left of the run,
// and `last` is the address of the instruction that ran last.
import { Mode } from '../../isa/instructions';
import { INDIRECT_BIT } from '../../isa/slots';
import { decode, type Decoded } from '../decoder';
import type { FloatOperation } from '../float-unit';
import { Mark, type Memory, WRITE_MARKS } from '../memory';
import { Form } from '../operations';
import type { FlowObserver } from '../processor';
import type { Path, PathCounter } from './paths';
import type { Block } from './region';

export class Emitter {
  /** The functions that the text calls as F0, F1 and so on. */
  readonly operations: unknown[] = [];
  /** What the text counts, if there is a counter. */
  readonly paths: Path[] = [];
  private readonly lines: string[] = [];
  // What the block has used before the instruction in hand, and that instruction.
  private passed: Path = [];
  private site = 0;

  constructor(
    private readonly blocks: readonly Block[],
    private readonly memory: Memory,
    private readonly observer: FlowObserver | undefined,
    private readonly counter: PathCounter | undefined,
  ) {}

  /** The body of a function of `block`, `count` and `time`. */
  emit(): string {
    this.blocks.forEach((block, number) => {
      this.emitBlock(block, number);
    });
    const returns = this.blocks.map(([site], number) => `case ${site}: block = ${number}; continue run;`);
    return `
      const { breakpoints, observer } = processor, allCount = count, allTime = time;
      let pr = 0, last = processor.site, address = 0, word = 0${this.counter ? ', place = counter.placeOf(paths)' : ''};
      run: for (;;) {
        computed: switch (block) {
          ${this.lines.join('\n')}
        }
        switch (pr) { ${returns.join(' ')} }
        break;
      }
      processor.pr = pr;
      processor.site = last;
      processor.instructions += allCount - count;
      events.now += allTime - time;`;
  }

  private emitBlock(block: Block, number: number): void {
    const all = block.map((site) => decode(this.wordAt(site)));
    // An instruction may start at any time before the deadline.
    const lastStart = all.slice(0, -1).reduce((sum, { time }) => sum + time, 0);
    this.passed = [];
    this.put(`case ${number}: for (;;) {`);
    this.put(`if (count < ${block.length} || time <= ${lastStart}) { pr = ${block[0]}; break run; }`);
    for (const site of block) {
      const decoded = decode(this.wordAt(site));
      this.site = site;
      this.emitInstruction(decoded, number);
      if (decoded.form === Form.Branch || decoded.form === Form.Call) break;
      if (site === block.at(-1)) this.put(this.goTo(site + decoded.length, decoded.time, number));
      this.passed = [...this.passed, [site, decoded.time]];
    }
    this.put('}');
  }

  private emitInstruction(decoded: Decoded, block: number): void {
    const { site } = this;
    const { form, mode, time, extraTime } = decoded;
    const a = (this.wordAt(site) >> 4) & 15;
    const b = this.wordAt(site) & 15;
    const next = site + decoded.length;
    const first = decoded.bit ? `${decoded.bit}` : `R[${a}]`;
    const setRa = (value: string) => {
      if (a !== 0) this.put(`R[${a}] = ${value};`);
    };
    const compute = () =>
      `${this.name(decoded.compute)}(${first}, ${this.second(mode, b)}, registers) & 65535`;

    if (form === Form.Call) setRa(`${next}`);
    this.emitAddress(mode, b);
    if (form === Form.Store || form === Form.ToMemory) this.leaveIfMarked(WRITE_MARKS);
    switch (form) {
      case Form.ToRegister:
        this.put(`word = ${compute()};`);
        setRa('word');
        break;
      case Form.ToMemory:
        this.put(`M[address] = word = ${compute()};`);
        break;
      case Form.Test:
        this.put(`word = ${compute()};`);
        break;
      case Form.Store:
        this.put(`M[address] = ${first};`);
        break;
      case Form.OnRegisters:
        this.put(`${this.name(decoded.perform)}(registers, ${a}, ${b}, ${this.second(mode, b)});`);
        break;
      case Form.OnMemory:
        if (decoded.float) {
          this.emitFloat(decoded.float, mode, a, b);
          break;
        }
        this.put(`processor.site = ${site};`);
        this.put(
          `if (!${this.name(decoded.transfer)}(registers, memory, ${a}, ${b}, address)) ${this.leave}`,
        );
        this.put(`if (processor.runUntil === 0) { ${this.charge(time)} pr = ${next}; break run; }`);
        break;
      case Form.Compare:
        this.put(`word = (${first} << 16 >> 16) - (${this.second(mode, b)} << 16 >> 16);`);
        this.put(`if (word === 0) { ${this.goThrough(next - 2, time, block)} }`);
        this.put(`if (word < 0) { ${this.goThrough(next - 1, time + extraTime, block)} }`);
        break;
      case Form.Branch:
      case Form.Call:
        this.emitTransfer(decoded, b, block);
        break;
      case Form.Link:
        setRa(`${(site + 2) & 0xffff}`);
        break;
      default:
    }
    if (decoded.conditional)
      this.put(`if (word !== 0) { ${this.goThrough(next - 1, time + extraTime, block)} }`);
  }

  private emitAddress(mode: Mode, b: number): void {
    const { site } = this;
    if (mode === Mode.Memory) {
      this.put(b & 7 ? `address = (M[${site + 1}] + R[${b & 7}]) & 65535;` : `address = M[${site + 1}];`);
      if (b & INDIRECT_BIT) this.put(`address = ${this.second(mode, b)};`);
    } else if (mode === Mode.Immediate) {
      this.put(`address = ${site + 1};`);
    } else if (mode === Mode.ShortDisplaced) {
      this.put(`address = (R[1] + ${b}) & 65535;`);
    } else if (mode === Mode.ShortIndexed) {
      this.put(`address = R[${b}];`);
    }
  }

  private emitFloat({ length, apply }: FloatOperation, mode: Mode, a: number, b: number): void {
    const operand = [0, 1, 2].map((n) => {
      if (n === length) return 0;
      if (mode === Mode.Register) return `R[${b | n}]`;
      const address = `(address + ${n}) & 65535`;
      if (this.memory.hasWatchedReads) this.leaveIfMarked(Mark.watchedRead, address);
      return `M[${address}]`;
    });
    this.put(`if (!${this.name(apply)}(R, ${a}, ${operand.join()})) ${this.leave}`);
  }

  private emitTransfer({ form, mode, length, time }: Decoded, b: number, block: number): void {
    const { site, observer, counter } = this;
    if (mode === Mode.Hop) {
      this.put(this.goTo((site + b) & 0xffff, time, block));
      return;
    }
    const target = mode === Mode.Memory && b === 0 ? this.wordAt(site + 1) : undefined;
    const isIgnored =
      form === Form.Branch &&
      target !== undefined &&
      [observer, counter].every((each) => !each || each.ignores?.(site, target));
    if (isIgnored) this.put(`if (address === ${target}) { ${this.goTo(target, time, block)} }`);
    this.put(this.spend([...this.passed, [site, time]]));
    if (counter) this.put(`${this.tally(this.passed)} processor.pr = address;`);
    if (observer) {
      this.put(
        form === Form.Call
          ? `observer.called(${site}, ${site + length}, address);`
          : `observer.jumped(${site}, address);`,
      );
    }
    // After the observer, as in the interpreter.
    if (counter)
      this.put(`counter.executed(${site}, ${this.wordAt(site)}, ${time}); place = counter.placeOf(paths);`);
    if (observer) this.put('if (processor.breakpoints !== breakpoints) { pr = address; break run; }');
    if (!isIgnored && target !== undefined)
      this.put(`if (address === ${target}) { ${this.jump(target, block)} }`);
    this.put('pr = address; break computed;');
  }

  /** The second operand. If it is in memory, the check for a watch on it is put out first. */
  private second(mode: Mode, b: number): string {
    if (mode === Mode.Register) return `R[${b}]`;
    if (mode === Mode.None) return `${b}`;
    if (mode === Mode.Bit) return `${0x8000 >> b}`;
    if (this.memory.hasWatchedReads) this.leaveIfMarked(Mark.watchedRead);
    return 'M[address]';
  }

  private leaveIfMarked(marks: number, address = 'address'): void {
    this.put(`if ((K[${address}] & ${marks}) !== 0) ${this.leave}`);
  }

  /** Leaves the instruction in hand to the interpreter. */
  private get leave(): string {
    return `{ ${this.spend(this.passed)} ${this.tally(this.passed)} pr = ${this.site}; break run; }`;
  }

  /** Pays for the block up to and with the instruction in hand. */
  private charge(time: number): string {
    const path: Path = [...this.passed, [this.site, time]];
    return `${this.spend(path)} ${this.tally(path)}`;
  }

  private spend(path: Path): string {
    const [site] = path.at(-1) ?? [];
    const time = path.reduce((sum, [, each]) => sum + each, 0);
    return site === undefined ? '' : `count -= ${path.length}; time -= ${time}; last = ${site};`;
  }

  private tally(path: Path): string {
    return this.counter && path.length > 0 ? `C[place + ${this.paths.push(path) - 1}]++;` : '';
  }

  private goTo(target: number, time: number, from: number): string {
    return `${this.charge(time)} ${this.jump(target, from)}`;
  }

  private jump(target: number, from: number): string {
    const block = this.blocks.findIndex(([site]) => site === target);
    if (block < 0) return `pr = ${target}; break run;`;
    // Each block is a loop of its own, and leaving it falls into the next.
    if (block === from || block === from + 1) return block === from ? 'continue;' : 'break;';
    return `block = ${block}; continue run;`;
  }

  /** Branches to the address that a word of the instruction holds, which is most likely what it holds now. */
  private goThrough(location: number, time: number, from: number): string {
    const target = this.wordAt(location);
    const patched = `${this.charge(time)} pr = M[${location}]; break computed;`;
    return `if (M[${location}] === ${target}) { ${this.goTo(target, time, from)} } ${patched}`;
  }

  private name(operation: unknown): string {
    return `F${this.operations.push(operation) - 1}`;
  }

  private wordAt(address: number): number {
    return this.memory.words[address] ?? 0;
  }

  private put(line: string): void {
    this.lines.push(line);
  }
}
