// The fields and operands of an operation, and where each goes in the assembled words.

export type SlotKind =
  | 'register'
  | 'index'
  | 'bit'
  | 'level'
  | 'unit'
  | 'number'
  | 'address'
  | 'branch'
  | 'hop'
  | 'value'
  | 'float'
  | 'name'
  | 'text'
  /** On a MACRO line. */
  | 'parameter'
  /** In a macro call. */
  | 'argument';

export interface Slot {
  /** How the syntax writes it. */
  readonly letter: string;
  readonly kind: SlotKind;
  /** A noun for messages: "shift count". */
  readonly name: string;
  /** The values it takes, in words. */
  readonly takes: string;
  /** Width in bits; a slot of 16 has a word to itself. */
  readonly bits: number;
  /** Distance from the right end of the first word. */
  readonly shift: number;
  readonly optional: boolean;
}

/** The written shape of an instruction or directive: `MNEMONIC,fields operands`. */
export interface Signature {
  readonly mnemonic: string;
  readonly name: string;
  readonly syntax: string;
  readonly fields: readonly Slot[];
  readonly operands: readonly Slot[];
  /** The last operand may repeat. */
  readonly repeats?: boolean;
}

export const INDIRECT_BIT = 0x0008;

export function slot(letter: string, kind: SlotKind, name: string, takes: string, bits = 16): Slot {
  return { letter, kind, name, takes, bits, shift: 0, optional: false };
}

export function optional(required: Slot): Slot {
  return { ...required, optional: true };
}

export const TAKES_WORD = '-32768 to 65535';
export const TAKES_ADDRESS = 'a label or an address';

const SLOTS = [
  slot('a', 'register', 'register', 'R0 to R15', 4),
  slot('b', 'register', 'second register', 'R0 to R15', 4),
  slot('r', 'register', 'address register', 'R0 to R15', 4),
  slot('n', 'bit', 'bit number', '0 (the sign) to 15', 4),
  slot('d', 'number', 'displacement from R1', '0 to 15', 4),
  slot('s', 'number', 'shift count', '0 to 15', 4),
  slot('u', 'unit', 'device within the group', '0 to 15', 4),
  slot('l', 'level', 'interrupt level', '0 to 31', 5),
  slot('p', 'number', 'protect boundary', '0 to 31, in units of 2048 words', 5),
  slot('e', 'number', 'service number', '0 to 255', 8),
  slot('T', 'hop', 'target', '0 to 15 words ahead of the HOP', 4),
  optional(slot('x', 'index', 'index register', 'R1 to R7', 3)),
  slot('A', 'address', 'address', TAKES_ADDRESS),
  slot('V', 'value', 'value', TAKES_WORD),
  slot('B', 'branch', 'branch address', TAKES_ADDRESS),
  slot('C', 'branch', 'branch address if less', TAKES_ADDRESS),
];

const BY_LETTER = new Map(SLOTS.map((each) => [each.letter, each]));
const LEADING = new Map(
  SLOTS.filter(({ letter }) => 'an'.includes(letter)).map((each) => [each.letter, { ...each, shift: 4 }]),
);

/** Turns a list such as `a,n` into slots. A leading `a` or `n` sits in bits 8-11. */
export function slotsOf(letters: string): Slot[] {
  const list = letters === '' ? [] : letters.split(',');
  return list.map((letter, position) => {
    const found = (position === 0 ? LEADING.get(letter) : undefined) ?? BY_LETTER.get(letter);
    if (!found) throw new Error(`No slot has the letter ${letter}`);
    return letter === 'B' && list.includes('C') ? { ...found, name: 'branch address if equal' } : found;
  });
}

export function slotMask({ bits, shift }: Slot): number {
  return bits === 16 ? 0 : ((1 << bits) - 1) << shift;
}

export function slotValue(of: Slot, firstWord: number): number {
  return (firstWord & slotMask(of)) >> of.shift;
}
