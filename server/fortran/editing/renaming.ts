// A rename is tried before it is offered: afterwards each name must stand for the same thing, with the same type, and no
// program may have a new error. Where the new first letter would change an implicit type, the type is declared.
import { appendTo } from '../../../core/assembler/lists';
import type { FindSource } from '../../../host/build-plan';
import { shippedNames } from '../../../host/shipped-names';
import { planRename as planAssemblyRename } from '../../assembly/renaming';
import { type Edits, findingEdited, lineText } from '../../edits';
import { Analysis } from '../analysis';
import { homeOf, type Unit } from '../checked-sources';
import { type Entity, type Occurrence, occurrencesIn } from '../occurrences';
import { oneAtEachPlace, type SameName } from '../same-name';
import { declaration, editsFor, type Replacement } from './edits';

function faultInSpelling({ kind }: Entity, newName: string): string | undefined {
  if (kind === 'label')
    return /^[1-9]\d{0,4}$/.test(newName) ? undefined : 'A statement number is 1 to 99999.';
  return /^[A-Z][A-Z\d$_]{0,59}$/i.test(newName)
    ? undefined
    : 'A name is a letter and then at most 59 letters, digits, "_" and "$".';
}

/** Why something cannot have any other name. */
export function faultInOwnership(
  { entity: { kind, name } }: Occurrence,
  { analyses, assembly }: SameName,
): string | undefined {
  if (kind === 'library') return `${name} belongs to the library.`;
  if (kind !== 'routine' || assembly || analyses.some(({ routines }) => routines.has(name))) return undefined;
  if (analyses.some(({ program }) => program.routines.has(name))) return `${name} belongs to an object file.`;
  return shippedNames().get(name)?.kind === 'routine'
    ? `${name} belongs to the shipped software.`
    : undefined;
}

/** The units in which the old or the new name could be this thing. */
function scopeOf({ key }: Entity, { occurrences, analyses }: SameName): Unit[] {
  return key === undefined
    ? [...new Set(occurrences.map(({ unit }) => unit))]
    : analyses.flatMap(({ units }) => units);
}

function faultInScope(entity: Entity, same: SameName, key: string): string | undefined {
  const scope = scopeOf(entity, same);
  const hiding = scope
    .flatMap(({ syntax }) => syntax.statements)
    .find(({ body }) => body.kind === 'faulty' && body.code.includes(entity.name));
  if (hiding)
    return `Mend the error on ${lineText(hiding.range)} first, since it may hide a use of ${entity.name}.`;
  if (key === entity.name) return undefined;
  const own = new Set(same.occurrences.map(({ unit }) => unit));
  // Blocks have names of their own. Beyond the units that name it, a routine can meet only another routine.
  const clashes = ({ entity: other, unit }: Occurrence) =>
    other.name === key &&
    (other.kind === 'common') === (entity.kind === 'common') &&
    (own.has(unit) || (other.kind === entity.kind && other.kind !== 'variable'));
  const clash = scope.flatMap(occurrencesIn).find(clashes);
  return clash && `${key} is in use already, on ${lineText(clash.range)}.`;
}

/** The type that a unit must declare for the new name, so that it has the old one's. */
function typeToDeclare(
  { entity: { symbol, name, isParameter }, unit }: Occurrence,
  key: string,
): string | undefined {
  const hasType = symbol && (symbol.role ?? 'subroutine') !== 'subroutine';
  const isTyped = !isParameter && symbol?.typedAt !== undefined;
  const isUnusedDummy = symbol?.isDummy === true && symbol.role === undefined;
  if (!(hasType || isUnusedDummy) || isTyped || key === name) return undefined;
  const { type } = symbol;
  if (unit.checked.types.implicitTypeOf(key) === type) return undefined;
  return unit.checked.types.plain[type.base] === type ? type.base : type.name;
}

function fortranEdits({ occurrences, analyses }: SameName, newName: string): Edits | string {
  const fileAt = (path: string) => analyses.map((analysis) => analysis.fileAt(path)).find(Boolean);
  const byFile = new Map<string, Replacement[]>();
  for (const { range } of oneAtEachPlace(occurrences)) appendTo(byFile, range.file, { range, text: newName });
  const edits: Edits = new Map();
  for (const [path, replacements] of byFile) {
    const file = fileAt(path);
    const changes = file ? editsFor(file, replacements) : [];
    if (typeof changes === 'string') return changes;
    edits.set(path, changes);
  }
  // A module of several programs is checked for each, and so its units may come more than once.
  const declared = new Set<string>();
  for (const occurrence of occurrences) {
    const { unit } = occurrence;
    const [type, file] = [typeToDeclare(occurrence, newName.toUpperCase()), fileAt(homeOf(unit))];
    const end = `${unit.checked.range.lastLine} ${homeOf(unit)}`;
    if (type === undefined || !file || declared.has(end)) continue;
    declared.add(end);
    edits.set(homeOf(unit), [
      declaration(file, unit, `${type} ${newName}`),
      ...(edits.get(homeOf(unit)) ?? []),
    ]);
  }
  return edits;
}

/** What each name means, in a form that does not depend on its spelling. Declarations are left out, since some are new. */
function meaningsIn({ units }: Analysis): { meaning: string; occurrence: Occurrence }[] {
  const numbers = new Map<Entity | string, number>();
  return units
    .flatMap(occurrencesIn)
    .filter(({ access }) => access !== 'declare')
    .map((occurrence) => {
      const { entity, access } = occurrence;
      const { kind, key, symbol } = entity;
      const identity = kind === 'variable' ? entity : (key ?? entity);
      if (!numbers.has(identity)) numbers.set(identity, numbers.size);
      const type = symbol?.role === undefined || symbol.role === 'subroutine' ? '' : symbol.type.name;
      return { meaning: [numbers.get(identity), kind, access, type].join(), occurrence };
    });
}

function faultInMeaning(before: Analysis, find: FindSource): string | undefined {
  const after = new Analysis(find(before.root.path) ?? before.root, find, before.language);
  const [oldErrors = [], newErrors = []] = [before, after].map(({ program }) =>
    program.diagnostics.filter(({ severity }) => severity === 'error'),
  );
  const error = newErrors.find(({ message }) => oldErrors.every((old) => old.message !== message));
  if (error && newErrors.length > oldErrors.length) return `That would cause an error: ${error.message}`;
  const [old, changed] = [meaningsIn(before), meaningsIn(after)];
  const differing = old.find(({ meaning }, at) => meaning !== changed[at]?.meaning) ?? changed[old.length];
  return differing && `That would change the meaning of ${lineText(differing.occurrence.range)}.`;
}

/** The edits to each file, or the reason for refusing. */
export function planRename(
  occurrence: Occurrence,
  same: SameName,
  newName: string,
  find: FindSource,
): Edits | string {
  const { entity } = occurrence;
  const fault =
    faultInOwnership(occurrence, same) ??
    faultInSpelling(entity, newName) ??
    faultInScope(entity, same, newName.toUpperCase());
  const own = fault ?? fortranEdits(same, newName);
  if (typeof own === 'string') return own;
  const { assembly, analyses } = same;
  const others = assembly
    ? planAssemblyRename(assembly.name, newName, assembly.analyses, findingEdited(own, find))
    : [];
  if (typeof others === 'string') return others;
  const edits = new Map([...own, ...others]);
  const findEdited = findingEdited(edits, find);
  return analyses.map((analysis) => faultInMeaning(analysis, findEdited)).find(Boolean) ?? edits;
}
