// A module that has been assembled by itself, to the object that says the same to a loader.
import { fitsWord, MEMORY_WORDS } from '../../isa/numbers';
import {
  ABSOLUTE,
  type Base,
  type Load,
  MODULE,
  type ObjectModule,
  type Relocatable,
} from '../../media/object/module';
import { moduleName } from '../../media/object/names';
import { constantLength } from '../encoder';
import type { SourceModule } from '../source-module';
import { nameIn } from '../line-arguments';
import { LOAD_ADDRESS } from '../linker';
import type { AssembledLine, Diagnostic } from '../program';
import { diagnosticAt } from '../reporter';
import { type Closure, unwrap } from '../scope';
import type { Argument } from '../syntax';
import { baseOf, type Dependence, Dependences, isConstant, sum } from './dependence';
import type { ModuleNames } from './module-names';
import * as refusals from './refusals';

/** The directives whose first argument decides which lines are assembled, or where. */
const LAYOUT_DIRECTIVES = ['RES', 'ORG', 'IF', 'ELSEIF', 'AIF', 'REPT'];

export class ObjectBuilder {
  /** The uses that an object cannot hold. */
  readonly refusals: Diagnostic[] = [];
  private readonly dependences: Dependences;
  private readonly loads: Load[] = [];
  private start?: Relocatable;

  constructor(
    private readonly module: SourceModule,
    private readonly names: ModuleNames,
  ) {
    this.dependences = new Dependences(module);
  }

  build(): ObjectModule {
    const { module, loads } = this;
    const commons = this.commons();
    for (const line of module.lines) this.add(line);
    return {
      name: moduleName(module.name),
      commons,
      offers: this.offers(),
      alwaysLoads: false,
      reserved: this.reserved(),
      loads,
      end: this.end(),
      start: this.start,
    };
  }

  /** A macro's argument is wrong where the caller wrote it. */
  private refuse(closure: Closure, message: string): void {
    const { expression, line } = unwrap(closure);
    this.refusals.push(
      diagnosticAt(line, { start: expression.start, end: expression.end, message }, 'error'),
    );
  }

  /** Takes the trial address out of a value that was assembled with it. */
  private relocatable(base: Base, value: number): Relocatable {
    const { placement, table } = this.module;
    if (base.name === undefined)
      return { base, offset: (value - (base.kind === 'module' ? placement.address : 0)) & 0xffff };
    const isCommon = base.kind === 'common';
    const name = isCommon
      ? this.commonName(base.name)
      : this.names.shorten('external', base.name, table.externals.get(base.name));
    const trial = isCommon ? (placement.commons?.get(base.name) ?? 0) : 0;
    return { base: { kind: base.kind, name }, offset: (value - trial) & 0xffff };
  }

  private commonName(key: string): string {
    const line = this.dependences.commons.get(key)?.line;
    return this.names.shorten('common block', key, line && nameIn(line));
  }

  private commons(): Map<string, number> {
    return new Map(Array.from(this.module.layout.commons, ([key, length]) => [this.commonName(key), length]));
  }

  private offers(): Map<string, Relocatable> {
    const { exports, table } = this.module;
    const offers = new Map<string, Relocatable>();
    for (const key of exports) {
      const [entry, declaration] = [table.entry(key), table.internals.get(key) ?? table.externals.get(key)];
      if (!entry?.line || !declaration) continue;
      const { name, value = 0 } = entry.symbol;
      const dependence = this.dependences.ofEntry(entry);
      const base = baseOf(dependence);
      if (base !== ABSOLUTE && base !== MODULE)
        this.refuse(declaration, refusals.offerRefusal(name, dependence));
      else if (!fitsWord(value))
        this.refuse(
          declaration,
          `An object cannot offer ${name}, because ${value} does not fit a word. Share it by an EQU in an included file.`,
        );
      else offers.set(this.names.shorten('offered name', key, declaration), this.relocatable(base, value));
    }
    return offers;
  }

  /** In a relocatable module, the final counter covers the reserved words. */
  private reserved(): [number, number][] {
    const { isAbsolute, lines } = this.module;
    return (isAbsolute ? lines : [])
      .filter(({ length, words, isCommon }) => length > 0 && words.length === 0 && !isCommon)
      .map(({ address, length }): [number, number] => [address, Math.min(address + length, MEMORY_WORDS - 1)])
      .filter(([from, to]) => from < to);
  }

