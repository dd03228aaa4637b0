// A debug session whose requests are a table of functions: what one returns is the response's body,
// and what it throws is an error response.
import { DebugSession, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { messageOf, UserError } from '../host/user-error';

export type Handlers = Readonly<Record<string, (args: never) => object | undefined>>;

const ERROR_ID = 1;

export abstract class Dispatcher extends DebugSession {
  protected abstract readonly handlers: Handlers;
  private followUps: (() => void)[] = [];

  /** The protocol wants a request answered before the events that it causes. */
  protected afterResponse(action: () => void): void {
    this.followUps.push(action);
  }

  /** Whether the editor should show this failure in a notification of its own. */
  protected abstract showsUser(command: string, error: unknown): boolean;

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const { command } = request;
    const response: DebugProtocol.Response = new Response(request);
    try {
      const handler = Object.hasOwn(this.handlers, command) ? this.handlers[command] : undefined;
      if (!handler) throw new UserError(`The MODCOMP debugger does not support "${command}".`);
      response.body = handler((request.arguments ?? {}) as never);
      this.sendResponse(response);
    } catch (error) {
      const text =
        error instanceof UserError ? error.message : `The "${command}" request failed: ${messageOf(error)}`;
      // As a variable, the text is safe from the format's braces.
      const showUser = this.showsUser(command, error);
      this.sendErrorResponse(response, {
        id: ERROR_ID,
        format: '{_text}',
        variables: { _text: text },
        showUser,
      });
    }
    for (const action of this.followUps.splice(0)) action();
  }
}
