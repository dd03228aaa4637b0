// A routine's data as assembly: its variables, common blocks, constants, text and lists of arguments.
import { floatWords } from '../../assembler/float-constant';
import { hex, signed } from '../../isa/numbers';
import { type Area, type FortranSymbol, wordCount } from '../check/symbols';
import { constantText, placeText } from '../ir/print';
import { blockLabel, type Datum, variableLabel } from '../lower/storage';
import { type Representation, textWords, WORDS } from '../numbers';
import { quoted, type Writer } from './writer';

const WORDS_OF_TEXT_A_LINE = 22;
/** Fewer equal words than this read better in a list. */
const SHORTEST_FILL = 8;

/** A directive and one of its operands. */
type Element = readonly [directive: string, operand: string];

function textElements(words: readonly number[]): Element[] {
  const elements: Element[] = [];
  let run = '';
  const endRun = () => {
    if (run !== '') elements.push(['DFC', quoted(run)]);
    run = '';
  };
  for (const word of words) {
    const pair = String.fromCharCode(word >> 8, word & 0xff);
    // The assembler warns of a backslash, which means more in other languages.
    const isPlain = /^[ -[\]-~]{2}$/.test(pair);
    if (!isPlain || run.length >= 2 * WORDS_OF_TEXT_A_LINE) endRun();
    if (isPlain) run += pair;
    else elements.push(['DFC', hex(word)]);
  }
  endRun();
  return elements;
}

function valueElements(words: readonly number[], type: Representation): Element[] {
  if (type === 'word') return words.map((word) => ['DFC', `${signed(word)}`]);
  if (type === 'complex')
    return [...valueElements(words.slice(0, 2), 'real'), ...valueElements(words.slice(2), 'real')];
  const text = type === 'long' || words.length !== WORDS[type] ? '' : constantText(words, type);
  const assembled =
    text === ''
      ? undefined
      : floatWords(type === 'real' ? 2 : 3, text.replace(/^-/, ''), text.startsWith('-') ? -1 : 1);
  return assembled?.join() === words.join()
    ? [[type === 'real' ? 'DFF' : 'DFD', text]]
    : words.map((word) => ['DFC', hex(word)]);
}

function writeElements(elements: readonly Element[], writer: Writer): void {
  for (let at = 0; at < elements.length;) {
    const directive = elements[at]?.[0] ?? '';
    const from = at;
    while (elements[at]?.[0] === directive) at++;
    writer.list(
      directive,
      elements.slice(from, at).map(([, operand]) => operand),
    );
  }
}

/** The words of an area from one offset up to another, which belong to one variable. */
function writeWords(
  initial: Area['initial'],
  onlyReserves: boolean,
  from: number,
  to: number,
  type: Representation,
  writer: Writer,
): void {
  let elements: Element[] = [];
  for (let at = from; at < to;) {
    const { word, isText } = initial.get(at) ?? {};
    let end = initial.size === 0 ? to : at + 1;
    while (end < to && initial.get(end)?.word === word) end++;
    if (word === undefined || (end - at >= SHORTEST_FILL && (at - from) % WORDS[type] === 0)) {
      writeElements(elements, writer);
      elements = [];
      writer.operation(
        'RES',
        word === undefined && onlyReserves ? `${end - at}` : `${end - at},${signed(word ?? 0)}`,
      );
    } else {
      const most = isText ? WORDS_OF_TEXT_A_LINE : WORDS[type];
      for (end = at + 1; end < Math.min(to, at + most) && initial.get(end)?.isText === isText;) end++;
      const words = Array.from({ length: end - at }, (_, offset) => initial.get(at + offset)?.word ?? 0);
      elements.push(...(isText ? textElements(words) : valueElements(words, type)));
    }
    at = end;
  }
  writeElements(elements, writer);
}

/** In a routine that `isChecked`, the debugger knows a word that has no first value by its lack of a fill. */
export function writeArea(area: Area, isChecked: boolean, writer: Writer): void {
  const { common, length, initial } = area;
  // Each module that shares a common block reserves it, so none may fill it.
  const onlyReserves = isChecked || common !== undefined;
  const members = area.members.toSorted(
    (one, other) =>
      one.offset - other.offset || Number(other.isInCommon ?? false) - Number(one.isInCommon ?? false),
  );
  const overlays: [member: FortranSymbol, under: FortranSymbol][] = [];
  const owners: FortranSymbol[] = [];
  for (const member of members) {
    const last = owners.at(-1);
    if (last && member.offset < last.offset + wordCount(last)) overlays.push([member, last]);
    else owners.push(member);
  }
  if (common !== undefined) writer.operation('COMMON', blockLabel(common));
  for (const [at, { name, offset, type, range }] of owners.entries()) {
    writer.origin = range;
    writer.mark(variableLabel(name));
    writeWords(initial, onlyReserves, offset, owners[at + 1]?.offset ?? length, type.representation, writer);
  }
  if (common !== undefined) writer.operation('ENDC');
  for (const [member, under] of overlays)
    writer.equate(
      variableLabel(member.name),
      placeText({ label: variableLabel(under.name), offset: member.offset - under.offset }),
    );
}

export function writeDatum(label: string, datum: Datum, writer: Writer): void {
  if (datum.kind === 'arguments') writer.operation('DFC', `${datum.addresses.length}`);
  writer.mark(label);
  switch (datum.kind) {
    case 'cell':
      writer.operation('RES', `${datum.length},0`);
      break;
    case 'constant':
      writeElements(valueElements(datum.words, datum.type), writer);
      break;
    case 'text':
      writeElements(
        textElements(textWords(`${datum.text}${datum.text.length % 2 === 0 ? '\0\0' : '\0'}`)),
        writer,
      );
      break;
    case 'format':
      writeElements(textElements(textWords(datum.text)), writer);
      break;
    case 'arguments':
      writer.list(
        'DFC',
        datum.addresses.map((place) => (place ? placeText(place) : '0')),
      );
  }
}
