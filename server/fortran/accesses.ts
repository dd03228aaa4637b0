// What a statement does with each name that is written in it.
import type { FortranSymbol } from '../../core/fortran/check/symbols';
import type {
  Declarator,
  Expression,
  ListItem,
  LoopControl,
  Name,
  StatementBody,
} from '../../core/fortran/syntax/tree';

/**
 * `fill` sets a variable that has to be there whether or not its value is wanted, as a loop or a READ does.
 * `pass` gives a variable to a routine, which may read or write it. `block` is the name of a common block.
 */
export type Access = 'define' | 'declare' | 'block' | 'read' | 'write' | 'fill' | 'pass' | 'call';

export class AccessFinder {
  /** Any name that is absent is read. */
  readonly accesses = new Map<Name, Access>();

  /** `onlyReads` tells the functions that cannot change their arguments. */
  constructor(
    private readonly symbols: ReadonlyMap<string, FortranSymbol>,
    private readonly onlyReads: (name: Name) => boolean,
  ) {}

  visit(body: StatementBody): void {
    if (body.kind === 'data' || body.kind === 'declare')
      for (const { items } of body.data) this.list(items, 'fill');
    switch (body.kind) {
      case 'program':
      case 'subroutine':
      case 'function':
      case 'block data':
      case 'entry':
        this.mark([body.name], 'define');
        this.mark(body.dummies, 'declare');
        break;
      case 'declare':
        this.declare(body.declarators);
        break;
      case 'common':
        for (const { name, members } of body.blocks) {
          this.mark([name], 'block');
          this.declare(members);
        }
        break;
      case 'equivalence':
        for (const member of body.groups.flat()) this.use(member, 'declare');
        break;
      case 'external':
        this.mark(body.names, 'declare');
        break;
      case 'assignment':
        this.use(body.target, 'write');
        this.use(body.value);
        break;
      case 'assign':
        this.use(body.variable, 'write');
        break;
      case 'computed go to':
      case 'assigned go to':
      case 'arithmetic if':
        this.use(body.value);
        break;
      case 'logical if':
        this.use(body.condition);
        this.visit(body.action);
        break;
      case 'do':
        this.loop(body.control);
        break;
      case 'call':
        this.use(body.call, 'call');
        break;
      case 'return':
        this.use(body.alternate);
        break;
      case 'transfer':
        this.use(body.unit);
        this.use(body.record);
        this.use(body.buffer, body.isInput ? 'read' : 'write');
        this.list(body.items, body.isInput ? 'fill' : 'read');
        break;
      case 'rewind':
      case 'backspace':
      case 'end file':
      case 'find':
        this.use(body.unit);
        this.use(body.record);
        break;
      case 'define file':
        for (const { variable } of body.files) this.use(variable, 'fill');
        break;
      default:
    }
  }

  private mark(names: readonly (Name | undefined)[], access: Access): void {
    for (const name of names) if (name) this.accesses.set(name, access);
  }

  private declare(declarators: readonly Declarator[]): void {
    // A type statement may give the name its value too.
    for (const { name } of declarators) if (!this.accesses.has(name)) this.accesses.set(name, 'declare');
  }

  private loop({ variable, start, limit, step }: LoopControl<Expression>): void {
    this.use(variable, 'fill');
    for (const parameter of [start, limit, step]) this.use(parameter);
  }

  private list(items: readonly ListItem<Expression>[], access: Access): void {
    for (const item of items) {
      if ('value' in item) {
        this.use(item.value, access);
      } else {
        this.list(item.items, access);
        this.loop(item.control);
      }
    }
  }

  private use(expression: Expression | undefined, access: Access = 'read'): void {
    if (expression?.kind === 'unary') this.use(expression.operand);
    if (expression?.kind === 'binary') for (const side of [expression.left, expression.right]) this.use(side);
    if (expression?.kind === 'name' && access !== 'read') this.accesses.set(expression.name, access);
    if (expression?.kind !== 'apply') return;
    const { name } = expression;
    const isCall =
      !this.symbols.get(name.text)?.dimensions.length && ['read', 'pass', 'call'].includes(access);
    this.accesses.set(name, isCall ? 'call' : access);
    for (const given of expression.arguments)
      this.use(given, isCall && !this.onlyReads(name) ? 'pass' : 'read');
  }
}
