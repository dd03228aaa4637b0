// Checks the executable statements, and types their expressions.
import { Fault, laterFortran } from '../diagnostics';
import { numberOf } from '../numbers';
import type { Action, Expression, Heading, Label, ListItem, LoopControl, Transfer } from '../syntax/tree';
import { isWholeArray, type Typed } from './checked';
import type { ExpressionChecker } from './expressions';
import type { LabelTable, LoopNest } from './labels';
import type { SymbolTable } from './symbols';
import { SHORT } from './types';

export class ActionChecker {
  /** The statement numbers in ASSIGN statements. */
  readonly assigned = new Set<number>();

  constructor(
    private readonly table: SymbolTable,
    private readonly expressions: ExpressionChecker,
    private readonly labels: LabelTable,
    private readonly loops: LoopNest,
    private readonly unit: { readonly kind: Heading['kind']; readonly hasAlternateReturns: boolean },
  ) {}

  check(action: Action<Expression>): Action<Typed> {
    const { expressions } = this;
    switch (action.kind) {
      case 'assignment': {
        const target = this.scalar(action.target);
        return { kind: 'assignment', target, value: expressions.assigned(action.value, target.type) };
      }
      case 'assign':
        this.jumps([action.label]);
        this.assigned.add(action.label.value);
        return { ...action, variable: this.integerVariable(action.variable, 'The variable of an ASSIGN') };
      case 'go to':
        this.jumps([action.target]);
        return action;
      case 'computed go to':
      case 'assigned go to':
        this.jumps(action.targets);
        return { ...action, value: expressions.integer(action.value, 'The value that chooses where to go') };
      case 'arithmetic if':
        this.jumps(action.targets);
        return { ...action, value: this.ordered(action.value) };
      case 'logical if': {
        // A fault in the condition must not hide one in the statement after it.
        const condition = this.table.reporter.attempt(() => expressions.condition(action.condition));
        const inner = this.check(action.action);
        return condition ? { kind: 'logical if', condition, action: inner } : inner;
      }
      case 'do':
        this.jumps([action.end]);
        return { ...action, control: this.control(action.control) };
      case 'call':
        return this.call(action.call);
      case 'return':
        return { kind: 'return', alternate: action.alternate && this.alternateReturn(action.alternate) };
      case 'transfer':
        return this.transfer(action);
      case 'rewind':
      case 'backspace':
      case 'end file':
      case 'find':
        return {
          kind: action.kind,
          unit: expressions.short(action.unit, 'A unit'),
          record: action.record && expressions.short(action.record, 'A record number'),
        };
      case 'define file':
        return {
          kind: 'define file',
          files: action.files.map(({ unit, records, size, isFormatted, variable }) => ({
            unit: expressions.short(unit, 'A unit'),
            records: expressions.short(records, 'The count of records'),
            size: expressions.short(size, 'The size of a record'),
            isFormatted,
            variable: this.integerVariable(variable, 'The associated variable'),
          })),
        };
      default:
        return action;
    }
  }

  private jumps(labels: readonly (Label | undefined)[]): void {
    for (const label of labels) if (label) this.labels.check(label, 'jump');
  }

  private changed(expression: Expression): Typed {
    const target = this.expressions.target(expression);
    this.loops.noteAssignment(target.symbol, target);
    return target;
  }

  private scalar(expression: Expression): Typed {
    const target = this.changed(expression);
    return isWholeArray(target) ? this.expressions.value(expression) : target;
  }

  private integerVariable(expression: Expression, what: string): Typed {
    this.scalar(expression);
    return this.expressions.integer(expression, what);
  }

  private ordered(expression: Expression): Typed {
    const value = this.expressions.value(expression);
    const { base, name } = value.type;
    if (base !== 'COMPLEX' && (base !== 'LOGICAL' || name === 'LOGICAL*1')) return value;
    throw new Fault(value.range, `An arithmetic IF needs an integer or a real value, but this is ${base}.`);
  }

