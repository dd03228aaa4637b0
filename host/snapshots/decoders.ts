// The parts from which the shape of a saved machine is put together. Each reads one value, and refuses it at the
// first thing that does not fit. None takes an unlimited number of members, which bounds the cost of any file.
import { BINARY_KINDS, type BinaryTag } from './encoding';
import type { JsonReader } from './json-reader';

export interface Decoder<Value = unknown> {
  (reader: JsonReader): Value;
  /** As a field, it may be left out. */
  readonly isOptional?: boolean;
}

function within<Value>(reader: JsonReader, step: string | number, decode: Decoder<Value>): Value {
  reader.path.push(step);
  const value = decode(reader);
  reader.path.pop();
  return value;
}

export const passing =
  <Value>(decode: Decoder<Value>, test: (value: Value) => boolean): Decoder<Value> =>
  (reader) => {
    const value = decode(reader);
    return test(value) ? value : reader.refuse();
  };

export const optional = <Value>(decode: Decoder<Value>): Decoder<Value | undefined> =>
  Object.assign((reader: JsonReader) => (reader.accept('null') ? undefined : decode(reader)), {
    isOptional: true,
  });

export const ABSENT = optional((reader) => reader.refuse());
export const BOOLEAN: Decoder<boolean> = (reader) =>
  reader.accept('true') || (reader.accept('false') ? false : reader.refuse());
export const NUMBER: Decoder<number> = (reader) => reader.number();

export const below =
  (limit: number): Decoder<number> =>
  (reader) => {
    const value = reader.wholeNumber();
    return value < limit ? value : reader.refuse();
  };

/** A value that JSON lacks, of one of these kinds. */
export const binary =
  <Tag extends BinaryTag>(...tags: Tag[]) =>
  (reader: JsonReader) => {
    reader.expect('{');
    const tag = tags[reader.choice(tags)] ?? reader.refuse();
    reader.expect(':');
    const { buffer, byteOffset, length } = Buffer.from(reader.string(Infinity), 'base64');
    reader.expect('}');
    // Not the Buffer itself, whose `slice` makes no copy.
    const bytes = new Uint8Array(buffer, byteOffset, length);
    return BINARY_KINDS[tag](bytes) as ReturnType<(typeof BINARY_KINDS)[Tag]>;
  };

export const WORD = below(0x10000);
export const COUNT = below(2 ** 53);

const NEVER = binary('$never');
/** A number within the range where integers are exact, or a time that never comes. */
export const QUANTITY = passing(
  (reader) => (reader.isAt('{') ? NEVER(reader) : reader.number()),
  (value) => value === Infinity || Math.abs(value) < 2 ** 53,
);

export const oneOf =
  (...choices: string[]): Decoder<string> =>
  (reader) =>
    choices[reader.choice(choices)] ?? reader.refuse();

export const listOf =
  <Item>(decode: Decoder<Item>, most: number): Decoder<Item[]> =>
  (reader) =>
    readList(reader, (index) => (index < most ? decode : undefined));

/** A list with just one item for each decoder. */
export const tuple = (decoders: readonly Decoder[]): Decoder<unknown[]> =>
  passing(
    (reader) => readList(reader, (index) => decoders[index]),
    ({ length }) => length === decoders.length,
  );

function readList<Item>(reader: JsonReader, decoderAt: (index: number) => Decoder<Item> | undefined): Item[] {
  const items: Item[] = [];
  reader.expect('[');
  while (reader.hasMember(items.length === 0, ']'))
    items.push(within(reader, items.length, decoderAt(items.length) ?? reader.refuse()));
  return items;
}

type Fields = Readonly<Record<string, Decoder>>;

/**
 * Reads an object with at `most` so many of these fields, in any order, and no others. It gives their values in
 * the order of `fields`, since building an object key by key is too slow for a long list.
 */
export function fieldValues(fields: Fields, most = Object.keys(fields).length): Decoder<unknown[]> {
  const keys = Object.keys(fields);
  const decoders = Object.values(fields);
  const required = decoders.flatMap(({ isOptional }, index) => (isOptional ? [] : index));
  return (reader) => {
    const values = new Array<unknown>(keys.length);
    reader.expect('{');
    for (let count = 0; reader.hasMember(count === 0, '}'); count++) {
      const index = reader.choice(keys);
      const key = keys[index] ?? reader.refuse(reader.string());
      if (values[index] !== undefined || count === most) reader.refuse(key);
      reader.expect(':');
      values[index] = within(reader, key, decoders[index] ?? ABSENT);
    }
    for (const index of required) if (values[index] === undefined) reader.refuse(keys[index]);
    return values;
  };
}

export function record(fields: Fields): Decoder<Record<string, unknown>> {
  const keys = Object.keys(fields);
  const decode = fieldValues(fields);
  return (reader) => {
    const values = decode(reader);
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  };
}

/** An object in which each of these keys may have such a value. */
export function someOf(keys: readonly string[], decode: Decoder): Decoder<object> {
  const all = record(Object.fromEntries(keys.map((key) => [key, optional(decode)])));
  return (reader) =>
    Object.fromEntries(Object.entries(all(reader)).filter(([, value]) => value !== undefined));
}
