// The assembler's scopes and symbols as debug information.
import type { DebugSymbol, Scope as DebugScope } from '../../debug-info/debug-info';
import type { Module, ProgramSymbol } from '../program';
import { type Binding, type Scope, unwrap } from '../scope';
import { registerNumber } from '../syntax';

export class ScopeDescriber {
  private readonly scopes = new Map<Scope | Scope['table'], DebugScope>();
  private readonly files: Module['files'];

  constructor(modules: readonly Module[]) {
    this.files = new Map(modules.flatMap(({ files }) => [...files]));
  }

  symbols(symbols: Iterable<readonly [string, ProgramSymbol | undefined]>): Map<string, DebugSymbol> {
    return new Map(
      [...symbols].flatMap(([key, symbol]) => (symbol ? [[key, this.symbol(symbol)] as const] : [])),
    );
  }

  scope(scope: Scope): DebugScope {
    return this.known(scope, () => {
      const { table, locals = [], bindings, outer } = scope;
      const symbols = this.symbols(Array.from(locals, ([key, { symbol }]) => [key, symbol] as const));
      // A REPT shares the arguments of the macro around it.
      for (const [key, binding] of bindings === outer?.bindings ? [] : (bindings ?? [])) {
        const symbol = binding && this.argument(key, binding);
        if (symbol) symbols.set(key, symbol);
      }
      const moduleScope = () => ({
        symbols: this.symbols(
          [...table.symbols.keys(), ...table.externals.keys()].map((key) => [key, table.entry(key)?.symbol]),
        ),
      });
      return { symbols, outer: outer ? this.scope(outer) : this.known(table, moduleScope) };
    });
  }

  private known(key: Scope | Scope['table'], make: () => DebugScope): DebugScope {
    const scope = this.scopes.get(key) ?? make();
    this.scopes.set(key, scope);
    return scope;
  }

  private symbol({ name, kind, value, location: { file, line } }: ProgramSymbol): DebugSymbol {
    const written = this.files.get(file)?.statements[line]?.arguments[0]?.expression;
    return { name, kind, value, file, isText: written?.kind === 'string' };
  }

  /** A macro's parameter reads as its argument. */
  private argument(name: string, binding: Binding): DebugSymbol | undefined {
    const { expression, line } = unwrap(binding);
    if (expression.kind !== 'symbol')
      return { name, kind: 'constant', value: binding.value, file: line.file };
    const register = registerNumber(expression.key);
    if (register !== undefined) return { name, kind: 'register', value: register, file: line.file };
    const symbol = line.scope.symbol(expression.key);
    return symbol && this.symbol(symbol);
  }
}