  private control({ variable: given, start, limit, step }: LoopControl<Expression>): LoopControl<Typed> {
    const { expressions, table } = this;
    const variable = this.scalar(given);
    if (variable.type.base !== 'INTEGER' && given.kind === 'name')
      throw table.fault(
        given.name,
        laterFortran(`A loop whose variable is ${variable.type.base}`, 'Count with an integer.'),
      );
    const parameter = (expression: Expression) => {
      const value = expressions.assigned(expression, variable.type);
      const original = value.kind === 'convert' ? value.operand : value;
      if (original.type.base !== 'INTEGER') expressions.integer(expression, 'A parameter of a loop');
      if (expression.kind !== 'name' && expression.kind !== 'integer')
        table.reporter.extension(value.range, 'An expression as a parameter of a loop');
      return value;
    };
    const control = {
      variable,
      start: parameter(start),
      limit: parameter(limit),
      step: step && parameter(step),
    };
    if (control.step?.kind === 'constant' && numberOf(control.step.words, variable.type.representation) === 0)
      throw new Fault(control.step.range, 'The step of a loop cannot be 0.');
    return control;
  }

  private call(reference: Expression): Action<Typed> {
    if (reference.kind !== 'name' && reference.kind !== 'apply') return { kind: 'continue' };
    const given = reference.kind === 'apply' ? reference.arguments : [];
    this.jumps(given.map((each) => (each.kind === 'label' ? each.label : undefined)));
    const call = this.expressions.calls.subroutineCall(reference.name, given, reference.range);
    return call ? { kind: 'call', call } : { kind: 'stop' };
  }

  private alternateReturn(expression: Expression): Typed {
    if (!this.unit.hasAlternateReturns)
      throw new Fault(
        expression.range,
        'RETURN takes a number only in a subroutine that has "*" among its dummy arguments.',
      );
    return this.expressions.short(expression, 'The number of an alternate return');
  }

  private transfer({
    isInput,
    unit,
    format,
    record,
    buffer,
    end,
    error,
    items,
  }: Transfer<Expression>): Transfer<Typed> {
    const { expressions } = this;
    this.jumps([end, error]);
    return {
      kind: 'transfer',
      isInput,
      unit: expressions.short(unit, buffer ? 'The count of characters' : 'A unit'),
      format: typeof format === 'object' ? this.format(format) : format,
      record: record && expressions.short(record, 'A record number'),
      buffer: buffer && expressions.target(buffer),
      end,
      error,
      items: this.items(items, isInput),
    };
  }

  private format(format: { label: Label } | { text: Expression }): Transfer<Typed>['format'] {
    if ('label' in format) {
      this.labels.check(format.label, 'format');
      return format;
    }
    const { text } = format;
    if (text.kind === 'text') return { text: { ...text, type: SHORT } };
    const array = this.expressions.target(text);
    if (array.symbol.dimensions.length === 0 && array.type.base === 'INTEGER')
      throw this.table.fault(
        { text: array.symbol.name, range: array.range },
        laterFortran('A format that is chosen by ASSIGN', 'Give the number of a FORMAT, or an array.'),
      );
    if (array.type.name === 'LOGICAL*1')
      throw new Fault(
        array.range,
        'A format needs two characters a word, and LOGICAL*1 has one. Use an INTEGER array.',
      );
    return { text: array };
  }

  private items(items: readonly ListItem<Expression>[], isInput: boolean): ListItem<Typed>[] {
    const checked = (item: ListItem<Expression>): ListItem<Typed> =>
      'value' in item
        ? { value: this.item(item.value, isInput) }
        : { control: this.control(item.control), items: this.items(item.items, isInput) };
    return items.flatMap((item) => this.table.reporter.attempt(() => checked(item)) ?? []);
  }

  private item(expression: Expression, isInput: boolean): Typed {
    if (isInput) return this.changed(expression);
    const value: Typed =
      expression.kind === 'text' ? { ...expression, type: SHORT } : this.expressions.item(expression);
    if (value.kind !== 'variable')
      this.table.reporter.extension(value.range, 'An expression in an output list');
    return value;
  }
}
