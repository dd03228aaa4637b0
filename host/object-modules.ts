// The modules of `modcomp asm --format module`: each source is assembled by itself, and each object is copied.
import { unitsIn } from '../core/assembler/linking/object-unit';
import { type Diagnostic, isObjectFile, type Program, type SourceFile } from '../core/assembler/program';
import { assembleModule } from '../core/assembler/separate';
import { MEMORY_WORDS } from '../core/isa/numbers';
import type { ObjectModule } from '../core/media/object/module';
import { type BuildExtras, type BuildPlan, planFiles } from './build-plan';
import { throwIfFailed } from './program-file';
import { advisedDiagnostics } from './shipped-names';

export interface ObjectModules {
  readonly plan: BuildPlan;
  readonly modules: readonly ObjectModule[];
  /** One for each source. */
  readonly programs: readonly Program[];
}

/** Takes just the files that are named, whatever program lists them. Throws AssemblyFailed if any has errors. */
export function assembleSeparately(
  named: readonly [SourceFile, ...SourceFile[]],
  extras: BuildExtras,
): ObjectModules {
  const plan = planFiles(named, extras);
  const { translation } = plan;
  throwIfFailed(translation.diagnostics);
  const diagnostics: Diagnostic[][] = [];
  const programs: Program[] = [];
  const modules = plan.build.modules.flatMap((file) => {
    if (isObjectFile(file)) {
      const units = unitsIn(file);
      if (Array.isArray(units)) return units.map(({ object }) => object);
      diagnostics.push([units]);
      return [];
    }
    const { program, object } = assembleModule(file, plan.build);
    programs.push(program);
    const tooLarge = translation.sizeFault(program, MEMORY_WORDS);
    diagnostics.push(tooLarge ? [tooLarge] : translation.relocated(advisedDiagnostics(program)));
    return object ?? [];
  });
  throwIfFailed(diagnostics.flat());
  return { plan, modules, programs };
}
