// Appends instructions and blocks to a routine. After an exit no block is open, until something needs one.
import { assignment, jump, simplifiedExit } from '../ir/instructions';
import {
  type Block,
  type Exit,
  type Instruction,
  type Origin,
  Routine,
  type Target,
  type Value,
} from '../ir/ir';
import type { Relation } from '../syntax/tree';
import { Storage } from './storage';

/** Without what the builder supplies. */
type Bare<Step> = Step extends unknown ? Omit<Step, 'origin'> : never;

/** Whether a relation holds when its first operand is less, equal and greater. */
const OUTCOMES: Readonly<Record<Relation, readonly boolean[]>> = {
  '.LT.': [true, false, false],
  '.LE.': [true, true, false],
  '.EQ.': [false, true, false],
  '.NE.': [true, false, true],
  '.GE.': [false, true, true],
  '.GT.': [false, false, true],
};

export const isRelation = (operator: string): operator is Relation => operator in OUTCOMES;

export class Builder {
  readonly routine = new Routine();
  readonly storage = new Storage();
  private current?: Block;

  /** `origin` is the statement that is being lowered. */
  constructor(public origin: Origin) {}

  /** Control can come here from the code above. */
  get isOpen(): boolean {
    return this.current !== undefined;
  }

  block(label?: string, isEntry?: boolean): Block {
    return {
      label,
      isEntry,
      instructions: [],
      exit: { op: 'stop', operands: [], targets: [], origin: this.origin },
    };
  }

  /** The code above runs on into it. */
  start(block: Block): Block {
    if (this.current) this.jump(block);
    this.routine.blocks.push(block);
    return (this.current = block);
  }

  emit(instruction: Bare<Instruction>): void {
    this.open().instructions.push({ ...instruction, origin: this.origin });
  }

  assign(target: Target, value: Value): void {
    this.open().instructions.push(assignment(target, value, this.origin));
  }

  /** The value in a form that is cheap to use again. */
  reusable(value: Value): Value {
    if (
      value.op === 'constant' ||
      value.op === 'temporary' ||
      (value.op === 'load' && value.place.cell?.isScalar)
    )
      return value;
    return this.copy(value);
  }

  copy(value: Value): Target {
    const temporary = this.routine.temporary(value.type);
    this.assign(temporary, value);
    return temporary;
  }

  /** Calls the run-time library, with operands by register. */
  service(
    routine: string,
    operands: Readonly<Record<number, Value>>,
    result?: { target: Target; register: number },
  ): void {
    const registers = Object.keys(operands).map(Number);
    this.emit({
      op: 'call',
      convention: 'service',
      routine,
      registers,
      operands: Object.values(operands),
      target: result?.target,
      result: result?.register,
    });
  }

  /** Ends the run with the library's report. */
  fail(routine: string, operands: Readonly<Record<number, Value>> = {}): void {
    this.service(routine, operands);
    this.exit({ op: 'fail', operands: [], targets: [] });
  }

  exit(exit: Bare<Exit>): void {
    this.open().exit = simplifiedExit({ ...exit, origin: this.origin });
    this.current = undefined;
  }

  jump(target: Block): void {
    this.exit(jump(target, this.origin));
  }

  branch(
    left: Value,
    relation: Relation,
    right: Value,
    whenTrue: Block,
    whenFalse: Block,
    endsDoLoop?: boolean,
  ): void {
    const targets = OUTCOMES[relation].map((holds) => (holds ? whenTrue : whenFalse));
    this.exit({ op: 'branch', operands: [left, right], targets, endsDoLoop });
  }

  /** The code that `body` appends runs only if the relation holds. */
  when(left: Value, relation: Relation, right: Value, body: () => void): void {
    const [inside, after] = [this.block(), this.block()];
    this.branch(left, relation, right, inside, after);
    this.start(inside);
    body();
    this.start(after);
  }

  private open(): Block {
    return this.current ?? this.start(this.block());
  }
}
