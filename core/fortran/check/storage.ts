// Gives each variable its area and its offset there. COMMON lays variables end to end, and EQUIVALENCE joins two
// areas so that a word of one falls on a word of the other.
import { MEMORY_WORDS } from '../../isa/numbers';
import { Fault } from '../diagnostics';
import type { Expression } from '../syntax/tree';
import { integerValue } from './constants';
import { type Area, elementCount, type FortranSymbol, type SymbolTable, wordCount } from './symbols';
import { BYTE } from './types';

export const blockText = (name: string): string => (name === '' ? 'blank COMMON' : `COMMON /${name}/`);

/** How many elements into its array a reference with constant subscripts lies. One subscript may stand for all. */
export function elementIndex(
  symbol: FortranSymbol,
  reference: Expression,
  variables?: ReadonlyMap<string, number>,
): number {
  if (reference.kind !== 'apply') return 0;
  const { name, dimensions } = symbol;
  const subscripts = reference.arguments.map((each) => integerValue(each, variables));
  if (dimensions.length === 0) throw new Fault(reference.range, `${name} is not an array.`);
  if (subscripts.length !== 1 && subscripts.length !== dimensions.length)
    throw new Fault(
      reference.range,
      `${name} has ${dimensions.length} subscripts, not ${subscripts.length}.`,
    );
  return subscripts.reduceRight((index, subscript, at) => index * Number(dimensions[at]) + subscript - 1, 0);
}

function areaOf(symbol: FortranSymbol): Area {
  return (symbol.area ??= { members: [symbol], length: 0, initial: new Map() });
}

/** Makes the word at `offset` in one variable the word at `otherOffset` in another. */
function join(
  [symbol, offset]: [FortranSymbol, number],
  [other, otherOffset]: [FortranSymbol, number],
  at: Expression,
): void {
  const [area, otherArea] = [areaOf(symbol), areaOf(other)];
  const shift = symbol.offset + offset - (other.offset + otherOffset);
  if (area === otherArea) {
    if (shift !== 0)
      throw new Fault(
        at.range,
        `${symbol.name} and ${other.name} lie elsewhere in relation to each other already.`,
      );
    return;
  }
  if (area.common !== undefined && otherArea.common !== undefined)
    throw new Fault(
      at.range,
      `EQUIVALENCE cannot join ${blockText(area.common)} and ${blockText(otherArea.common)}.`,
    );
  // A common block stays where it is. Otherwise the smaller area moves.
  const keepsFirst =
    area.common !== undefined ||
    (otherArea.common === undefined && area.members.length >= otherArea.members.length);
  const [kept, moved, distance] = keepsFirst ? [area, otherArea, shift] : [otherArea, area, -shift];
  const early = moved.members.find((member) => member.offset + distance < 0);
  if (kept.common !== undefined && early)
    throw new Fault(at.range, `This would put ${early.name} before the start of ${blockText(kept.common)}.`);
  for (const member of moved.members) {
    member.area = kept;
    member.offset += distance;
    kept.members.push(member);
  }
}

export function equate(group: readonly Expression[], table: SymbolTable): void {
  let first: [FortranSymbol, number] | undefined;
  for (const reference of group) {
    if (reference.kind !== 'name' && reference.kind !== 'apply') continue;
    const { name } = reference;
    const symbol = table.inRole(name, 'variable');
    if (symbol.isDummy)
      throw table.fault(name, `${name.text} is a dummy argument, so it cannot be in an EQUIVALENCE.`);
    if (table.doubtful.has(name.text)) return;
    const place: [FortranSymbol, number] = [symbol, elementIndex(symbol, reference) * symbol.type.length];
    if (first && (first[0].type === BYTE) !== (symbol.type === BYTE))
      table.reporter.warning(
        name.range,
        'A LOGICAL*1 takes a whole word here, so it does not overlay one character of another type.',
        'doubtfulFortran',
      );
    if (first) join(first, place, reference);
    first ??= place;
  }
}

export function layOutCommons(commons: ReadonlyMap<string, readonly FortranSymbol[]>): void {
  for (const [common, members] of commons) {
    const area: Area = { common, members: [...members], length: 0, initial: new Map() };
    for (const member of members) {
      [member.area, member.offset] = [area, area.length];
      area.length += wordCount(member);
    }
  }
}

/** Call once every variable is known. The results of a function's entries share their words. */
export function finishAreas({ symbols, reporter }: SymbolTable): Area[] {
  const variables = [...symbols.values()].filter(({ role, isDummy }) => role === 'variable' && !isDummy);
  const [result, ...otherResults] = variables.filter(({ isEntry }) => isEntry);
  for (const other of otherResults)
    if (result && !other.area) (other.area = areaOf(result)).members.push(other);
  const areas = [...new Set(variables.map(areaOf))];
  for (const area of areas) {
    const start = area.members.reduce((least, { offset }) => Math.min(least, offset), Infinity);
    for (const member of area.members) member.offset -= start;
    area.length = area.members.reduce((most, member) => Math.max(most, member.offset + wordCount(member)), 0);
    if (area.length <= MEMORY_WORDS) continue;
    const largest = area.members.reduce((one, other) => (wordCount(other) > wordCount(one) ? other : one));
    const own = `${largest.name} takes ${wordCount(largest)} words (${elementCount(largest)} of ${largest.type.name})`;
    const whole =
      area.length > wordCount(largest)
        ? `, and ${area.common === undefined ? 'its EQUIVALENCE' : blockText(area.common)} ${area.length}`
        : '';
    reporter.error(largest.range, `${own}${whole}, but the machine has only ${MEMORY_WORDS}.`);
  }
  return areas;
}
