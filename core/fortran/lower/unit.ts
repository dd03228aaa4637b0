// A checked program unit to a routine of the intermediate form, one statement after another.
import type { CheckedStatement, CheckedUnit, Entry, Typed } from '../check/checked';
import type { Block, Routine, Value, ValueOf } from '../ir/ir';
import { address, integer, load, zero } from '../ir/values';
import { WORDS } from '../numbers';
import type { FortranOptions } from '../options';
import type { Action, Label } from '../syntax/tree';
import { convert } from './arithmetic';
import { Builder } from './builder';
import { ARGUMENTS_REGISTER, LINK_REGISTER, lowerCall, resultRegister } from './calls';
import { ExpressionLowerer } from './expressions';
import { lowerDefineFile, lowerPositioning, lowerTransfer } from './input-output';
import { Loop } from './loops';
import { routineLabel, statementLabel, type Storage } from './storage';

export interface LoweredUnit {
  readonly unit: CheckedUnit;
  /** Of its first word. */
  readonly label: string;
  readonly routine: Routine;
  readonly storage: Storage;
}

interface OpenLoop {
  readonly end: number;
  readonly loop: Loop;
  /** Where a jump to its last statement goes, if that also ends a loop which has not begun. */
  shortCut?: Block;
}

const STACK_REGISTER = 1;

class UnitLowerer {
  readonly builder: Builder;
  private readonly expressions: ExpressionLowerer;
  private readonly numbered = new Map<number, Block>();
  private readonly loops: OpenLoop[] = [];
  /** By statement number, how many of the loops that end there have yet to begin. */
  private readonly loopsToCome = new Map<number, number>();
  private readonly link: ValueOf<'load'>;
  private readonly hasAlternateReturns: boolean;

  constructor(
    private readonly unit: CheckedUnit,
    private readonly label: string,
    options: FortranOptions,
  ) {
    const builder = (this.builder = new Builder({ range: unit.range }));
    this.expressions = new ExpressionLowerer(builder, options);
    this.link = builder.storage.scalar('LINK', 'word', false);
    this.hasAlternateReturns = unit.statements.some(
      ({ body }) => body.kind === 'entry' && body.dummies.includes(undefined),
    );
    for (const [number, text] of unit.formats)
      builder.storage.data.set(statementLabel(number), { kind: 'format', text });
    for (const { body } of unit.statements) if (body.kind === 'do') this.countLoop(body.end.value, 1);
    for (const statement of unit.kind === 'block data' ? [] : unit.statements) this.statement(statement);
  }

  private countLoop(end: number, change: number): void {
    this.loopsToCome.set(end, (this.loopsToCome.get(end) ?? 0) + change);
  }

  private blockNumbered(number: number): Block {
    const block = this.numbered.get(number) ?? this.builder.block(statementLabel(number));
    this.numbered.set(number, block);
    return block;
  }

  /** Old programs skip an inner loop by a jump to the last statement that it shares with the outer one. */
  private readonly blockOf = ({ value }: Pick<Label, 'value'>): Block => {
    const outer = this.loopsToCome.get(value) ? this.loops.findLast(({ end }) => end === value) : undefined;
    return outer ? (outer.shortCut ??= this.builder.block()) : this.blockNumbered(value);
  };

  private statement({ label, range, body }: CheckedStatement): void {
    const { builder, loops } = this;
    if (label && builder.isOpen) builder.jump(this.blockNumbered(label.value));
    // A main program without a heading starts up before its first statement begins.
    builder.origin = { range, isMoved: body.kind === 'entry' && this.unit.name === undefined };
    if (label) builder.start(this.blockNumbered(label.value));
    if (body.kind === 'entry') {
      this.entry(body);
      return;
    }
    this.action(body);
    for (let open = loops.at(-1); open && open.end === label?.value; open = loops.at(-1)) {
      loops.pop();
      if (open.shortCut) {
        const foot = builder.block();
        builder.jump(foot);
        builder.start(open.shortCut);
        this.action(body);
        builder.start(foot);
      }
      open.loop.close();
    }
  }

  private entry({ symbol, dummies }: Entry): void {
    const { builder, expressions } = this;
    const { storage, routine } = builder;
    const after = builder.isOpen ? builder.block() : undefined;
    if (after) builder.jump(after);
    builder.start(builder.block(symbol ? routineLabel(symbol.name) : this.label, true));
    if (this.unit.kind === 'program') {
      builder.service('F$START', { [STACK_REGISTER]: address({ label: 'F$STACK', offset: 0 }) });
      return;
    }
    const named = dummies.filter((dummy) => dummy !== undefined);
    const list = routine.temporary('word');
    builder.emit({ op: 'receive', target: this.link, register: LINK_REGISTER, operands: [] });
    if (named.length > 0)
      builder.emit({ op: 'receive', target: list, register: ARGUMENTS_REGISTER, operands: [] });
    for (const [offset, dummy] of named.entries())
      builder.assign(storage.pointerTo(dummy), load('word', { offset }, list));
    for (const dummy of named) expressions.setShape(dummy);
    if (after) builder.start(after);
  }

