// The trees of the Variables and Watch views, and the references by which the editor asks for them.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { UserError } from '../host/user-error';
import type { Subject } from './breakpoints/subjects';

export interface Variable {
  readonly name: string;
  readonly value: string;
  /** What Add to Watch uses. */
  readonly expression?: string;
  readonly children?: () => Variable[];
  /** How many children a list has, so that the editor can ask for them in pages. */
  readonly listLength?: number;
  readonly set?: (text: string) => void;
  /** What a data breakpoint on it watches. */
  readonly subject?: Subject;
  /** Where a binary view of it starts. */
  readonly reference?: string;
}

export class VariableReferences {
  private readonly parents = new Map<number, { children: () => Variable[]; isList: boolean }>();
  /** No number is used twice: an old result in the debug console can still be expanded. */
  private lastReference = 0;

  constructor(private readonly wantsTypes: () => boolean) {}

  /** References last until the machine runs again. */
  forget(): void {
    this.parents.clear();
  }

  describe({
    name,
    value,
    expression,
    children,
    listLength,
    set,
    reference,
  }: Variable): DebugProtocol.Variable {
    if (children) this.parents.set(++this.lastReference, { children, isList: listLength !== undefined });
    return {
      name,
      value,
      // VS Code dims a value unless it has a type that it knows.
      type: this.wantsTypes() && value.startsWith('#') ? 'number' : undefined,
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
    const { children, isList } = this.parentAt(variablesReference);
    if (filter === (isList ? 'named' : 'indexed')) return [];
    const page = children().slice(start, count ? start + count : undefined);
    return page.map((variable) => this.describe(variable));
  }

  set({ variablesReference, name, value }: DebugProtocol.SetVariableArguments): DebugProtocol.Variable {
    const variable = this.find(variablesReference, name);
    if (!variable?.set) throw new UserError(`${name} cannot be changed.`);
    variable.set(value);
    return this.describe(this.find(variablesReference, name) ?? variable);
  }

  find(reference: number, name: string): Variable | undefined {
    return this.parentAt(reference)
      .children()
      .find((variable) => variable.name === name);
  }

  private parentAt(reference: number) {
    const parent = this.parents.get(reference);
    if (!parent) throw new UserError('This value is out of date: the machine has run since.');
    return parent;
  }
}
