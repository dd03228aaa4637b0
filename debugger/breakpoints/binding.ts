// From a breakpoint as the user set it to what it means in the loaded programs.
import type { Statement } from '../../core/debug-info/debug-info';
import { chainOf } from '../../core/debug-info/statements';
import { fitsWord, hex } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { evaluateText } from '../expressions';
import { placeOf } from '../references';
import { bindChecks, isCheckFilter } from './checks';
import { type EventChoice, eventChoice } from './event-filters';
import { binderFor, type Site, sitesOfRoutine } from './line-binding';
import { type Subject, subjectOf } from './subjects';
import type { TriggerSettings } from './trigger';

/** Lines are zero-based, and an offset is in words. */
export type BreakpointRequest = TriggerSettings &
  (
    | { readonly kind: 'line'; readonly file: string; readonly line: number }
    | { readonly kind: 'function'; readonly name: string }
    | { readonly kind: 'instruction'; readonly reference: string; readonly offset: number }
    | { readonly kind: 'data'; readonly dataId: string; readonly reads: boolean; readonly writes: boolean }
    | { readonly kind: 'event'; readonly filter: string; readonly list: string }
  );

export type Watched =
  | EventChoice
  | { readonly kind: 'unset' }
  | (Subject & { readonly reads: boolean; readonly writes: boolean });

export interface Binding {
  /** In each processor's memory. */
  readonly sites?: readonly (readonly Site[])[];
  readonly line?: number;
  readonly watched?: Watched;
  /** For a variable, a statement of its routine, in which a condition is read. */
  readonly context?: Statement;
}

/** Serves one batch of requests, so that a file is read only once. */
export class Binder {
  private readonly lineBinders = new Map<string, ReturnType<typeof binderFor>[]>();

  constructor(private readonly threads: readonly Debuggee[]) {}

  /** Throws a UserError that says why a breakpoint can be bound nowhere. */
  bind(request: BreakpointRequest): Binding {
    const { threads } = this;
    const [first] = threads;
    if (!first) throw new UserError('The program is not loaded yet.');
    switch (request.kind) {
      case 'line':
        return this.bindLine(request.file, request.line);
      case 'function': {
        const name = request.name.trim();
        const compiled = threads.map(({ info }) => sitesOfRoutine(name.toUpperCase(), info));
        return { sites: this.withShared(compiled.flat().length > 0 ? compiled : this.sitesNamed(name)) };
      }
      case 'instruction': {
        const { debuggee, address } = placeOf(request.reference, threads, request.offset);
        const depth = Math.max(chainOf(debuggee.info.origins[address]).length - 1, 0);
        return {
          sites: this.withShared(threads.map((each) => (each === debuggee ? [{ address, depth }] : []))),
        };
      }
      case 'data': {
        const subject = subjectOf(request.dataId, threads);
        const routine = subject.kind === 'words' ? subject.within?.routine : undefined;
        return {
          watched: { ...subject, reads: request.reads, writes: request.writes },
          context:
            routine && threads[subject.processor]?.info.statements.find((each) => each.routine === routine),
        };
      }
      case 'event':
        if (isCheckFilter(request.filter)) return bindChecks(request.filter, threads);
        return { watched: eventChoice(request.filter, request.list, first) };
    }
  }

  private bindLine(file: string, line: number): Binding {
    const binders = this.lineBinders.get(file) ?? this.threads.map(({ info }) => binderFor(info, file));
    this.lineBinders.set(file, binders);
    const results = binders.map((bind) => bind?.(line));
    const bound = results.find((result) => typeof result === 'object');
    if (!bound)
      throw new UserError(
        results.find((result) => typeof result === 'string') ?? 'This file is not part of the program.',
      );
    const own = results.map((result) => (typeof result === 'object' ? result.sites : []));
    return { line: bound.line, sites: this.withShared(own) };
  }

  /** A label in any module, or else an expression for an address. */
  private sitesNamed(name: string): Site[][] {
    const labelled = this.threads.map(({ info }) =>
      info.modules.flatMap(({ symbols }) => {
        const symbol = symbols.get(name.toUpperCase());
        return symbol?.kind === 'label' ? (symbol.value ?? []) : [];
      }),
    );
    const found = labelled.some(({ length }) => length > 0) ? labelled : this.addressOf(name);
    return this.threads.map(({ info }, index) =>
      [...new Set(found[index])].map((address) => {
        if (address < 0 || !fitsWord(address)) throw new UserError(`${address} is not an address.`);
        const origin = info.origins[address];
        if (origin && !origin.instruction && labelled[index]?.includes(address))
          throw new UserError(`${name} is data at ${hex(address)}. A data breakpoint can watch it.`);
        // A label on a macro call stands for that line.
        const [call] = chainOf(origin);
        return {
          address,
          depth: 0,
          line: call?.kind === 'macro call' && call.label === name.toUpperCase() ? call : undefined,
        };
      }),
    );
  }

  /** In the memory of the first processor whose program knows the expression's names. */
  private addressOf(expression: string): number[][] {
    let failure: unknown;
    for (const debuggee of this.threads) {
      try {
        const { value } = evaluateText(expression, debuggee);
        return this.threads.map((each) => (each === debuggee ? [value] : []));
      } catch (error) {
        failure ??= error;
      }
    }
    throw failure;
  }

  /** Either processor of a III/70 may run code in a shared section. */
  private withShared(own: Site[][]): Site[][] {
    const shared = own.flat().filter(({ address }) => this.threads[0]?.computer.memory.isShared(address));
    return own.map((sites) => [
      ...sites,
      ...shared.filter(({ address }) => !sites.some((site) => site.address === address)),
    ]);
  }
}
