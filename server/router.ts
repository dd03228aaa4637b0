// Gives each request to the language of the document that it is about.
import {
  type CancellationToken,
  type Connection,
  type ProtocolRequestType,
  type RequestHandler,
  WorkspaceSymbolRequest,
} from 'vscode-languageserver';
import { pathOf, type Sources } from './sources';

type Handler = (params: never, token: CancellationToken) => unknown;

export interface OnRequest {
  <Params, Result, Part, Error, Options>(
    type: ProtocolRequestType<Params, Result, Part, Error, Options>,
    handler: NoInfer<RequestHandler<Params, Result | undefined, Error>>,
  ): void;
  (method: string, handler: Handler): void;
}

/** An item that is to be resolved can name its document in its `data`. */
type Addressed = Partial<Record<'textDocument' | 'item' | 'data', { readonly uri?: string }>>;

export class Router {
  /** By method, and then by language. */
  private readonly handlers = new Map<string, Map<string, Handler>>();

  constructor(
    private readonly connection: Connection,
    private readonly sources: Sources,
  ) {}

  registrarFor(language: string): OnRequest {
    return (type: string | { readonly method: string }, handler: Handler) => {
      const method = typeof type === 'string' ? type : type.method;
      this.handlers.set(
        method,
        (this.handlers.get(method) ?? new Map<string, Handler>()).set(language, handler),
      );
      this.connection.onRequest(method, (params: Addressed | undefined, token: CancellationToken) =>
        this.answer(method, params, token),
      );
    };
  }

  /** Has another language answer a request. */
  forward(language: string, method: string, params: object, token: CancellationToken): unknown {
    return this.handlers.get(method)?.get(language)?.(params as never, token) ?? null;
  }

  /** All languages give workspace symbols. Any other request without a document goes to the first that takes it. */
  private answer(method: string, params: Addressed | undefined, token: CancellationToken): unknown {
    const handlers = this.handlers.get(method) ?? new Map<string, Handler>();
    const ask = (handler: Handler | undefined) => handler?.(params as never, token) ?? null;
    const { sources } = this;
    const all = [...handlers.values()];
    if (method === WorkspaceSymbolRequest.method)
      return Promise.all(all.map((handler) => Promise.resolve(ask(handler)))).then((lists) =>
        lists.flatMap((list) => list ?? []),
      );
    const uri = (params?.textDocument ?? params?.item ?? params?.data)?.uri;
    return ask(
      uri === undefined
        ? all[0]
        : handlers.get(sources.languageAt(sources.canonicalPath(pathOf(uri)))?.id ?? ''),
    );
  }
}
