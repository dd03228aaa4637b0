// Finds the words of a typed variable, as one frame sees them at this moment. Optimised code may have a value in a
// register, or nowhere. Memory is then out of date for every name that those words have, in any routine.
import type { Routine } from '../../core/debug-info/debug-info';
import { isUsersOwn, rangesOf, variablesAround } from '../../core/debug-info/static-variables';
import {
  elementCountOf,
  elementName,
  integerOf,
  locate,
  type Location,
  placeAt,
  type Quantity,
  type Storage,
  type SubscriptRange,
  type TypedVariable,
  wordsAt,
} from '../../core/debug-info/variables';
import { MEMORY_WORDS } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { shownLine } from '../shown-lines';

/** Why a variable has no value to show. */
export type Absence = 'optimised away' | 'not passed';

export const storageOf = ({ computer }: Debuggee): Storage => ({
  memory: computer.memory.words,
  register: computer.processor.registers.words,
});

export const routineIn = (debuggee: Debuggee): Routine | undefined => shownLine(debuggee)?.routine;

export const variablesIn = (debuggee: Debuggee): TypedVariable[] =>
  routineIn(debuggee)?.variables.filter(isUsersOwn) ?? [];

export const variableNamed = (name: string, debuggee: Debuggee): TypedVariable | undefined =>
  variablesIn(debuggee).find((each) => each.name.toUpperCase() === name.toUpperCase());

/** The variable with the place that its value has in the frame. */
function placed(variable: TypedVariable, { site, info, computer }: Debuggee): TypedVariable | undefined {
  if (!variable.moves) return variable;
  const { pr } = computer.processor;
  const address = site ?? pr;
  const place = info.origins[address]?.routine?.variables.includes(variable) && placeAt(variable, address);
  // The registers are those of the innermost frame alone.
  return place && (place === variable.place || address === pr) ? { ...variable, place } : undefined;
}

/** Whether code that is under way keeps the value of some of these words out of memory. */
function isDisplaced({ kind, at }: Location, length: number, debuggee: Debuggee): boolean {
  const { info, computer, interrupted = [] } = debuggee;
  const overlaps = (variable: TypedVariable) => {
    const home = locate(variable, storageOf(debuggee)).at;
    return home < at + length && at < home + variable.type.length;
  };
  const displaces = (address: number) =>
    info.origins[address]?.routine?.variables.some(
      (each) => each.moves && placeAt(each, address) !== each.place && overlaps(each),
    );
  return kind === 'memory' && [computer.processor.pr, ...interrupted].some(displaces);
}

export class VariableAccess {
  readonly ranges: readonly SubscriptRange[];

  private constructor(
    readonly variable: TypedVariable,
    private readonly debuggee: Debuggee,
  ) {
    const { at } = this.locate();
    // An array without a last bound goes on as far as the variable that was passed for it.
    this.ranges = rangesOf(variable, storageOf(debuggee), () => {
      const [passed] = variablesAround(at, debuggee.info);
      return passed ? passed.address + passed.length - at : variable.type.length;
    });
  }

  static of(given: TypedVariable, debuggee: Debuggee): VariableAccess | Absence {
    const variable = placed(given, debuggee);
    if (!variable) return 'optimised away';
    if (variable.place.isIndirect && locate(variable, storageOf(debuggee)).at === 0) return 'not passed';
    const boundOf = (bound: Quantity | undefined) => {
      const access = typeof bound === 'object' ? VariableAccess.of(bound, debuggee) : bound;
      const words = typeof access === 'object' ? access.words() : undefined;
      return typeof access === 'number' ? access : words && integerOf(words);
    };
    const dimensions = variable.dimensions.map(({ lower, upper }) => ({
      lower: boundOf(lower) ?? 1,
      upper: boundOf(upper),
    }));
    if (dimensions.slice(0, -1).some(({ upper }) => upper === undefined)) return 'optimised away';
    return new VariableAccess({ ...variable, dimensions }, debuggee);
  }

  /** Throws if the variable has no value. */
  static needed(variable: TypedVariable, debuggee: Debuggee): VariableAccess {
    const access = VariableAccess.of(variable, debuggee);
    if (typeof access === 'string') throw new UserError(`${variable.name} is ${access}.`);
    return access;
  }

  /** The bounds of an adjustable array may be anything, so this ends with memory. */
  get count(): number {
    const room = Math.floor((MEMORY_WORDS - this.locate().at) / this.variable.type.length);
    return Math.min(elementCountOf(this.ranges), room);
  }

  locate(index = 0): Location {
    return locate(this.variable, storageOf(this.debuggee), index);
  }

  nameOf(index = 0): string {
    return elementName(this.variable.name, this.ranges, index);
  }

  /** Absent if they are out of date. */
  words(index = 0): number[] | undefined {
    const { debuggee } = this;
    const [location, { length }] = [this.locate(index), this.variable.type];
    return isDisplaced(location, length, debuggee)
      ? undefined
      : wordsAt(location, length, storageOf(debuggee));
  }

  /** As `words`, but it throws if they are out of date. */
  value(index = 0): number[] {
    const words = this.words(index);
    if (!words) throw new UserError(`${this.nameOf(index)} is optimised away.`);
    return words;
  }

  isUnset(index = 0): boolean {
    const { kind, at } = this.locate(index);
    return kind === 'memory' && this.debuggee.unset?.has(at) === true;
  }

  /** Says what is wrong with a subscript of one dimension, if anything is. */
  subscriptFault(dimension: number, subscript: number): string | undefined {
    const { ranges, variable } = this;
    const { lower = 1, count = 0 } = ranges[dimension] ?? {};
    if (subscript >= lower && subscript < lower + count) return undefined;
    const which = ranges.length > 1 ? `Subscript ${dimension + 1}` : 'The subscript';
    return `${which} of ${variable.name} is ${subscript}, but its bounds are ${lower} to ${lower + count - 1}.`;
  }

  /** How many elements into the array an element lies. */
  indexOf(subscripts: readonly number[]): number {
    const { ranges, variable } = this;
    if (subscripts.length !== ranges.length)
      throw new UserError(`${variable.name} has ${ranges.length} subscripts.`);
    return ranges.reduceRight((sum, { lower, count }, dimension) => {
      const subscript = subscripts[dimension] ?? lower;
      const fault = this.subscriptFault(dimension, subscript);
      if (fault !== undefined) throw new UserError(fault);
      return sum * count + subscript - lower;
    }, 0);
  }
}
