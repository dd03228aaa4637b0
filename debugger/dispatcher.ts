// A debug session whose requests are a table of functions: what one returns is the response's body,
// which an acknowledgement does not have, and what it throws is an error response.
import { DebugSession, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { messageOf, UserError } from '../host/user-error';

export type Handlers = Readonly<Record<string, (args: never) => unknown>>;

const ERROR_ID = 1;

export abstract class Dispatcher extends DebugSession {
  private followUps: (() => void)[] = [];

  constructor() {
    super();
    // The library ends the session on a message that is not JSON, as on a broken stream.
    this.removeAllListeners('error').on('error', ({ body }: DebugProtocol.Event) => {
      if (typeof body !== 'string' || !body.startsWith('Error handling data')) this.shutdown();
      else
        this.refuse(
          new Response({ seq: 0, type: 'request', command: '' }),
          'This message is not a request in JSON.',
          false,
        );
    });
  }

  /** In the order in which they are searched. */
  protected abstract get handlers(): readonly Handlers[];

  /** The protocol wants a request answered before the events that it causes. */
  afterResponse(action: () => void): void {
    this.followUps.push(action);
  }

  /** Whether the editor should show this failure in a notification of its own. */
  protected abstract showsUser(command: string, error: unknown): boolean;

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const { command } = request;
    const response: DebugProtocol.Response = new Response(request);
    try {
      const handler = this.handlers.find((table) => Object.hasOwn(table, command))?.[command];
      if (!handler) throw new UserError(`The MODCOMP debugger does not support "${command}".`);
      response.body = handler((request.arguments ?? {}) as never);
      this.sendResponse(response);
    } catch (error) {
      const text =
        error instanceof UserError ? error.message : `The "${command}" request failed: ${messageOf(error)}`;
      this.refuse(response, text, this.showsUser(command, error));
    }
    for (const action of this.followUps.splice(0)) action();
  }

  private refuse(response: DebugProtocol.Response, text: string, showUser: boolean): void {
    // As a variable, the text is safe from the format's braces.
    this.sendErrorResponse(response, {
      id: ERROR_ID,
      format: '{_text}',
      variables: { _text: text },
      showUser,
    });
  }
}
