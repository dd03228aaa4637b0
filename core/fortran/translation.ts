// A build in which some modules are FORTRAN. Each is replaced by its assembly before linking, and what the assembler
// then has to say about that assembly is said of the FORTRAN instead.
import { unitsIn } from '../assembler/linking/object-unit';
import { LOAD_ADDRESS } from '../assembler/linker';
import {
  type Build,
  type Diagnostic,
  isObjectFile,
  type Program,
  type SourceFile,
} from '../assembler/program';
import { parseFile } from '../assembler/source';
import { MEMORY_WORDS } from '../isa/numbers';
import { type CompiledModule, compileFortran, routinesOf } from './compiler';
import { diagnosticAt, Reporter } from './diagnostics';
import { routineLabel } from './lower/storage';
import { tooLarge } from './memory-use';
import type { FortranOptions } from './options';
import { parse } from './syntax/parser';
import { type UnitBindings, unitTable } from './units';

export interface TranslationSettings {
  readonly isFortran: (source: SourceFile) => boolean;
  readonly options: Partial<FortranOptions>;
  readonly units: UnitBindings;
}

export function routinesOfferedBy(file: SourceFile, isFortran = false): string[] {
  if (isObjectFile(file)) {
    const units = unitsIn(file);
    return Array.isArray(units) ? units.flatMap(({ exports }) => [...exports]) : [];
  }
  if (isFortran) return routinesOf(parse(file, undefined, new Reporter(false)));
  const parsed = parseFile(file);
  return (typeof parsed === 'string' ? [] : parsed.statements)
    .flatMap(({ signature, arguments: given }) => (signature?.mnemonic === 'INT' ? given : []))
    .flatMap(({ expression }) => (expression?.kind === 'symbol' ? expression.key : []));
}

export class Translation<Given extends Build = Build> {
  /** With assembly in place of FORTRAN. If that has errors, its modules are left out. */
  readonly build: Given;
  /** The compiler's own. */
  readonly diagnostics: readonly Diagnostic[];
  /** By the path that their assembly goes by, which no file has. */
  private readonly compiled = new Map<string, CompiledModule>();

  constructor(given: Given, { isFortran, options, units }: TranslationSettings) {
    const { modules, libraries = [], include } = given;
    const others = [...modules, ...libraries].filter((source) => !isFortran(source));
    const fortran = { modules: modules.filter(isFortran), libraries: libraries.filter(isFortran) };
    const hasFortran = fortran.modules.length + fortran.libraries.length > 0;
    const compilation = compileFortran({
      ...fortran,
      include,
      options,
      routines: hasFortran ? others.flatMap((other) => routinesOfferedBy(other)) : [],
    });
    const assemblies = new Map<SourceFile, SourceFile>();
    for (const module of compilation.modules) {
      const path = `${module.source.path} (compiled)`;
      this.compiled.set(path, module);
      assemblies.set(module.source, { path, text: module.text });
    }
    const translated = (source: SourceFile) => (isFortran(source) ? (assemblies.get(source) ?? []) : source);
    this.diagnostics = compilation.diagnostics;
    this.build = {
      ...given,
      modules: [...modules.flatMap(translated), ...(Object.keys(units).length > 0 ? [unitTable(units)] : [])],
      libraries: libraries.flatMap(translated),
      include: (name: string, from: string) => {
        const module = this.compiled.get(from);
        return (
          module?.files.get(name)?.source ??
          include?.(name, module?.source.path ?? from) ??
          'This program is built without access to files.'
        );
      },
    };
  }

  get hasFortran(): boolean {
    return this.compiled.size > 0;
  }

  /** The FORTRAN sources and all that they include. */
  get paths(): string[] {
    return [...this.compiled.values()].flatMap(({ files }) => [...files.keys()]);
  }

  /** Leaves out the warnings about the compiler's own code, which no user can mend. */
  relocated(diagnostics: readonly Diagnostic[]): Diagnostic[] {
    return diagnostics.flatMap((diagnostic) => {
      const module = this.compiled.get(diagnostic.file);
      if (!module) return diagnostic;
      const { severity, code, line } = diagnostic;
      if (severity === 'warning' && code !== 'overlap') return [];
      const range = module.origins[line] ?? {
        file: module.source.path,
        line: 0,
        lastLine: 0,
        start: 0,
        end: 0,
      };
      const message = diagnostic.message
        .replace(
          /^No module offers (\S+) with INT.*/,
          'The program has no routine $1. Name the file that has it or, if it is an array, give it a DIMENSION.',
        )
        .replace(
          /^This overlaps .*/,
          'Another program unit gives these words of COMMON their first values too.',
        )
        .replace(/ \(compiled\), line \d+/, '');
      return diagnosticAt(range, severity, message, code);
    });
  }

  /** The linked program, with its diagnostics in FORTRAN's terms. */
  explained(program: Program): Program {
    if (!this.hasFortran) return program;
    const size = this.sizeFault(program, MEMORY_WORDS);
    const diagnostics = size
      ? [size]
      : [...this.relocated(program.diagnostics), ...this.conventionFaults(program)];
    const first = program.start === undefined ? undefined : program.originOf(program.start);
    // Without an END that gives a start, the assembler takes the first instruction, which may be a subprogram's.
    const startsInSubprogram = this.compiled
      .get(first?.file ?? '')
      ?.units.every(({ unit }) => unit.kind !== 'program');
    const start = startsInSubprogram
      ? program.modules
          .find(({ file, fromLibrary }) => !fromLibrary && !this.compiled.has(file))
          ?.lines.find(({ instruction }) => instruction)?.address
      : program.start;
    return { ...program, start, diagnostics: [...this.diagnostics, ...diagnostics] };
  }

  /** An error, if the program needs more words than the machine has. */
  sizeFault({ modules, commons }: Program, room: number): Diagnostic | undefined {
    const ends = [
      ...modules.flatMap(({ spans }) => spans.map(([, to]) => to)),
      ...commons.map(({ address, length }) => address + length),
    ];
    const needed = ends.reduce((most, end) => Math.max(most, end), LOAD_ADDRESS);
    if (needed <= room) return undefined;
    const { message, range } = tooLarge(
      [...this.compiled.values()].flatMap(({ units }) => units),
      needed,
      room,
    );
    return range && diagnosticAt(range, 'error', message);
  }

  /** The shipped routines for assembly take their arguments in registers. A call without any may still suit one. */
  private conventionFaults({ modules }: Program): Diagnostic[] {
    const shipped = new Set(
      modules.flatMap(({ isShipped, fromLibrary, exports }) =>
        isShipped && fromLibrary ? [...exports] : [],
      ),
    );
    return [...this.compiled.values()]
      .flatMap(({ units }) => units.flatMap(({ unit }) => unit.references))
      .filter(
        (reference) =>
          reference.kind === 'call' &&
          reference.arguments.length > 0 &&
          shipped.has(routineLabel(reference.symbol.name)),
      )
      .map(({ symbol: { name }, range }) =>
        diagnosticAt(
          range,
          'error',
          `The program has no routine ${name}. The shipped one takes its arguments in registers, so call it between INLINE and FINI.`,
        ),
      );
  }
}
