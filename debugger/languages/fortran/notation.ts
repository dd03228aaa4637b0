// Values as FORTRAN writes its constants. No type says that a variable holds Hollerith text, so a value whose words
// are all printable characters is shown both ways.
import { integerOf, type ValueType } from '../../../core/debug-info/variables';
import { isInteger, numberOf, type Representation, WORDS } from '../../../core/fortran/numbers';
import { blockLabel } from '../../../core/fortran/lower/storage';
import { UserError } from '../../../host/user-error';
import { floatReading } from '../../scopes/words';
import { charactersOf } from '../assembly/data-text';
import { genericNotation } from '../generic-notation';
import type { Notation } from '../typed-variables';
import type { VariableAccess } from '../variable-access';
import { Evaluator } from './evaluate';
import { checkIn, parseExpression } from './expressions';
import { fortranTypeOf } from './types';

/** What stands for an array has no more than these. */
const [MOST_ELEMENTS, MOST_CHARACTERS] = [6, 80];

function floatText(words: readonly number[], type: Representation): string {
  const isDouble = type === 'double';
  const reading = floatReading(isDouble ? 3 : 2, numberOf(words, type));
  const isPlain =
    Number(reading) === 0 || (Math.abs(Number(reading)) >= 1e-3 && Math.abs(Number(reading)) < 1e7);
  const [digits = '', exponent] = (isPlain ? reading : Number(reading).toExponential()).split('e');
  const suffix = isDouble ? `D${Number(exponent ?? 0)}` : exponent && `E${Number(exponent)}`;
  return `${digits.includes('.') ? digits : `${digits}.0`}${suffix ?? ''}`;
}

/** The value as a number or a truth value. */
export function constantText(words: readonly number[], type: ValueType): string {
  const representation = fortranTypeOf(type)?.representation;
  if (!representation) return genericNotation.valueText(words, type);
  const isTruth = type.encoding === 'logical' || (type.encoding === 'byte' && integerOf(words) === -1);
  if (isTruth) return words.some(Boolean) ? '.TRUE.' : '.FALSE.';
  if (isInteger(representation)) return `${integerOf(words)}`;
  if (representation !== 'complex') return floatText(words, representation);
  return `(${floatText(words, 'real')}, ${floatText(words.slice(2), 'real')})`;
}

function charactersIn(words: readonly number[], type: ValueType): string | undefined {
  const { encoding } = type;
  const text = encoding === 'byte' ? String.fromCharCode(...words) : charactersOf(words);
  // Floats from 1/512 to 8 begin with these three, and other marks are rare in text.
  const pattern =
    encoding === 'real' || encoding === 'complex' ? /^(?![>?@])[\w .,:;'"()*+\-/=$]+$/ : /^[ -~]+$/;
  return encoding !== 'text' && pattern.test(text) ? text : undefined;
}

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function valueText(words: readonly number[], type: ValueType): string {
  const text = charactersIn(words, type);
  return constantText(words, type) + (text === undefined ? '' : ` ${quoted(text)}`);
}

const typeName = (type: ValueType): string => fortranTypeOf(type)?.name ?? type.encoding;

/** `REAL(2,3) /1.0, 2.0, …/`, or the array's text if it begins with some. */
function arrayText(array: VariableAccess): string {
  const { variable, ranges, count } = array;
  const { type } = variable;
  const heading = `${typeName(type).replace(/\*2$/, '')}(${ranges.map((range) => range.count).join(',')})`;
  let text = '';
  let index = 0;
  for (; index < count && text.length < MOST_CHARACTERS; index++) {
    const more = charactersIn(array.words(index) ?? [], type);
    if (more === undefined) break;
    text += more;
  }
  if (index > 1 || index === count) return `${heading} ${quoted(text)}${index < count ? '…' : ''}`;
  const values = Array.from({ length: Math.min(count, MOST_ELEMENTS) }, (_, at) => {
    const words = array.words(at);
    return words && !array.isUnset(at) ? constantText(words, type) : '?';
  });
  return `${heading} /${[...values, ...(count > MOST_ELEMENTS ? ['…'] : [])].join(', ')}/`;
}

export const fortranNotation: Notation = {
  valueText,
  arrayText,
  typeName,
  commonScope: (block) => (block === blockLabel('') ? 'Blank COMMON' : `COMMON /${block}/`),
  edited(given, element, debuggee) {
    const { name, words } = element;
    const type = fortranTypeOf(element.type);
    if (!type) return genericNotation.edited(given, element, debuggee);
    // The editor offers both readings for editing: whichever was changed counts.
    const [, number, text] = /^([^']*[^'\s])\s+('.*')$/.exec(given) ?? [];
    const hasBoth =
      number !== undefined && text !== undefined && charactersIn(words, element.type) !== undefined;
    const written = !hasBoth ? given : number === constantText(words, element.type) ? text : number;
    const evaluator = new Evaluator(debuggee);
    const value = checkIn(debuggee, (checker) => checker.assigned(parseExpression(written), type));
    const changed = evaluator.words(value);
    const source = value.kind === 'convert' ? value.operand : value;
    const from = source.type.representation;
    if (
      isInteger(from) &&
      isInteger(type.representation) &&
      integerOf(evaluator.words(source)) !== integerOf(changed)
    )
      throw new UserError(`${name} is ${type.name}, and cannot hold ${written}.`);
    return changed.slice(0, WORDS[type.representation]);
  },
};
