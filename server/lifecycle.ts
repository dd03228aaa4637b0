// The protocol allows messages only between `initialize` and `shutdown`, and the library does not enforce that.
import {
  type Connection,
  createConnection,
  ErrorCodes,
  ExitNotification,
  InitializeRequest,
  Message,
  type RequestMessage,
  ResponseError,
} from 'vscode-languageserver/node';

/** A request that comes out of turn is passed on as this one, so that the library sends the answer. */
const REFUSED_REQUEST = 'modcomp/refused';

interface Refusal {
  readonly code: number;
  readonly message: string;
}

export class Lifecycle {
  readonly connection: Connection;
  private state: 'new' | 'serving' | 'shut down' = 'new';

  constructor(input: NodeJS.ReadableStream, output: NodeJS.WritableStream) {
    this.connection = createConnection(input, output, {
      messageStrategy: {
        handleMessage: (message, next) => {
          const admitted = this.admit(message);
          return admitted && next(admitted);
        },
      },
    });
    this.connection.onRequest(
      REFUSED_REQUEST,
      ({ code, message }: Refusal) => new ResponseError(code, message),
    );
    this.connection.onShutdown(() => {
      this.state = 'shut down';
    });
  }

  get isServing(): boolean {
    return this.state === 'serving';
  }

  /** Call when `initialize` has succeeded. */
  begin(): void {
    this.state = 'serving';
  }

  /** The message to handle in place of this one, if any. */
  private admit(message: Message): Message | undefined {
    if (Message.isNotification(message))
      return this.isServing || message.method === ExitNotification.type.method ? message : undefined;
    if (!Message.isRequest(message)) return message;
    const refusal = this.refusalOf(message.method);
    if (!refusal) return message;
    const refused: RequestMessage = { ...message, method: REFUSED_REQUEST, params: refusal };
    return refused;
  }

  private refusalOf(method: string): Refusal | undefined {
    const isInitialize = method === InitializeRequest.method;
    if (this.state === 'shut down')
      return { code: ErrorCodes.InvalidRequest, message: `${method} came after shutdown.` };
    if (this.state === 'new' && !isInitialize)
      return { code: ErrorCodes.ServerNotInitialized, message: `${method} came before initialize.` };
    if (this.state === 'serving' && isInitialize)
      return { code: ErrorCodes.InvalidRequest, message: 'initialize may be sent only once.' };
    return undefined;
  }
}
