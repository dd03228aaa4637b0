// A region as a WebAssembly function. operation-code.ts writes what each instruction does, and this joins them: it
// branches between the blocks, counts instructions and time at each way out of one, and tells of calls and returns.
//
// A branch reads its target as the code runs. If that is the one expected, it goes straight to the block there, and
// otherwise it returns to the dispatcher. It returns to the translator if the target may violate protection.
import { Mode } from '../../isa/instructions';
import { INDIRECT_BIT } from '../../isa/slots';
import { decode } from '../decoder';
import type { Memory } from '../memory';
import { Form } from '../operations';
import type { FlowObserver } from '../processor';
import { PROTECT_UNIT } from '../processor-options';
import { At, Cell } from './linear-memory';
import { listCall, strikeCall } from './open-calls';
import { OperationWriter } from './operation-code';
import { type Path, type PathCounter, Way, wayOf } from './paths';
import { type Block, directTargetOf, lastStartOf, type Region } from './region';
import {
  ADDRESS,
  BLOCK,
  cell,
  COUNT,
  floorOf,
  LAST,
  LOCALS,
  OVERFLOW,
  POINTER,
  PR,
  setCell,
  STOP,
  TIME,
  WORD,
  wordAt,
} from './variables';
import {
  block,
  br,
  call,
  cases,
  type Code,
  type Definition,
  i32,
  type Local,
  loop,
  Type,
  when,
} from './wasm';

const HELD_CELLS: readonly (readonly [Cell, Local])[] = [
  [Cell.Count, COUNT],
  [Cell.Time, TIME],
  [Cell.Last, LAST],
  [Cell.Overflow, OVERFLOW],
];

const exitTo = (pr: Code): Code => [PR.set(pr), br('exit')];
const stopAt = (pr: Code): Code => exitTo(typeof pr === 'number' ? pr | STOP : i32.or(pr, STOP));

export class Emitter {
  /** What the code counts, if there is a counter. */
  readonly paths: Path[] = [];
  private readonly blockAt: ReadonlyMap<number | undefined, number>;
  // The block in hand, what it has run before the instruction in hand, and that instruction.
  private block = 0;
  private passed: Path[number][] = [];
  private site = 0;

  constructor(
    private readonly region: Region,
    private readonly memory: Memory,
    private readonly observer: FlowObserver | undefined,
    private readonly counter: PathCounter | undefined,
  ) {
    this.blockAt = new Map(region.blocks.map(([site], number) => [site, number]));
  }

  emit(): Definition {
    const blocks = this.region.blocks.map((sites, number) => this.emitBlock(sites, number));
    const body = [
      HELD_CELLS.map(([which, variable]) => variable.set(cell(which))),
      block('exit', loop('region', cases(BLOCK, blocks))),
      HELD_CELLS.map(([which, variable]) => setCell(which, variable)),
      // The counts of paths are taken before another region makes its own.
      this.counter ? i32.or(PR, STOP) : PR,
    ];
    return { name: 'run', parameters: 1, result: Type.I32, locals: LOCALS, body };
  }

  private emitBlock(sites: Block, number: number): Code {
    const writer = new OperationWriter(this.memory.hasWatchedReads, () => [
      [this.spend(this.passed), this.tally(this.passed)],
      stopAt(this.site),
    ]);
    const lastStart = lastStartOf(this.memory.words, sites);
    const isCutShort = i32.or(i32.ltS(COUNT, sites.length), i32.leS(TIME, lastStart));
    writer.put(when(isCutShort, stopAt(sites[0] ?? 0)));
    this.block = number;
    this.passed = [];
    for (const site of sites) {
      this.site = site;
      writer.write(site, this.wordAt(site));
      writer.put(this.branching(site === sites.at(-1)));
      this.passed.push([site, decode(this.wordAt(site)).time, Way.Onward]);
    }
    return loop('block', writer.code);
  }

  private branching(endsBlock: boolean): Code {
    const { site } = this;
    const { form, mode, length, time, extraTime, conditional } = decode(this.wordAt(site));
    const next = site + length;
    if (mode === Mode.Hop) return this.goTo((site + (this.wordAt(site) & 15)) & 0xffff, time);
    if (form === Form.Branch || form === Form.Call) return this.transfer();
    const code: Code[] = [];
    if (form === Form.Compare) {
      code.push(when(i32.eqz(WORD), this.goThrough(next - 2, time)));
      code.push(when(i32.ltS(WORD, 0), this.goThrough(next - 1, time + extraTime)));
    }
    if (conditional) code.push(when(WORD, this.goThrough(next - 1, time + extraTime)));
    return endsBlock ? [code, this.goTo(next, time)] : code;
  }

