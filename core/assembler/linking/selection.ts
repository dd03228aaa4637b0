// Chooses a program's modules: all that are named, and from the libraries those that offer a name which is needed.
import type { Budget } from '../budget';
import { type Build, type Diagnostic, isObjectFile, type SourceFile } from '../program';
import { NameIndex, type ShortNames, type UnitName } from './name-index';
import { unitsIn } from './object-unit';
import { attempt, importsOf, layOut, type Unit, unitText } from './unit';

export interface Selection {
  /** Sources are laid out on trial, at the load address. */
  readonly units: readonly Unit[];
  /** Why object files could not be read. */
  readonly unreadable: readonly Diagnostic[];
}

class Selector {
  private readonly units = new Set<Unit>();
  private readonly unreadable: Diagnostic[] = [];
  private readonly libraryFiles: readonly SourceFile[];
  /** The names of the chosen modules. Those that the shipped library supplies give way to the user's libraries. */
  private readonly offered: NameIndex;
  private readonly offeredByShipped: NameIndex;
  private members?: Unit[];
  private offeredByMembers?: NameIndex;

  constructor(
    private readonly build: Build,
    private readonly budget: Budget,
    private readonly address: number,
    private readonly shortNames: ShortNames | undefined,
  ) {
    const named = new Set(build.modules.map(({ path }) => path));
    this.libraryFiles = build.libraries?.filter(({ path }) => !named.has(path)) ?? [];
    this.offered = new NameIndex(shortNames);
    this.offeredByShipped = new NameIndex(shortNames);
  }

  select(): Selection {
    for (const unit of this.build.modules.flatMap((file) => this.unitsOf(file))) this.take(unit, false);
    if (this.libraryFiles.some(isObjectFile)) this.searchForward();
    // A module that is added is visited in its turn.
    for (const unit of this.units) {
      attempt(unit, () => {
        for (const key of !unit.isObject && unit.isAbandoned ? [] : importsOf(unit))
          this.supply({ unit, key });
      });
    }
    return { units: [...this.units], unreadable: this.unreadable };
  }

  private unitsOf(file: SourceFile): Unit[] {
    if (!isObjectFile(file)) return [layOut(file, this.build, this.budget, { address: this.address })];
    const units = unitsIn(file);
    if (Array.isArray(units)) return units;
    this.unreadable.push(units);
    return [];
  }

  private get libraryMembers(): Unit[] {
    return (this.members ??= this.libraryFiles.flatMap((file) => this.unitsOf(file)));
  }

  private take(unit: Unit, fromLibrary: boolean): void {
    unit.fromLibrary = fromLibrary;
    this.units.add(unit);
    (fromLibrary && unit.isShipped ? this.offeredByShipped : this.offered).add(unit, unit.exports);
  }

  private isOffered(name: UnitName): boolean {
    return this.offered.matching(name).length > 0;
  }

  /** As the vendor's loader does it: once through, taking each module that offers a name which is still pending. */
  private searchForward(): void {
    const needed = new NameIndex(this.shortNames);
    for (const unit of this.units) needed.add(unit, importsOf(unit));
    for (const unit of this.libraryMembers) {
      const isPending = (key: string) => needed.matching({ unit, key }).some((name) => !this.isOffered(name));
      if (!(unit.isObject && unit.object.alwaysLoads) && ![...unit.exports].some(isPending)) continue;
      this.take(unit, true);
      needed.add(unit, importsOf(unit));
    }
  }

  private supply(name: UnitName): void {
    const { unit: user, key } = name;
    const line = user.isObject ? undefined : user.table.externals.get(key)?.line;
    line?.scope.table.reporter.spend(line, this.units.size + this.libraryFiles.length);
    if (this.isOffered(name)) return;
    const member = this.memberOffering(name);
    if (member?.isObject && !user.isShipped) {
      member.report(
        'warning',
        `offers ${key} to ${unitText(user)}, which comes after it. The vendor's loader searches libraries only once, forward, and would miss it.`,
      );
    }
    const supplier = member ?? this.shippedOffering(name);
    if (supplier) this.take(supplier, true);
  }

  private memberOffering(name: UnitName): Unit | undefined {
    if (!this.offeredByMembers) {
      this.offeredByMembers = new NameIndex(this.shortNames);
      for (const unit of this.libraryMembers) this.offeredByMembers.add(unit, unit.exports);
    }
    const offering = this.offeredByMembers.matching(name).map(({ unit }) => unit);
    return offering.length > 1
      ? this.libraryMembers.find((unit) => offering.includes(unit) && !this.units.has(unit))
      : offering.find((unit) => !this.units.has(unit));
  }

  private shippedOffering(name: UnitName): Unit | undefined {
    if (this.offeredByShipped.matching(name).length > 0) return undefined;
    const key = name.unit.isObject ? this.shortNames?.shippedName(name.key) : undefined;
    const source = this.build.shipped?.offering(key ?? name.key);
    if (!source || [...this.units].some(({ file }) => file === source.path)) return undefined;
    return this.unitsOf(source)[0];
  }
}

export function selectUnits(
  build: Build,
  budget: Budget,
  address: number,
  shortNames: ShortNames | undefined,
): Selection {
  return new Selector(build, budget, address, shortNames).select();
}
