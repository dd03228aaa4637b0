// How a value depends on the addresses that only a loader knows. The assembler has worked out each number with
// trial addresses; this follows the same expressions to find which of those addresses went into it.
import { ABSOLUTE, type Base, MODULE } from '../../media/object/module';
import type { SourceModule } from '../source-module';
import { nameIn } from '../line-arguments';
import type { AssembledLine } from '../program';
import type { Closure } from '../scope';
import { type Entry, valueAt } from '../symbol-table';
import type { ExpressionOf } from '../syntax';

export interface Dependence {
  /** How many times each address is added. None has the weight 0. */
  readonly weights: ReadonlyMap<Base, number>;
  /** False if an address is used other than by adding or subtracting it. */
  readonly isSum: boolean;
}

const CONSTANT: Dependence = { weights: new Map(), isSum: true };
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

export const isConstant = ({ weights }: Dependence): boolean => weights.size === 0;

const on = (base: Base): Dependence =>
  base === ABSOLUTE ? CONSTANT : { weights: new Map([[base, 1]]), isSum: true };

/** The address to name in a message. An external comes before any other, as the likeliest cause. */
export function causeOf(...dependences: Dependence[]): Base | undefined {
  const bases = dependences.flatMap(({ weights }) => [...weights.keys()]);
  return bases.find(({ kind }) => kind === 'external') ?? bases[0];
}

/** The result of any operation other than a sum. One address is kept, to be named in a message. */
function mixed(...operands: Dependence[]): Dependence {
  const base = causeOf(...operands);
  return base ? { ...on(base), isSum: false } : CONSTANT;
}

/** No word can hold more than one address, so a sum of very many is not followed in the hope that they cancel. */
const MOST_BASES = 16;

export function sum(left: Dependence, right: Dependence, sign: number): Dependence {
  if (isConstant(right)) return left;
  if (!left.isSum || !right.isSum || left.weights.size > MOST_BASES) return mixed(left, right);
  const weights = new Map(left.weights);
  for (const [base, weight] of right.weights) {
    const total = (weights.get(base) ?? 0) + sign * weight;
    if (total === 0) weights.delete(base);
    else weights.set(base, total);
  }
  return { weights, isSum: true };
}

/** The one address that is added once, if that is all. */
export function baseOf({ weights, isSum }: Dependence): Base | undefined {
  const [[base, weight] = [ABSOLUTE, 1]] = weights;
  return isSum && weights.size <= 1 && weight === 1 ? base : undefined;
}

export class Dependences {
  /** The COMMON line that first opens each block. */
  readonly commons = new Map<string, { base: Base; line: AssembledLine }>();
  private readonly externals = new Map<string, Base>();
  /** For each line, by its index, what its address counts from. */
  private readonly bases: Base[] = [];
  /** For the lines of EQU and SET, and for the arguments of macro calls. */
  private readonly known = new Map<AssembledLine | Closure, Dependence>();

  constructor(private readonly module: SourceModule) {
    let common = ABSOLUTE;
    for (const line of module.lines) {
      this.bases.push(line.isCommon ? common : module.isAbsolute ? ABSOLUTE : MODULE);
      const name = line.statement.signature?.mnemonic === 'COMMON' ? nameIn(line)?.expression.key : undefined;
      if (name === undefined) continue;
      const block = this.commons.get(name) ?? { base: { kind: 'common', name }, line };
      this.commons.set(name, block);
      common = block.base;
    }
  }

  baseOfLine({ index }: AssembledLine): Base {
    return this.bases[index] ?? ABSOLUTE;
  }

  ofHere(line: AssembledLine): Dependence {
    return on(this.baseOfLine(line));
  }

  /** Of the value on an EQU or SET line. Asking for each in order keeps a long chain of them from nesting. */
  ofDefinition(line: AssembledLine): Dependence {
    const expression = line.statement.arguments[0]?.expression;
    return expression ? this.once(line, { expression, line }) : CONSTANT;
  }

  /** A variable has the value that it had at the line with this index. */
  ofEntry({ symbol, line, history }: Entry, index = Infinity): Dependence {
    if (symbol.kind === 'label') return this.ofHere(line);
    const [setAt = line.index] = (history && valueAt(history, index)) ?? [];
    return this.ofDefinition(this.module.lines[setAt] ?? line);
  }

  of({ expression, line }: Closure): Dependence {
    switch (expression.kind) {
      case 'here':
        return this.ofHere(line);
      case 'symbol':
        return this.ofSymbol(expression.key, line);
      case 'unary': {
        const operand = this.of({ expression: expression.operand, line });
        if (expression.operator === '-') return sum(CONSTANT, operand, -1);
        return ['+', '()'].includes(expression.operator) ? operand : mixed(operand);
      }
      case 'binary':
        return this.ofBinary(expression, line);
      case 'choice': {
        const test = this.of({ expression: expression.test, line });
        if (!isConstant(test)) return mixed(test);
        const chosen = this.module.table.valueOf(expression.test, line) ? expression.yes : expression.no;
        return this.of({ expression: chosen, line });
      }
      default:
        return CONSTANT;
    }
  }

  private ofBinary(expression: ExpressionOf<'binary'>, line: AssembledLine): Dependence {
    const { operator } = expression;
    const left = this.of({ expression: expression.left, line });
    if ((operator === '&&' || operator === '||') && isConstant(left)) {
      const isDecided = Boolean(this.module.table.valueOf(expression.left, line)) === (operator === '||');
      if (isDecided) return CONSTANT;
    }
    const right = this.of({ expression: expression.right, line });
    if (operator === '+' || operator === '-') return sum(left, right, operator === '+' ? 1 : -1);
    // Two addresses that move together keep their order.
    return COMPARISONS.includes(operator) ? mixed(sum(left, right, -1)) : mixed(left, right);
  }

  private ofSymbol(key: string, line: AssembledLine): Dependence {
    const { scope } = line;
    if (scope.bindings?.has(key)) {
      const binding = scope.bindings.get(key);
      return binding ? this.once(binding, binding) : CONSTANT;
    }
    const entry = scope.entry(key);
    if (!entry) return CONSTANT;
    if (entry.line) return this.ofEntry(entry, line.index);
    const base = this.externals.get(key) ?? { kind: 'external', name: key };
    this.externals.set(key, base);
    return on(base);
  }

  private once(owner: AssembledLine | Closure, closure: Closure): Dependence {
    let dependence = this.known.get(owner);
    if (dependence) return dependence;
    // An equate that is defined in terms of itself has its own error.
    this.known.set(owner, CONSTANT);
    dependence = this.of(closure);
    this.known.set(owner, dependence);
    return dependence;
  }
}
