// The FORTRAN compiler, from sources to assembly. Its stages are the folders beside this file:
//   syntax    cards to statements, and those to a tree
//   check     names, types and storage; then the program units against each other
//   lower     the checked tree to the intermediate form of ir/
//   optimize  an ordered list of passes over that form
//   codegen   instructions and registers
//   output    assembly, with the source as comments and with debug information
import type { Build, Diagnostic, SourceFile } from '../assembler/program';
import type { CheckedUnit } from './check/checked';
import { checkProgram } from './check/program';
import { checkUnits } from './check/unit';
import { generateCode } from './codegen/generate';
import { Reporter } from './diagnostics';
import { printRoutine } from './ir/print';
import { adaptersFor } from './library/adapters';
import { routineLabel } from './lower/storage';
import { lowerUnit } from './lower/unit';
import { removeUnreachable } from './optimize/control-flow';
import { PASSES } from './optimize/passes';
import { DEFAULT_OPTIONS, type FortranOptions } from './options';
import { type AssemblyModule, type GeneratedUnit, writeModule } from './output/module';
import { parse, type ParsedSource } from './syntax/parser';

export interface FortranBuild {
  readonly modules: readonly SourceFile[];
  /** Sources that are linked only if they are used, so that they may repeat a module's routine. */
  readonly libraries?: readonly SourceFile[];
  readonly include?: Build['include'];
  readonly options?: Partial<FortranOptions>;
  /** The routines that the program has in other languages. Each wins over the library's of the same name. */
  readonly routines?: Iterable<string>;
  /** What the assembly is to call a source, for the debugger to find it. Its path, if this is absent. */
  readonly nameOf?: (path: string) => string;
  /** Is given each routine's intermediate form, at first and after each pass. */
  readonly trace?: (title: string, text: string) => void;
}

export interface CompiledModule extends AssemblyModule {
  readonly source: SourceFile;
  readonly files: ParsedSource['files'];
  readonly units: readonly GeneratedUnit[];
}

export interface Compilation {
  /** One for each module and then each library, or none if there are errors. */
  readonly modules: readonly CompiledModule[];
  readonly diagnostics: readonly Diagnostic[];
}

export function routinesOf({ units }: ParsedSource): string[] {
  return units
    .flatMap(({ heading, statements }) => [
      heading,
      ...statements.filter(({ body }) => body.kind === 'entry'),
    ])
    .flatMap(({ body }) =>
      (body.kind === 'subroutine' || body.kind === 'function' || body.kind === 'entry') && body.name
        ? body.name.text
        : [],
    );
}

class Compiler {
  readonly reporter: Reporter;
  private readonly options: FortranOptions;
  private readonly routines: Set<string>;

  constructor(private readonly build: FortranBuild) {
    this.options = { ...DEFAULT_OPTIONS, ...build.options };
    this.reporter = new Reporter(this.options.strict);
    this.routines = new Set(build.routines);
  }

  compile(): CompiledModule[] {
    const { build, reporter } = this;
    const { modules, libraries = [], include, nameOf = (path: string) => path } = build;
    const parsed = [...modules, ...libraries].map((source) => ({
      source,
      ...parse(source, include, reporter),
    }));
    for (const name of parsed.flatMap(routinesOf)) this.routines.add(name);
    const checked = parsed.map((each) => ({ ...each, units: this.check(each, reporter) }));
    const checkedUnits = checked.map(({ units }) => units);
    checkProgram(checkedUnits.slice(0, modules.length), checkedUnits.slice(modules.length), reporter);
    if (reporter.hasErrors) return [];
    return checked.map(({ source, files, units: own }) => {
      const adapters = adaptersFor(own, (text) => {
        const silent = new Reporter(false);
        return this.check(parse({ path: source.path, text }, undefined, silent), silent);
      });
      const units = [...own, ...adapters].map((unit, at) => this.generate(unit, at, at >= own.length));
      return { source, files, units, ...writeModule(units, files, nameOf, this.options) };
    });
  }

  private check({ units }: ParsedSource, reporter: Reporter): CheckedUnit[] {
    return checkUnits(units, this.options, this.routines, reporter);
  }

  /** The name of a main program or of BLOCK DATA may also be a routine's. */
  private labelOf({ kind, name, references }: CheckedUnit, place: number): string {
    if (kind === 'block data') return `DATA$${place + 1}`;
    const isFree =
      name !== undefined &&
      !this.routines.has(name) &&
      !references.some(({ symbol }) => symbol.name === name);
    return name !== undefined && (kind !== 'program' || isFree) ? routineLabel(name) : 'MAIN$';
  }

  private generate(unit: CheckedUnit, place: number, isAdapter: boolean): GeneratedUnit {
    const { options, build } = this;
    const lowered = lowerUnit(unit, this.labelOf(unit, place), options);
    const { routine, label } = lowered;
    // Assembly of the user's own may use any variable, and branch to any numbered statement.
    const hasAssembly = unit.statements.some(({ body }) => body.kind === 'inline');
    if (!hasAssembly) removeUnreachable(routine);
    build.trace?.(label, printRoutine(routine));
    for (const [name, run] of options.optimize && !hasAssembly ? PASSES : []) {
      run(routine);
      build.trace?.(`${label}, after ${name}`, printRoutine(routine));
    }
    return { ...lowered, isAdapter, items: generateCode(lowered) };
  }
}

/** Never throws: whatever is wrong with the sources is in the diagnostics. */
export function compileFortran(build: FortranBuild): Compilation {
  const compiler = new Compiler(build);
  const modules = compiler.compile();
  const { diagnostics } = compiler.reporter;
  const files = [
    ...new Set([...build.modules.map(({ path }) => path), ...diagnostics.map(({ file }) => file)]),
  ];
  const order = (one: Diagnostic, other: Diagnostic) =>
    files.indexOf(one.file) - files.indexOf(other.file) || one.line - other.line || one.start - other.start;
  return { modules, diagnostics: diagnostics.toSorted(order) };
}