  /** An absolute module moves the next one on only if it lies where that one would otherwise be loaded. */
  private end(): Relocatable {
    const { isAbsolute, spans, placement } = this.module;
    if (!isAbsolute) return this.relocatable(MODULE, spans[0]?.[1] ?? placement.address);
    const [, to] =
      spans.find(([from, to]) => from <= LOAD_ADDRESS && to > LOAD_ADDRESS && to < MEMORY_WORDS) ?? [];
    return to === undefined ? { base: MODULE, offset: 0 } : { base: ABSOLUTE, offset: to };
  }

  private add(line: AssembledLine): void {
    const { statement, instruction, length, words } = line;
    const mnemonic = statement.signature?.mnemonic ?? '';
    const [first, second] = statement.arguments;
    if (mnemonic === 'EQU' || mnemonic === 'SET') this.dependences.ofDefinition(line);
    if (mnemonic === 'END' && first?.expression) this.addStart({ expression: first.expression, line });
    if (LAYOUT_DIRECTIVES.includes(mnemonic))
      this.requireConstant(first, line, (dependence) => refusals.layoutRefusal(mnemonic, dependence));
    if (length === 0) return;

    const bases = instruction
      ? this.instructionBases(line)
      : mnemonic === 'RES'
        ? [this.wordBase(second, line)]
        : this.dataBases(line);
    const count = mnemonic === 'RES' ? length : 1;
    for (let index = 0; index < words.length; index += count) {
      const at = this.relocatable(this.dependences.baseOfLine(line), line.address + index);
      this.loads.push({ at, value: this.relocatable(bases[index] ?? ABSOLUTE, words[index] ?? 0), count });
    }
  }

  private addStart(closure: Closure): void {
    const dependence = this.dependences.of(closure);
    const base = baseOf(dependence);
    if (base === ABSOLUTE || base === MODULE) this.start = this.relocatable(base, this.valueOf(closure));
    else this.refuse(closure, refusals.startRefusal(dependence));
  }

  /** The base of each of the line's words. */
  private instructionBases(line: AssembledLine): Base[] {
    const bases = [ABSOLUTE];
    for (const argument of line.statement.arguments) {
      const { slot, expression } = argument;
      if (!expression) continue;
      if (slot.bits === 16) {
        bases.push(this.wordBase(argument, line));
      } else if (slot.kind === 'hop') {
        const distance = sum(this.dependences.of({ expression, line }), this.dependences.ofHere(line), -1);
        if (!isConstant(distance)) this.refuse({ expression, line }, refusals.hopRefusal(distance));
      } else {
        this.requireConstant(argument, line, (dependence) => refusals.fieldRefusal(slot.name, dependence));
      }
    }
    return bases;
  }

  private dataBases(line: AssembledLine): Base[] {
    return line.statement.arguments.flatMap((argument) => {
      if (argument.slot.kind !== 'float')
        return new Array<Base>(constantLength(argument, line)).fill(this.wordBase(argument, line));
      this.requireConstant(argument, line, (dependence) =>
        refusals.fieldRefusal('value of a float', dependence),
      );
      return [];
    });
  }

  private wordBase(argument: Argument | undefined, line: AssembledLine): Base {
    if (!argument?.expression) return ABSOLUTE;
    const closure = { expression: argument.expression, line };
    const dependence = this.dependences.of(closure);
    const base = baseOf(dependence);
    if (!base) this.refuse(closure, refusals.wordRefusal(dependence));
    if (base?.kind === 'external' && this.valueOf(closure) !== 0)
      this.refuse(closure, refusals.offsetRefusal(base.name, this.valueOf(closure)));
    return base ?? ABSOLUTE;
  }

  private requireConstant(
    argument: Argument | undefined,
    line: AssembledLine,
    refusal: (dependence: Dependence) => string,
  ): void {
    if (!argument?.expression) return;
    const closure = { expression: argument.expression, line };
    const dependence = this.dependences.of(closure);
    if (!isConstant(dependence)) this.refuse(closure, refusal(dependence));
  }

  private valueOf({ expression, line }: Closure): number {
    return this.module.table.valueOf(expression, line) ?? 0;
  }
}
