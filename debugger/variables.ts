// The trees of the Variables and Watch views, and the references by which the editor asks for them.
import { Handles } from '@vscode/debugadapter';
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
  private readonly handles = new Handles<() => Variable[]>();

  /** References last until the machine runs again. */
  forget(): void {
    this.handles.reset();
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
    return {
      name,
      value,
      // VS Code dims a value unless it has a type that it knows.
      type: value.startsWith('#') ? 'number' : undefined,
      evaluateName: expression,
      variablesReference: children ? this.handles.create(children) : 0,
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
    // Only lists are asked for by kind, and they have no named part.
    if (filter === 'named') return [];
    const page = this.childrenOf(variablesReference).slice(start, count ? start + count : undefined);
    return page.map((variable) => this.describe(variable));
  }

  set({ variablesReference, name, value }: DebugProtocol.SetVariableArguments): DebugProtocol.Variable {
    const variable = this.find(variablesReference, name);
    if (!variable?.set) throw new UserError(`${name} cannot be changed.`);
    variable.set(value);
    return this.describe(this.find(variablesReference, name) ?? variable);
  }

  find(reference: number, name: string): Variable | undefined {
    return this.childrenOf(reference).find((variable) => variable.name === name);
  }

  private childrenOf(reference: number): Variable[] {
    const children = this.handles.get(reference) as (() => Variable[]) | undefined;
    if (!children) throw new UserError('This value is out of date: the machine has run since.');
    return children();
  }
}
