// What one processor's translated code runs in. Each region is a module of its own, whose function stands in a table.
// The dispatcher passes control from one region to the next without a return to JavaScript.
import { type Engine, ENGINE, type Table } from './engine';
import { floatFunctions } from './float-code';
import { At, type LinearMemory, MOST_REGIONS } from './linear-memory';
import { STOP } from './variables';
import { br, callIndirect, type Definition, i32, local, loop, moduleOf, returns, Type, when } from './wasm';

/** The functions that translated code calls. Each gives 1 to stop it, and otherwise 0. */
export interface Callbacks {
  readonly called: (site: number, returnAddress: number, target: number) => number;
  readonly jumped: (site: number, target: number) => number;
  readonly executed: (site: number, nanoseconds: number, target: number) => number;
}

const MOST_KEPT = 500;

/** Code that comes back, as an overlay's, after a step back or in the next test, finds its module already optimised. */
const KEPT = new Map<string, object>();
let sharedModule: object | undefined;

/** Runs regions from an address until one stops or leads where no trusted region begins, and gives that address. */
function dispatcher(): Definition {
  const [pr, entry] = [local(0), local(1)];
  const region = i32.and(entry, 0xffff);
  const body = [
    loop('next', [
      entry.set(i32.load(At.Entries, i32.shl(pr, 2))),
      when(i32.eqz(i32.load8U(At.Trusted, region)), returns(pr)),
      pr.set(callIndirect(region, Type.I32, i32.shrU(entry, 16))),
      when(i32.ltU(pr, STOP), br('next')),
    ]),
    i32.and(pr, 0xffff),
  ];
  return { name: 'dispatch', parameters: 1, result: Type.I32, locals: [Type.I32], body };
}

export class Runtime {
  readonly dispatch: (pr: number) => number;
  private readonly table: Table;
  private readonly host: object;

  /** Gives nothing on a host that lacks WebAssembly, or forbids compiling it. */
  static of({ memory }: LinearMemory, { called, jumped, executed }: Callbacks): Runtime | undefined {
    if (!ENGINE || !memory) return undefined;
    try {
      sharedModule ??= new ENGINE.Module(moduleOf([dispatcher(), ...floatFunctions()], true));
    } catch (error) {
      if (error instanceof ENGINE.CompileError) return undefined;
      throw error;
    }
    return new Runtime(ENGINE, sharedModule, { memory, called, jumped, executed });
  }

  private constructor(
    private readonly engine: Engine,
    shared: object,
    imports: object,
  ) {
    const table = (this.table = new engine.Table({ element: 'anyfunc', initial: MOST_REGIONS / 64 }));
    const { exports } = new engine.Instance(shared, { host: { ...imports, table } });
    this.dispatch = exports.dispatch as (pr: number) => number;
    this.host = { ...imports, ...exports };
  }

  /** Compiles a region's function, and gives it a number. */
  install(number: number, region: Definition): void {
    const { engine, table, host } = this;
    const bytes = moduleOf([region]);
    const key = bytes.join();
    const module = KEPT.get(key) ?? new engine.Module(bytes);
    if (KEPT.size === MOST_KEPT) KEPT.clear();
    KEPT.set(key, module);
    if (number >= table.length) table.grow(table.length);
    table.set(number, new engine.Instance(module, { host }).exports[region.name]);
  }
}
