// The program units of one source as one module of assembly.
import type { Item } from '../codegen/machine-code';
import type { Range } from '../diagnostics';
import { routineLabel } from '../lower/storage';
import type { LoweredUnit } from '../lower/unit';
import type { FortranOptions } from '../options';
import type { ParsedSource } from '../syntax/parser';
import { RoutineWriter } from './routine';
import { SourceComments } from './source-comments';
import { Writer } from './writer';

export interface GeneratedUnit extends LoweredUnit {
  readonly items: readonly Item[];
  /** It stands for an intrinsic function, and other modules do not see it. */
  readonly isAdapter: boolean;
}

export interface AssemblyModule {
  readonly text: string;
  /** For each line, the FORTRAN that it was made for. */
  readonly origins: readonly (Range | undefined)[];
}

export function writeModule(
  units: readonly GeneratedUnit[],
  files: ParsedSource['files'],
  nameOf: (path: string) => string,
  options: FortranOptions,
): AssemblyModule {
  const body = new Writer();
  const comments = new SourceComments(files, nameOf, body);
  const references = units.flatMap((unit) => {
    const writer = new RoutineWriter(unit, unit.items, body, comments, options);
    writer.write();
    return [...writer.references];
  });
  body.origin = units.find(({ unit }) => unit.kind === 'program')?.unit.range;
  body.line('');
  body.operation('END', units.find(({ unit }) => unit.kind === 'program')?.label);

  const entriesOf = ({ unit, routine }: GeneratedUnit) =>
    unit.kind === 'program'
      ? []
      : routine.blocks.flatMap(({ isEntry, label }) => (isEntry && label !== undefined ? label : []));
  const defined = new Set(units.flatMap(entriesOf));
  const externals = new Set(
    references.filter((label) => !label.startsWith('.') && label !== '$' && !defined.has(label)),
  );
  const head = new Writer();
  const [path = ''] = files.keys();
  head.comment(`Compiled from ${nameOf(path)}.`);
  for (const unit of units.filter(({ isAdapter }) => !isAdapter)) {
    head.origin = unit.unit.statements[0]?.range;
    head.list('INT', entriesOf(unit));
  }
  // Each of the user's has a line of its own, so that the linker's complaint leads back to its first use.
  for (const { symbol, range } of units.flatMap(({ unit }) => unit.references)) {
    head.origin = range;
    if (externals.delete(routineLabel(symbol.name))) head.operation('EXT', routineLabel(symbol.name));
  }
  head.origin = undefined;
  head.list('EXT', [...externals].sort());
  return {
    text: `${[...head.lines, ...body.lines].join('\n')}\n`,
    origins: [...head.origins, ...body.origins],
  };
}
