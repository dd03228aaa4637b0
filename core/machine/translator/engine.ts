// The JavaScript runtime's WebAssembly, as much of it as the translator uses. TypeScript declares it only with the DOM.

export interface Table {
  readonly length: number;
  grow(by: number): void;
  set(place: number, entry: unknown): void;
}

export interface Engine {
  readonly Memory: new (pages: { initial: number; maximum: number }) => { readonly buffer: ArrayBuffer };
  readonly Table: new (kind: { element: 'anyfunc'; initial: number }) => Table;
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (
    module: object,
    imports: { host: object },
  ) => { readonly exports: Readonly<Record<string, unknown>> };
  readonly CompileError: new () => Error;
}

/** WebAssembly's memory is little-endian, while the interpreter's arrays have the host's order. */
const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

export const ENGINE = isLittleEndian ? (globalThis as { WebAssembly?: Engine }).WebAssembly : undefined;