  /** BRU, BRX or BLM. */
  private transfer(): Code {
    const { site, observer, counter } = this;
    const word = this.wordAt(site);
    const { form, mode, time } = decode(word);
    const direct = directTargetOf(this.memory.words, site);
    const expected = direct ?? this.region.guesses.get(site) ?? 0;
    const isIgnored =
      form === Form.Branch &&
      direct !== undefined &&
      [observer, counter].every((each) => !each || each.ignores?.(site, direct));
    const isIndirect = mode === Mode.Memory && (word & INDIRECT_BIT) !== 0;
    return [
      isIgnored ? when(i32.eq(ADDRESS, direct), this.goTo(direct, time)) : [],
      WORD.set(0),
      this.chargeComputed(time),
      counter ? [] : this.tellObserver(direct, expected),
      when(isIndirect ? i32.or(WORD, i32.ltU(ADDRESS, floorOf(POINTER))) : WORD, stopAt(ADDRESS)),
      isIgnored || !this.blockAt.has(expected) ? [] : when(i32.eq(ADDRESS, expected), this.jump(expected)),
      this.jumpComputed(),
    ];
  }

  /** Sets WORD if the observer wants the code to stop. */
  private tellObserver(direct: number | undefined, expected: number): Code {
    const { site, observer } = this;
    if (!observer) return [];
    const { pairing } = observer;
    const { form, length } = decode(this.wordAt(site));
    if (form === Form.Branch) {
      const tell = WORD.set(call('jumped', Type.I32, site, ADDRESS));
      return direct === undefined && pairing?.mayReturn(site) ? strikeCall(tell) : tell;
    }
    const next = site + length;
    const tell = WORD.set(call('called', Type.I32, site, next, ADDRESS));
    const last = pairing?.lastReturnOf(site, next, expected) ?? 0;
    return last === 0 ? tell : listCall(site, expected, next, last, tell);
  }

  /** Branches to the address that a word of the instruction holds, which is most likely what it holds now. */
  private goThrough(location: number, time: number): Code {
    const target = this.wordAt(location);
    const last = this.site + decode(this.wordAt(this.site)).length - 1;
    const isExpected = i32.eq(ADDRESS, target);
    // The way that a path records depends on the last word too.
    const isSameWay = i32.eq(wordAt(last), this.wordAt(last));
    return [
      ADDRESS.set(wordAt(location)),
      when(
        this.counter && location < last ? i32.and(isExpected, isSameWay) : isExpected,
        this.goTo(target, time),
      ),
      this.chargeComputed(time),
      this.jumpComputed(),
    ];
  }

  private goTo(target: number, time: number): Code {
    const { site } = this;
    const way = wayOf(this.memory.words, site + decode(this.wordAt(site)).length, target);
    const path: Path = [...this.passed, [site, time, way]];
    return [this.spend(path), this.tally(path), this.jump(target)];
  }

  /** Pays for the block up to and with a branch to ADDRESS, which no path can stand for. May set WORD like `tellObserver`. */
  private chargeComputed(time: number): Code {
    const { site, passed, counter } = this;
    return [
      this.spend([...passed, [site, time, Way.Other]]),
      counter ? [this.tally(passed), WORD.set(call('executed', Type.I32, site, time, ADDRESS))] : [],
    ];
  }

  private spend(path: Path): Code {
    const [site] = path.at(-1) ?? [];
    if (site === undefined) return [];
    const time = path.reduce((sum, [, each]) => sum + each, 0);
    return [COUNT.set(i32.sub(COUNT, path.length)), TIME.set(i32.sub(TIME, time)), LAST.set(site)];
  }

  private tally(path: Path): Code {
    if (!this.counter || path.length === 0) return [];
    const number = this.paths.push([...path]) - 1;
    const at = At.PathCounts + 4 * number;
    const listed = cell(Cell.CountedPaths);
    const list = [
      i32.store(At.CountedPaths, i32.shl(listed, 2), number),
      setCell(Cell.CountedPaths, i32.add(listed, 1)),
    ];
    return [when(i32.eqz(i32.load(at)), list), i32.store(at, 0, i32.add(i32.load(at), 1))];
  }

  private jump(target: number): Code {
    const { site, block: from } = this;
    const to = this.blockAt.get(target);
    const mayViolate = target < site - (site % PROTECT_UNIT);
    const check = mayViolate ? when(i32.ltU(target, floorOf(site)), stopAt(target)) : [];
    if (to === undefined) return [check, exitTo(target)];
    return [check, to > from ? br(to) : to === from ? br('block') : [BLOCK.set(to), br('region')]];
  }

  private jumpComputed(): Code {
    return [when(i32.ltU(ADDRESS, floorOf(this.site)), stopAt(ADDRESS)), exitTo(ADDRESS)];
  }

  private wordAt(address: number): number {
    return this.memory.words[address] ?? 0;
  }
}
