// Joins the names that modules use to those that others offer.
import { fitsWord } from '../../isa/numbers';
import type { SourceModule } from '../source-module';
import type { Diagnostic } from '../program';
import { unknownName } from '../spelling';
import type { LinkedEntry } from '../symbol-table';
import { NameIndex, type ShortNames, type UnitName } from './name-index';
import { OBJECT_LINK, type ObjectUnit } from './object-unit';
import { attempt, importsOf, objectsAmong, sourcesAmong, type Unit, unitText } from './unit';

const ALIKE = 'alike in their first six characters, which is all that an object keeps';

function entryOf({ unit, key }: UnitName): LinkedEntry | undefined {
  if (!unit.isObject) return unit.table.entry(key);
  const symbol = unit.symbols.get(key);
  return symbol && { symbol, state: 'done' };
}

/** At the line that defines or else declares the name, if the module has lines. */
function report({ unit, key }: UnitName, severity: Diagnostic['severity'], predicate: string): void {
  if (unit.isObject) {
    unit.report(severity, predicate);
    return;
  }
  const { table, reporter, name } = unit;
  const line = unit.symbols.has(key) ? table.entry(key)?.line : table.externals.get(key)?.line;
  if (line && severity === 'error') reporter.error(line, `Module ${name} ${predicate}`);
  else if (line) reporter.warning(line, `Module ${name} ${predicate}`, OBJECT_LINK);
}

function reportSecondOffer(second: UnitName, first: UnitName): void {
  const { unit, key } = second;
  if (!unit.isObject && !first.unit.isObject) {
    const [entry, other] = [unit.table.entry(key), first.unit.symbols.get(key)?.location];
    if (entry?.line && other)
      unit.reporter.error(
        entry.line,
        `${entry.symbol.name} is also offered by ${other.file}, line ${other.line + 1}.`,
      );
    return;
  }
  const clash =
    key === first.key
      ? `offers ${key}, which ${unitText(first.unit)} offers too.`
      : `offers ${key}, and ${unitText(first.unit)} offers ${first.key}. They are ${ALIKE}.`;
  // A library's module was taken for another of its names, and its user may be unable to change it.
  if (unit.fromLibrary) report(second, 'warning', `${clash} The first is used.`);
  else report(second, 'error', `${clash} Rename one, or leave a module out.`);
}

/** A shipped module keeps to itself any name that the user offers too. */
function withdrawShippedNames(units: readonly Unit[], shortNames: ShortNames | undefined): void {
  const own = new NameIndex(shortNames);
  for (const unit of units) if (!unit.isShipped) own.add(unit, unit.exports);
  for (const unit of units.filter(({ isShipped }) => isShipped))
    for (const key of unit.exports) if (own.matching({ unit, key }).length > 0) unit.exports.delete(key);
}

function checkInternals({ table, reporter, symbols }: SourceModule): void {
  for (const [key, { expression, line }] of table.internals) {
    if (symbols.has(key) || expression.kind !== 'symbol') continue;
    const complaint = `INT offers ${expression.text}, which this module does not define.`;
    reporter.error(line, unknownName(expression, complaint, '', reporter.budget.candidatesIn(symbols)));
  }
}

function checkExternals(module: SourceModule, offered: ReadonlyMap<string, LinkedEntry>): void {
  const { table, reporter } = module;
  for (const key of importsOf(module)) {
    const { expression, line } = table.externals.get(key) ?? {};
    if (offered.has(key) || expression?.kind !== 'symbol' || !line) continue;
    const complaint = `No module offers ${expression.text} with INT.`;
    const advice = 'List the module that has it in modcomp.json.';
    reporter.error(line, unknownName(expression, complaint, advice, reporter.budget.candidatesIn(offered)));
  }
}

