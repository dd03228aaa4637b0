// Writes WebAssembly modules in the binary format of version 1. Code is put together from functions that are named
// after the instructions, so that it reads like the folded text format: `i32.add(total, 1)`.

/** A number is an i32 constant, and a bigint an i64 one. A list is run in order. */
export type Code = number | bigint | readonly Code[] | ((out: Writer) => void);
export type Label = string | number;

export enum Type {
  I32 = 0x7f,
  I64 = 0x7e,
  F64 = 0x7c,
}

/** Every parameter is an i32. */
export interface Signature {
  readonly parameters: number;
  readonly result: Type;
}

export interface Definition extends Signature {
  /** It is exported under this name. */
  readonly name: string;
  /** They are numbered after the parameters. */
  readonly locals: readonly Type[];
  readonly body: Code;
}

class Writer {
  readonly bytes: number[] = [];
  /** Of the blocks that are open, innermost last. */
  readonly labels: Label[] = [];

  /** The module's signatures and imported functions, which are listed as its code first uses them. */
  constructor(
    readonly signatures: Signature[] = [],
    readonly imports: (readonly [name: string, signature: number])[] = [],
  ) {}

  put(code: Code): this {
    if (typeof code === 'function') code(this);
    else if (typeof code === 'number') this.byte(0x41).signed(code | 0);
    else if (typeof code === 'bigint') this.byte(0x42).wide(BigInt.asIntN(64, code));
    else for (const each of code) this.put(each);
    return this;
  }

  byte(value: number): this {
    this.bytes.push(value);
    return this;
  }

  // The three kinds of LEB128 number.
  unsigned(value: number): this {
    return value < 0x80 ? this.byte(value) : this.byte((value & 0x7f) | 0x80).unsigned(value >>> 7);
  }

  signed(value: number): this {
    const isLast = value >= -0x40 && value < 0x40;
    return isLast ? this.byte(value & 0x7f) : this.byte((value & 0x7f) | 0x80).signed(value >> 7);
  }

  wide(value: bigint): this {
    const isShort = value === BigInt.asIntN(32, value);
    return isShort ? this.signed(Number(value)) : this.byte(Number(value & 0x7fn) | 0x80).wide(value >> 7n);
  }

  vector<Item>(items: readonly Item[], write: (item: Item, index: number) => void): this {
    this.unsigned(items.length);
    items.forEach(write);
    return this;
  }

  name(text: string): this {
    return this.vector(text.split(''), (letter) => this.byte(letter.charCodeAt(0)));
  }

  /** Writes something after its length in bytes. */
  sized({ bytes }: Writer): this {
    return this.vector(bytes, (value) => this.bytes.push(value));
  }

  label(label: Label): this {
    return this.unsigned(this.labels.length - 1 - this.labels.lastIndexOf(label));
  }

  numberOf(signature: Signature): number {
    const { signatures } = this;
    const known = signatures.findIndex(
      ({ parameters, result }) => parameters === signature.parameters && result === signature.result,
    );
    return known < 0 ? signatures.push(signature) - 1 : known;
  }
}

const unary =
  (opcode: number) =>
  (operand: Code): Code =>
  (out) =>
    out.put(operand).byte(opcode);
const binary =
  (opcode: number) =>
  (first: Code, second: Code): Code =>
  (out) =>
    out.put(first).put(second).byte(opcode);

/** An access is to the byte at `offset + address`. It promises no alignment. */
const load =
  (opcode: number) =>
  (offset: number, address: Code = 0): Code =>
  (out) =>
    out.put(address).byte(opcode).byte(0).unsigned(offset);
const store =
  (opcode: number) =>
  (offset: number, address: Code, value: Code): Code =>
  (out) =>
    out.put(address).put(value).byte(opcode).byte(0).unsigned(offset);

export const i32 = {
  ...{ load: load(0x28), load8U: load(0x2d), load16U: load(0x2f) },
  ...{ store: store(0x36), store8: store(0x3a), store16: store(0x3b) },
  ...{ eqz: unary(0x45), eq: binary(0x46), ne: binary(0x47) },
  ...{ ltS: binary(0x48), ltU: binary(0x49), leS: binary(0x4c), geU: binary(0x4f) },
  ...{ add: binary(0x6a), sub: binary(0x6b), mul: binary(0x6c), divS: binary(0x6d), remS: binary(0x6f) },
  ...{ and: binary(0x71), or: binary(0x72), xor: binary(0x73) },
  ...{ shl: binary(0x74), shrS: binary(0x75), shrU: binary(0x76) },
  ...{ wrap: unary(0xa7), extend16S: unary(0xc1) },
};

