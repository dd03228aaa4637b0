// Separate assembly: one source to one module of standard binary, with its externals unresolved.
import type { ObjectModule } from '../../media/object/module';
import { programOf } from '../assembler';
import { Budget } from '../budget';
import { isIncomplete, linkAlone } from '../linker';
import { ShortNames } from '../linking/name-index';
import { sourcesAmong } from '../linking/unit';
import type { Build, Diagnostic, Program, SourceFile } from '../program';
import { MAX_PROBLEMS, withoutRepeats } from '../reporter';
import { ModuleNames } from './module-names';
import { ObjectBuilder } from './object-builder';

export interface SeparateModule {
  /** The module as it would lie if it were loaded alone, with 0 for each external. */
  readonly program: Program;
  /** Absent if the program has errors. */
  readonly object?: ObjectModule;
}

const placeOf = ({ file, line }: Diagnostic): string => `${line} ${file}`;

/** Never throws: whatever is wrong with the source is in the program's diagnostics. */
export function assembleModule(
  source: SourceFile,
  context: Pick<Build, 'include' | 'shipped'> = {},
): SeparateModule {
  const build = { modules: [source], include: context.include, shipped: context.shipped };
  const budget = new Budget(build);
  const linkage = linkAlone(source, build, budget);
  const program = programOf(linkage, build, budget);
  const [module] = sourcesAmong(linkage.modules);
  if (!module || isIncomplete(linkage)) return { program };

  const names = new ModuleNames(module.name, new ShortNames(build.shipped));
  const builder = new ObjectBuilder(module, names);
  const reported = module.reporter.diagnostics.length;
  let object: ObjectModule | undefined;
  module.attempt(() => {
    object = builder.build();
  });
  const late = module.isAbandoned ? module.reporter.diagnostics.slice(reported).slice(-1) : [];
  // An error that comes of the 0 that stood for an external gives way to the true cause.
  const refused = new Set(builder.refusals.map(placeOf));
  const diagnostics = withoutRepeats([
    ...program.diagnostics.filter((each) => !refused.has(placeOf(each))),
    ...[...names.diagnostics, ...builder.refusals].slice(0, MAX_PROBLEMS),
    ...late,
  ]);
  const hasErrors = diagnostics.some(({ severity }) => severity === 'error');
  return { program: { ...program, diagnostics }, object: hasErrors ? undefined : object };
}