function checkForeseen({ table, reporter, symbols, placement }: SourceModule): void {
  for (const [key, { expression, line }] of table.neededEarly) {
    const foreseen = placement.foreseen?.get(key);
    if (foreseen === undefined || foreseen === symbols.get(key)?.value) continue;
    reporter.error(line, {
      start: expression.start,
      end: expression.end,
      message: `${key} depends on the layout that it decides here. Define it earlier.`,
    });
  }
}

/** Works out the sources' symbols, given what their externals stand for. */
export function resolveSources(
  modules: readonly SourceModule[],
  offered: ReadonlyMap<string, LinkedEntry>,
): void {
  for (const { table } of modules) table.linked = offered;
  for (const module of modules) {
    module.attempt(() => {
      checkInternals(module);
      checkExternals(module, offered);
      module.table.resolveAll();
      checkForeseen(module);
    });
  }
}

class Resolver {
  private readonly offers: NameIndex;
  /** By the names that sources have for them. */
  private readonly entries = new Map<string, LinkedEntry>();
  /** For each name that an object offers, the first source's name that was taken to mean it. */
  private readonly meanings = new Map<string, UnitName>();

  constructor(
    private readonly units: readonly Unit[],
    private readonly shortNames: ShortNames | undefined,
  ) {
    this.offers = new NameIndex(shortNames);
  }

  resolve(): void {
    const { units } = this;
    withdrawShippedNames(units, this.shortNames);
    for (const unit of units) {
      attempt(unit, () => {
        for (const key of unit.exports) this.offer({ unit, key });
      });
    }
    const [sources, objects] = [sourcesAmong(units), objectsAmong(units)];
    for (const unit of objects.length > 0 ? sources : []) {
      unit.attempt(() => {
        for (const key of importsOf(unit)) this.importFromObject({ unit, key });
      });
    }
    resolveSources(sources, this.entries);
    for (const unit of objects) for (const key of unit.imports.keys()) this.resolveExternal(unit, key);
  }

  private offer(name: UnitName): void {
    const { unit, key } = name;
    const [first] = this.offers.matching(name);
    if (first) {
      reportSecondOffer(name, first);
      if (unit.isObject || first.unit.isObject) unit.exports.delete(key);
      return;
    }
    const entry = entryOf(name);
    if (entry) this.entries.set(key, entry);
    this.offers.add(unit, [key]);
  }

  private importFromObject(name: UnitName): void {
    const [offer] = this.offers.matching(name);
    const entry = offer?.unit.isObject && entryOf(offer);
    if (!offer || !entry) return;
    this.entries.set(name.key, entry);
    const other = this.meanings.get(offer.key) ?? name;
    this.meanings.set(offer.key, other);
    if (other.key === name.key) return;
    // The user cannot change a shipped module.
    const [own, rest] = name.unit.isShipped ? [other, name] : [name, other];
    report(
      own,
      'error',
      `uses ${own.key}, and ${unitText(rest.unit)} uses ${rest.key}. They are ${ALIKE}, so both would be the ${offer.key} of ${unitText(offer.unit)}. Rename one.`,
    );
  }

  private resolveExternal(unit: ObjectUnit, key: string): void {
    const [offer, another] = this.offers.matching({ unit, key });
    if (!offer) {
      unit.report(
        'error',
        `uses ${key}, which no module offers. Add the module or library that has it.`,
        'unknownName',
      );
    } else if (another) {
      unit.report(
        'error',
        `uses ${key}, which could be ${offer.key} of ${unitText(offer.unit)} or ${another.key} of ${unitText(another.unit)}. They are ${ALIKE}. Rename one.`,
      );
    } else {
      const value = offer.unit.symbols.get(offer.key)?.value ?? 0;
      if (!fitsWord(value))
        unit.report(
          'error',
          `uses ${key}, whose value ${value} in ${unitText(offer.unit)} does not fit a word.`,
        );
      unit.imports.set(key, value & 0xffff);
    }
  }
}

/** The modules have been placed. */
export function resolveNames(units: readonly Unit[], shortNames: ShortNames | undefined): void {
  new Resolver(units, shortNames).resolve();
}
