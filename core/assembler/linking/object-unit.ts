// A module of an object file, as one of a program's modules. It has names and words, but no lines.
import { partitionPoint } from '../../isa/search';
import { MEMORY_WORDS } from '../../isa/numbers';
import { MediumError } from '../../media/medium';
import { readObjectFile } from '../../media/object/media';
import { externalsOf, type ObjectModule, type Relocatable } from '../../media/object/module';
import type { Diagnostic, Module, ObjectFile, ProgramSymbol } from '../program';

type Span = readonly [from: number, to: number];

/** More faults than this in one module would only repeat their cause. */
const MOST_DIAGNOSTICS = 50;
const NOTHING = new Map<never, never>();

/** The code of every warning about the linking of objects. */
export const OBJECT_LINK = 'objectLink';

function objectDiagnostic(
  file: string,
  severity: Diagnostic['severity'],
  message: string,
  code?: string,
): Diagnostic {
  return { file, line: 0, start: 0, end: 0, severity, message, code, isInObject: true };
}

/** In order of address, with those that touch made one. */
function merged(spans: readonly Span[]): Span[] {
  const result: [number, number][] = [];
  for (const [from, to] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else if (from < to) result.push([from, to]);
  }
  return result;
}

/** Takes spans that are in order and apart. */
function covers(spans: readonly Span[], address: number): boolean {
  const first = partitionPoint(0, spans.length, (at) => (spans[at]?.[1] ?? 0) <= address);
  return (spans[first]?.[0] ?? Infinity) <= address;
}

export class ObjectUnit implements Module {
  readonly isObject = true;
  readonly isShipped = false;
  readonly isWhole = true;
  readonly lines = [];
  readonly files = NOTHING;
  readonly macros = NOTHING;
  fromLibrary = false;
  readonly exports: Set<string>;
  /** The address of each external that it uses, once that is resolved. */
  readonly imports: Map<string, number | undefined>;
  readonly symbols = new Map<string, ProgramSymbol>();
  readonly diagnostics: Diagnostic[] = [];
  /** The memory that it takes wherever it is loaded. */
  readonly absoluteSpans: readonly Span[];
  /** How far it moves the load address on. */
  readonly length: number;
  private address = 0;
  private commonAddresses: ReadonlyMap<string, number> = NOTHING;

  constructor(
    readonly file: string,
    readonly name: string,
    readonly object: ObjectModule,
  ) {
    const { offers, reserved, loads, end } = object;
    this.exports = new Set(offers.keys());
    this.imports = new Map(Array.from(externalsOf(object), (external) => [external, undefined]));
    const spans = [...reserved];
    let highest = 0;
    for (const { at, count } of loads) {
      if (at.base.kind === 'absolute') spans.push([at.offset, at.offset + count]);
      if (at.base.kind === 'module') highest = Math.max(highest, at.offset + count);
    }
    this.absoluteSpans = merged(spans);
    this.length = end.base.kind === 'module' ? end.offset : highest;
  }

  get isAbsolute(): boolean {
    return this.absoluteSpans.length > 0;
  }

  get spans(): readonly Span[] {
    return merged([[this.address, this.address + this.length], ...this.absoluteSpans]);
  }

  get commonSpans(): Span[] {
    return Array.from(this.object.commons, ([name, length]) => {
      const address = this.commonAddresses.get(name) ?? 0;
      return [address, address + length];
    });
  }

  get start(): number | undefined {
    return this.object.start && this.valueOf(this.object.start);
  }

  place(address: number, commonAddresses: ReadonlyMap<string, number>): void {
    this.address = address;
    this.commonAddresses = commonAddresses;
    const define = (name: string, kind: ProgramSymbol['kind'], value: number | undefined) => {
      if (!this.symbols.has(name))
        this.symbols.set(name, {
          name,
          kind,
          value,
          location: { file: this.file, line: 0, start: 0, end: 0 },
        });
    };
    for (const [name, value] of this.object.offers)
      define(
        name,
        value.base.kind === 'module' || covers(this.absoluteSpans, value.offset) ? 'label' : 'constant',
        this.valueOf(value),
      );
    for (const name of this.object.commons.keys())
      if (name !== '') define(name, 'label', commonAddresses.get(name));
  }

  /** It may lie beyond the end of memory. An unresolved external counts as 0. */
  addressOf({ base, offset }: Relocatable): number {
    if (base.name === undefined) return offset + (base.kind === 'module' ? this.address : 0);
    return offset + ((base.kind === 'common' ? this.commonAddresses : this.imports).get(base.name) ?? 0);
  }

  valueOf(value: Relocatable): number {
    return this.addressOf(value) % MEMORY_WORDS;
  }

  /** `predicate` continues a sentence that starts with the module's name. */
  report(
    severity: Diagnostic['severity'],
    predicate: string,
    code = severity === 'warning' ? OBJECT_LINK : undefined,
  ): void {
    const isFirstError = severity === 'error' && this.diagnostics.every((each) => each.severity !== 'error');
    if (this.diagnostics.length < MOST_DIAGNOSTICS || isFirstError)
      this.diagnostics.push(objectDiagnostic(this.file, severity, `Module ${this.name} ${predicate}`, code));
  }
}

const read = new WeakMap<ObjectFile, readonly ObjectModule[] | Diagnostic>();

function readAfresh({ path, content }: ObjectFile): ObjectModule[] | Diagnostic {
  try {
    return readObjectFile(content);
  } catch (error) {
    if (error instanceof MediumError) return objectDiagnostic(path, 'error', `${error.message}.`);
    throw error;
  }
}

/** A file's modules, or why it cannot be read. It is read once for as long as the host keeps the same object. */
export function unitsIn(file: ObjectFile): ObjectUnit[] | Diagnostic {
  const modules = read.get(file) ?? readAfresh(file);
  read.set(file, modules);
  if ('message' in modules) return modules;
  return modules.map(
    (module, index) =>
      new ObjectUnit(file.path, module.name === '' ? `number ${index + 1}` : module.name, module),
  );
}
