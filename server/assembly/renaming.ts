// A rename is tried before it is offered. The new name must be one name in just the places that the old one
// was, whichever way the conditions go, and every program that it touches must assemble to the same words.
import { isAlwaysDefined, isDeclaration, placeKey } from '../../core/assembler/names/same-name';
import type { NameUse } from '../../core/assembler/names/findings';
import { signatureNamed, unreservedNamed } from '../../core/assembler/operations';
import { errorsOf, type Location } from '../../core/assembler/program';
import { Scanner } from '../../core/assembler/scanner';
import { isLocal } from '../../core/assembler/scope';
import { parseFile } from '../../core/assembler/source';
import { registerNumber } from '../../core/assembler/syntax';
import type { FindSource } from '../../host/build-plan';
import { isShipped } from '../../host/software';
import { Analysis } from './analysis';
import { type Edits, findingEdited, lineText } from '../edits';
import { rangeOf } from '../ranges';
import { type NameAt, occurrencesOf, usesOf } from './names';
import { appendTo } from '../../core/assembler/lists';

function faultInName(newName: string, oldKey: string): string | undefined {
  const name = new Scanner(newName).name();
  if (name?.text !== newName) return 'A name is a letter or "_", then letters, digits, "_" and "$".';
  if (registerNumber(name.key) !== undefined) return `${newName} is a register.`;
  if (signatureNamed(name.key)) return `${newName} is an instruction or a directive.`;
  if (isLocal(name.key) !== isLocal(oldKey)) return 'A rename cannot add or remove the "." of a local label.';
  return undefined;
}

/** Where its definition is not assembled, the name may stand for something that a rename cannot reach. */
function faultInOwnership(
  { key, file }: NameAt,
  uses: readonly NameUse[],
  analyses: readonly Analysis[],
): string | undefined {
  if (isShipped(file)) return undefined;
  const isShared = uses.some((use) => isShipped(use.file));
  const isOffered =
    uses.some(isDeclaration) && analyses.some(({ plan }) => plan.build.shipped?.offering(key));
  const isCertain = uses.some(isAlwaysDefined);
  if (isShared || (isOffered && !isCertain)) {
    const isDefined = uses.some((use) => use.role === 'definition' && !isShipped(use.file));
    const reason = isCertain ? ', which uses your definition' : ' whenever your definition is not assembled';
    return `This name belongs to the shipped software${isDefined ? reason : ''}.`;
  }
  const modules = analyses.flatMap(({ survey }) => survey);
  const isIn = (kind: 'symbols' | 'macros') =>
    modules.some((module) => uses.some(({ region }) => region === module[kind]));
  const isBuiltIn = key === 'PR' ? isIn('symbols') : unreservedNamed(key) && isIn('macros');
  return isBuiltIn && !isCertain
    ? `Unless your program defines it, ${key} has a meaning of its own in tests.`
    : undefined;
}

/** Where the occurrences, which are in order, start once each has its new length. */
function movedBy(occurrences: readonly Location[], newName: string): Location[] {
  let shift = 0;
  return occurrences.map(({ file, line, start, end }, index) => {
    const previous = occurrences[index - 1];
    if (previous?.file !== file || previous.line !== line) shift = 0;
    const moved = { file, line, start: start + shift, end: start + shift + newName.length };
    shift = moved.end - end;
    return moved;
  });
}

function faultInWords(before: Analysis, { program }: Analysis): string | undefined {
  const known = new Set(errorsOf(before.program).map(lineText));
  const error = errorsOf(program).find((each) => !known.has(lineText(each)));
  if (error) return `That would break ${lineText(error)}: ${error.message}`;
  const { words } = before.program;
  const isSame =
    program.words.length === words.length && program.words.every((word, at) => word === words[at]);
  return isSame
    ? undefined
    : `That would change what ${before.root.path} assembles to, since the name is in use there.`;
}

function faultInScopes(
  renamed: readonly Location[],
  newName: string,
  after: readonly Analysis[],
): string | undefined {
  const [first] = renamed;
  const found = first
    ? usesOf({ ...first, key: newName.toUpperCase() }, after).filter(({ isInFortran }) => !isInFortran)
    : [];
  const [expected, actual] = [new Set(renamed.map(placeKey)), new Set(found.map(placeKey))];
  const clash = found.find((use) => !expected.has(placeKey(use)));
  if (clash) return `That would change the meaning of the ${newName} on ${lineText(clash)}.`;
  const lost = renamed.find((place) => !actual.has(placeKey(place)));
  return (
    lost && `That would change the meaning of ${lineText(lost)}, where ${newName} stands for something else.`
  );
}

/** A name of another length moves what lies in columns 73-80. Only assembling the line shows whether that matters. */
function faultInColumns(
  occurrences: readonly Location[],
  versions: readonly FindSource[],
  analyses: readonly Analysis[],
): string | undefined {
  const files = [...new Set(occurrences.map(({ file }) => file))];
  const parsed = new Map(
    files.map((file) => [file, versions.flatMap((find) => find(file) ?? []).map((each) => parseFile(each))]),
  );
  const unsure = occurrences.find(({ file, line }) => {
    const statements = (parsed.get(file) ?? []).flatMap((each) =>
      typeof each === 'string' ? [] : (each.statements[line] ?? []),
    );
    const isNumbered = statements.some(({ text, codeColumns }) => codeColumns < text.length);
    return isNumbered && !analyses.some((analysis) => analysis.linesAt(file, line).length > 0);
  });
  return (
    unsure &&
    `That would move text into or out of the sequence columns on ${lineText(unsure)}, which is not assembled. Choose a name of the same length.`
  );
}

/**
 * The edits to each file of assembly, or the reason for refusing. `analyses` has every program that is known. If FORTRAN
 * uses the name, `find` must give that with the new one already.
 */
export function planRename(
  name: NameAt,
  newName: string,
  analyses: readonly Analysis[],
  find: FindSource,
): Edits | string {
  const uses = usesOf(name, analyses);
  const fault = faultInName(newName, name.key) ?? faultInOwnership(name, uses, analyses);
  if (fault) return fault;

  const occurrences = occurrencesOf(uses.filter(({ isInFortran }) => !isInFortran));
  const edits: Edits = new Map();
  for (const each of occurrences)
    appendTo(edits, each.file, { range: rangeOf(each.line, each), newText: newName });
  const findEdited = findingEdited(edits, find);

  const touched = [...new Set(analyses)].filter((analysis) =>
    [...edits.keys()].some((path) => analysis.mayInclude(path)),
  );
  const tooLarge = touched.find(({ survey }) => !survey.every(({ isComplete }) => isComplete));
  if (tooLarge) return `${tooLarge.root.path} is too large for every use of the name to be found.`;
  const after: Analysis[] = [];
  for (const before of touched) {
    const analysis = new Analysis(findEdited(before.root.path) ?? before.root, findEdited, before.language);
    const change = faultInWords(before, analysis);
    if (change) return change;
    after.push(analysis);
  }
  return (
    faultInScopes(movedBy(occurrences, newName), newName, after) ??
    (newName.length === name.key.length
      ? undefined
      : faultInColumns(occurrences, [find, findEdited], touched)) ??
    edits
  );
}
