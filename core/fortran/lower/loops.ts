// DO loops, implied ones included. A loop counts its trips, from minus their number up to zero. That takes one
// instruction a trip, and stays right when the variable would pass 32767.
import type { Typed } from '../check/checked';
import type { Block, Target, Value } from '../ir/ir';
import { integer, integerIn, library, operation, zero } from '../ir/values';
import type { LoopControl } from '../syntax/tree';
import type { Builder } from './builder';
import type { ExpressionLowerer } from './expressions';

/** Minus the number of trips, which is at least one. */
function negativeTrips(start: Value, limit: Value, step: Value, builder: Builder): Value {
  const { type } = start;
  const [first, last, stride] = [start, limit, step].map(integerIn);
  if (first !== undefined && last !== undefined && stride)
    return integer(~Math.max(Math.floor((last - first) / stride), 0), type);
  const isUnit = stride === 1 || stride === -1;
  if (!isUnit && type === 'word') return library('F$TRIPS', type, start, limit, step);
  const [low, high] = isUnit
    ? stride === 1
      ? [start, limit]
      : [limit, start]
    : [zero(type), builder.copy(library('L$DIV', type, operation('subtract', limit, start), step))];
  const count = builder.copy(operation('add', operation('subtract', low, high), integer(-1, type)));
  const isFromOne = integerIn(low) === 1;
  builder.when(high, isFromOne ? '.LE.' : '.LT.', isFromOne ? zero(type) : low, () => {
    builder.assign(count, integer(-1, type));
  });
  return count;
}

export class Loop {
  private readonly variable: Target;
  private readonly step: Value;
  /** The count of trips, or else the limit. */
  private readonly bound: Value;
  private readonly top: Block;

  /** Appends the head of the loop. If the range assigns to the variable, each trip compares that with the limit. */
  constructor(
    { variable, start, limit, step }: LoopControl<Typed>,
    private readonly lowerer: ExpressionLowerer,
    private readonly compares = false,
  ) {
    const { builder } = lowerer;
    const type = variable.type.representation;
    const [first = zero(type), last = first, stride = integer(1, type)] = [start, limit, step].map(
      (each) => each && builder.reusable(lowerer.value(each)),
    );
    const kept = (prefix: string, value: Value) => {
      const cell = builder.storage.scalar(prefix, type);
      builder.assign(cell, value);
      return cell;
    };
    this.bound = compares ? kept('LIMIT', last) : kept('COUNT', negativeTrips(first, last, stride, builder));
    this.step = stride.op === 'constant' ? stride : kept('STEP', stride);
    this.variable = lowerer.target(variable);
    builder.assign(this.variable, first);
    this.top = builder.start(builder.block());
  }

  /** Appends the foot of the loop. */
  close(): void {
    const { variable, step, bound, top } = this;
    const { builder } = this.lowerer;
    const after = builder.block();
    builder.assign(variable, operation('add', variable, step));
    if (!this.compares && bound.op === 'load') {
      builder.assign(bound, operation('add', bound, integer(1, bound.type)));
      builder.branch(bound, '.NE.', zero(bound.type), top, after, true);
    } else {
      builder.when(step, '.LT.', zero(step.type), () => {
        builder.branch(variable, '.GE.', bound, top, after);
      });
      builder.branch(variable, '.LE.', bound, top, after);
    }
    builder.start(after);
  }
}
