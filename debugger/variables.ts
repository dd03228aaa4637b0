// The trees of the Variables and Watch views, and the references by which the editor asks for them.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { UserError } from '../host/user-error';
import type { Subject } from './breakpoints/subjects';

export interface Variable {
  readonly name: string;
  readonly value: string;
  readonly type?: string;
  /** What Add to Watch uses. */
  readonly expression?: string;
  readonly children?: () => Variable[];
  /** How many children a list has, so that the editor can ask for them in pages. */
  readonly listLength?: number;
  /** Some of a long list's children, without the cost of the rest. */
  readonly page?: (start: number, count: number) => Variable[];
  readonly set?: (text: string) => void;
  /** What the user should know after an edit. */
  readonly caution?: string;
  /** What a data breakpoint on it watches. */
  readonly subject?: Subject;
  /** Where a binary view of it starts. */
  readonly reference?: string;
}

export class VariableReferences {
  private readonly parents = new Map<number, Variable>();
  /** No number is used twice: an old result in the debug console can still be expanded. */
  private lastReference = 0;

  constructor(private readonly wantsTypes: () => boolean) {}

  /** References last until the machine runs again. */
  forget(): void {
    this.parents.clear();
  }

  describe(variable: Variable): DebugProtocol.Variable {
    const { name, value, expression, children, listLength, set, reference } = variable;
    // VS Code dims a value unless it has a type that it knows.
    const { type = value.startsWith('#') ? 'number' : undefined } = variable;
    if (children) this.parents.set(++this.lastReference, variable);
    return {
      name,
      value,
      type: this.wantsTypes() ? type : undefined,
      evaluateName: expression,
      variablesReference: children ? this.lastReference : 0,
      indexedVariables: listLength,
      memoryReference: reference,
      presentationHint: set ? undefined : { attributes: ['readOnly'] },
    };
  }

  list({
    variablesReference,
    start = 0,
    count,
    filter,
  }: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const { children, page, listLength } = this.parentAt(variablesReference);
    if (filter === (listLength === undefined ? 'indexed' : 'named')) return [];
    const end = count ? start + count : Infinity;
    const listed = page?.(start, end - start) ?? children?.().slice(start, end) ?? [];
    return listed.map((variable) => this.describe(variable));
  }

  set({ variablesReference, name, value }: DebugProtocol.SetVariableArguments): Variable {
    const variable = this.find(variablesReference, name);
    if (!variable?.set) throw new UserError(`${name} cannot be changed.`);
    variable.set(value);
    return this.find(variablesReference, name) ?? variable;
  }

  find(reference: number, name: string): Variable | undefined {
    return this.parentAt(reference)
      .children?.()
      .find((variable) => variable.name === name);
  }

  private parentAt(reference: number) {
    const parent = this.parents.get(reference);
    if (!parent) throw new UserError('This value is out of date: the machine has run since.');
    return parent;
  }
}
