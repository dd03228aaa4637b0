// What assembly can see of a FORTRAN source, as a module of assembly: its routines, its common blocks, and one line for
// each place where it names one of them. The editor links this in place of compiled code. It costs little, it exists
// even while the FORTRAN has errors, and the assembler's own search for names then reaches into the FORTRAN.
import type { Location, SourceFile } from '../../core/assembler/program';
import type { Range } from '../../core/fortran/diagnostics';
import { blockLabel, routineLabel } from '../../core/fortran/lower/storage';
import { Writer } from '../../core/fortran/output/writer';
import type { CheckedSource, Unit } from './checked-sources';
import { occurrencesIn } from './occurrences';
import { startOf } from './places';

export interface InterfaceModule extends SourceFile {
  /** For each line, the FORTRAN that it stands for. */
  readonly origins: readonly (Location | undefined)[];
}

class InterfaceWriter {
  readonly writer = new Writer();
  private readonly known = new Set<string>();
  private start?: string;

  constructor({ units }: CheckedSource) {
    const routines = units.flatMap(occurrencesIn).filter(({ entity }) => entity.kind === 'routine');
    for (const { entity, range } of routines.filter(({ access }) => access === 'define'))
      this.declare('INT', entity.name, range);
    for (const { entity, range } of routines) this.declare('EXT', entity.name, range);
    for (const unit of units) this.writeUnit(unit);
    this.write(undefined, 'END', this.start);
  }

  private write(origin: Range | undefined, operation: string, operand = '', label?: string): void {
    this.writer.origin = origin;
    if (label !== undefined) this.writer.mark(`${label}:`);
    this.writer.operation(operation, operand);
  }

  private declare(directive: string, name: string, range: Range): void {
    if (!this.known.has(name)) this.write(range, directive, routineLabel(name));
    this.known.add(name);
  }

  private writeUnit(unit: Unit): void {
    const { kind, name = 'MAIN', areas, statements } = unit.checked;
    if (kind === 'program' && this.start === undefined) {
      this.start = `${name}$`;
      this.write(unit.syntax.heading.body.name?.range ?? statements[0]?.range, 'NOP', '', this.start);
    }
    for (const { entity, access, range } of occurrencesIn(unit)) {
      const label = routineLabel(entity.name);
      if (entity.kind === 'common')
        this.writeCommon(entity.name, range, areas.find(({ common }) => common === entity.name)?.length);
      else if (entity.kind !== 'routine') continue;
      else if (access === 'define') this.write(range, 'NOP', '', label);
      else if (access === 'call') this.write(range, 'BLM,R15', label);
      else this.write(range, 'EQU', label, `.NAME${this.writer.lines.length}`);
    }
    const blank = areas.find(({ common }) => common === '');
    if (blank) this.writeCommon('', undefined, blank.length);
  }

  private writeCommon(name: string, range: Range | undefined, length = 1): void {
    this.write(range, 'COMMON', blockLabel(name));
    this.write(range, 'RES', `${length}`);
    this.write(range, 'ENDC');
  }
}

const modules = new WeakMap<CheckedSource, InterfaceModule>();

export function interfaceOf(source: CheckedSource): InterfaceModule {
  const known = modules.get(source);
  if (known) return known;
  const { lines, origins } = new InterfaceWriter(source).writer;
  const module = {
    path: `${source.source.path} (interface)`,
    text: lines.join('\n'),
    origins: origins.map((range) => range && startOf(range)),
  };
  modules.set(source, module);
  return module;
}