export const i64 = {
  ...{ load: load(0x29), eqz: unary(0x50), eq: binary(0x51), ne: binary(0x52) },
  ...{ geU: binary(0x5a), ctz: unary(0x7a), add: binary(0x7c), sub: binary(0x7d) },
  ...{ and: binary(0x83), or: binary(0x84), xor: binary(0x85) },
  ...{ shl: binary(0x86), shrS: binary(0x87), shrU: binary(0x88) },
  ...{ extendU: unary(0xad), reinterpret: unary(0xbd) },
};

export const f64 = {
  ...{ eq: binary(0x61), add: binary(0xa0), sub: binary(0xa1), mul: binary(0xa2), div: binary(0xa3) },
  ...{ neg: unary(0x9a), convertI64S: unary(0xb9), reinterpret: unary(0xbf) },
};

/** As code, it gives its value. */
export type Local = ((out: Writer) => void) & { readonly set: (value: Code) => Code };

export function local(index: number): Local {
  const set =
    (value: Code): Code =>
    (out) =>
      out.put(value).byte(0x21).unsigned(index);
  return Object.assign((out: Writer) => out.byte(0x20).unsigned(index), { set });
}

const open =
  (opcode: number, label: Label): Code =>
  (out) =>
    out.byte(opcode).byte(0x40).labels.push(label);
const END: Code = (out) => out.byte(0x0b).labels.pop();

export const block = (label: Label, body: Code): Code => [open(0x02, label), body, END];
export const loop = (label: Label, body: Code): Code => [open(0x03, label), body, END];
export const when = (condition: Code, body: Code): Code => [condition, open(0x04, ''), body, END];
export const returns = unary(0x0f);

/** Goes to the end of a block, or to the start of a loop. */
export const br =
  (label: Label): Code =>
  (out) =>
    out.byte(0x0c).label(label);

/** Runs the cases from the one that is chosen. A case goes on to any later one by `br` with that one's number. */
export function cases(chosen: Code, all: readonly Code[]): Code {
  const table: Code = (out) =>
    out
      .byte(0x0e)
      .vector(all, (_, number) => out.label(number))
      .label(0);
  const opened = all.map((_, number) => open(0x02, number)).reverse();
  return [opened, chosen, table, all.map((code) => [END, code])];
}

/** Calls the function that the module imports under a name. */
export const call =
  (name: string, result: Type, ...operands: Code[]): Code =>
  (out) => {
    out.put(operands);
    const known = out.imports.findIndex(([each]) => each === name);
    const signature = out.numberOf({ parameters: operands.length, result });
    out.byte(0x10).unsigned(known < 0 ? out.imports.push([name, signature]) - 1 : known);
  };

/** Calls the function at a place in the table. */
export const callIndirect =
  (place: Code, result: Type, ...operands: Code[]): Code =>
  (out) =>
    out
      .put([operands, place])
      .byte(0x11)
      .unsigned(out.numberOf({ parameters: operands.length, result }))
      .byte(0);

enum Section {
  Types = 1,
  Imports = 2,
  Functions = 3,
  Exports = 7,
  Code = 10,
}

/** The module imports from `host` its `memory`, the functions that it calls, and if asked a `table`. */
export function moduleOf(definitions: readonly Definition[], hasTable = false): Uint8Array {
  const module = new Writer();
  const { signatures, imports } = module;
  const types = definitions.map((definition) => module.numberOf(definition));
  const bodies = definitions.map(({ locals, body }) => {
    const out = new Writer(signatures, imports);
    return out
      .vector(locals, (type) => out.byte(1).byte(type))
      .put(body)
      .byte(0x0b);
  });
  const section = <Item>(
    id: Section,
    items: readonly Item[],
    write: (out: Writer, item: Item, index: number) => void,
  ) => {
    const out = new Writer();
    out.vector(items, (item, index) => {
      write(out, item, index);
    });
    module.byte(id).sized(out);
  };
  // Each is a name, a kind of import, and what describes that kind. Neither memory nor table has a least size.
  const wanted: (readonly [string, ...number[]])[] = [
    ...imports.map(([name, signature]) => [name, 0, signature] as const),
    ['memory', 2, 0, 0],
    ...(hasTable ? [['table', 1, 0x70, 0, 0] as const] : []),
  ];

  module.bytes.push(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
  section(Section.Types, signatures, (out, { parameters, result }) =>
    out
      .byte(0x60)
      .vector(Array<Type>(parameters).fill(Type.I32), (type) => out.byte(type))
      .byte(1)
      .byte(result),
  );
  section(Section.Imports, wanted, (out, [name, ...description]) =>
    out
      .name('host')
      .name(name)
      .bytes.push(...description),
  );
  section(Section.Functions, types, (out, type) => out.unsigned(type));
  section(Section.Exports, definitions, (out, { name }, index) =>
    out
      .name(name)
      .byte(0)
      .unsigned(imports.length + index),
  );
  section(Section.Code, bodies, (out, body) => out.sized(body));
  return Uint8Array.from(module.bytes);
}