  private action(action: Action<Typed>): void {
    const { builder, expressions, blockOf } = this;
    switch (action.kind) {
      case 'assignment': {
        const value = expressions.value(action.value);
        builder.assign(expressions.target(action.target), value);
        break;
      }
      case 'assign':
        builder.assign(expressions.target(action.variable), this.codeOf(action.label.value, action.variable));
        break;
      case 'go to':
        builder.jump(blockOf(action.target));
        break;
      case 'computed go to':
        this.choose(expressions.value(action.value), action.targets);
        break;
      case 'assigned go to':
        this.assignedGoTo(action.value, action.targets);
        break;
      case 'arithmetic if': {
        const value = expressions.value(action.value);
        builder.exit({
          op: 'branch',
          operands: [value, zero(value.type)],
          targets: action.targets.map(blockOf),
        });
        break;
      }
      case 'logical if': {
        const [inner, after] = [action.action, builder.block()];
        const inside = inner.kind === 'go to' ? undefined : builder.block();
        expressions.branch(
          action.condition,
          inner.kind === 'go to' ? blockOf(inner.target) : (inside ?? after),
          after,
        );
        if (inside) {
          builder.start(inside);
          this.action(inner);
        }
        builder.start(after);
        break;
      }
      case 'do':
        this.countLoop(action.end.value, -1);
        this.loops.push({
          end: action.end.value,
          loop: new Loop(action.control, expressions, this.unit.irregularLoops.has(action)),
        });
        break;
      case 'stop':
      case 'pause':
        this.halt(action.kind, action.text);
        break;
      case 'call':
        this.call(action.call);
        break;
      case 'return':
        this.leave(action.alternate);
        break;
      case 'end':
        if (builder.isOpen) this.leave();
        break;
      case 'transfer':
        lowerTransfer(action, expressions, blockOf);
        break;
      case 'define file':
        lowerDefineFile(action, expressions);
        break;
      case 'inline':
        builder.emit({ op: 'inline', lines: action.lines, operands: [] });
        break;
      case 'continue':
        break;
      default:
        lowerPositioning(action, expressions);
    }
  }

  /** What ASSIGN stores: the statement number, or if that needs more than a word, minus its place among those assigned. */
  private codeOf(number: number, { type }: Typed): Value {
    return integer(number <= 0x7fff ? number : -1 - this.unit.assigned.indexOf(number), type.representation);
  }

  private assignedGoTo(variable: Typed, listed: readonly Label[]): void {
    const { builder } = this;
    const value = builder.copy(this.expressions.value(variable));
    for (const number of this.unit.assigned) {
      if (listed.length > 0 && !listed.some((label) => label.value === number)) continue;
      const next = builder.block();
      builder.branch(value, '.EQ.', this.codeOf(number, variable), this.blockOf({ value: number }), next);
      builder.start(next);
    }
    builder.fail('F$GOTO');
  }

  /** A value that is out of range goes on to the next statement. */
  private choose(given: Value, labels: readonly Label[]): void {
    const { builder } = this;
    const index = builder.copy(given);
    const [positive, within, after] = [builder.block(), builder.block(), builder.block()];
    builder.branch(index, '.GT.', zero(index.type), positive, after);
    builder.start(positive);
    builder.branch(index, '.GT.', integer(labels.length, index.type), after, within);
    builder.start(within);
    builder.exit({ op: 'switch', operands: [convert(index, 'word')], targets: labels.map(this.blockOf) });
    builder.start(after);
  }

  private call(call: Typed): void {
    if (call.kind !== 'call') return;
    const returns = call.arguments.flatMap((each) => (each.kind === 'label' ? each.label : []));
    const taken = returns.length > 0 ? this.builder.routine.temporary('word') : undefined;
    lowerCall(call, taken, this.expressions);
    if (taken) this.choose(taken, returns);
  }

  private halt(kind: 'stop' | 'pause', text?: string): void {
    const { builder } = this;
    const message =
      text === undefined ? integer(0) : address(builder.storage.once('TEXT', { kind: 'text', text }));
    builder.service(kind === 'stop' ? 'F$STOP' : 'F$PAUSE', { 2: message });
    if (kind === 'stop') builder.exit({ op: 'stop', operands: [], targets: [] });
  }

  private leave(alternate?: Typed): void {
    const { unit, expressions, link } = this;
    if (unit.kind === 'program') {
      this.halt('stop');
      return;
    }
    // The entries of a function may differ in type. Their results share their words, so the longest serves all.
    const results = unit.statements
      .flatMap(({ body }) =>
        unit.kind === 'function' && body.kind === 'entry' && body.symbol
          ? expressions.variable({ symbol: body.symbol, subscripts: [] })
          : [],
      )
      .sort((one, other) => WORDS[other.type] - WORDS[one.type]);
    const operands = this.hasAlternateReturns
      ? [alternate ? expressions.value(alternate) : integer(0)]
      : [results.find(({ type }) => type === 'word'), results.find(({ type }) => type !== 'word')].filter(
          (each) => each !== undefined,
        );
    const registers = operands.map(({ type }) => resultRegister(type));
    this.builder.exit({ op: 'return', link: link.place.label ?? '', operands, registers, targets: [] });
  }
}

export function lowerUnit(unit: CheckedUnit, label: string, options: FortranOptions): LoweredUnit {
  const { routine, storage } = new UnitLowerer(unit, label, options).builder;
  return { unit, label, routine, storage };
}
