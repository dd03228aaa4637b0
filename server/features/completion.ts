import { type CompletionItem, CompletionItemKind, InsertTextFormat } from 'vscode-languageserver';
import { directiveFor, instructionFor, signatureNamed, SIGNATURES } from '../../core/assembler/operations';
import type { Program, ProgramSymbol } from '../../core/assembler/program';
import { DEVICE_ASSIGNMENTS, deviceAddressOf, LEVEL_COUNT, levelName } from '../../core/isa/assignments';
import { fitsWord, hex, shortNumber } from '../../core/isa/numbers';
import type { Signature, Slot } from '../../core/isa/slots';
import { type Feature, rangeOf } from '../feature';
import { operationMarkdown } from '../markdown';
import { placeAt } from '../place';
import type { Cursor } from '../workspace';

/** A longer list is cut, and asked for again as the user types. */
const MOST_SYMBOLS = 500;

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  a: 'Ra',
  b: 'Rb',
  r: 'Rr',
  n: 'bit',
  d: 'displacement',
  s: 'places',
  u: 'device',
  l: 'level',
  p: 'boundary',
  e: 'service',
  A: 'address',
  V: 'value',
  B: 'target',
  C: 'less',
  T: 'target',
};

function snippetOf({ mnemonic, fields, operands }: Signature): string {
  let stop = 0;
  const isCompare = operands.some((slot) => slot.letter === 'C');
  const placeholder = ({ letter }: Slot) =>
    `\${${++stop}:${isCompare && letter === 'B' ? 'equal' : (PLACEHOLDERS[letter] ?? letter)}}`;
  const head = [mnemonic, ...fields.map(placeholder)].join(',');
  const tail = operands.filter((slot) => !slot.optional).map(placeholder);
  return tail.length > 0 ? `${head.padEnd(fields.length === 0 ? 7 : 0)} ${tail.join(',')}` : head;
}

function operationItems(withPlaceholders: boolean): CompletionItem[] {
  return SIGNATURES.map((signature) => ({
    label: signature.mnemonic,
    labelDetails: { description: signature.name },
    kind: directiveFor(signature) ? CompletionItemKind.Keyword : CompletionItemKind.Function,
    detail: signature.syntax,
    insertText: withPlaceholders ? snippetOf(signature) : signature.mnemonic,
    insertTextFormat: withPlaceholders ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    data: signature.mnemonic,
  }));
}

const sortKey = (rank: number, position: number): string => `${rank}${`${position}`.padStart(2, '0')}`;

function registerItems(first: number, last: number): CompletionItem[] {
  const roles = ['the switches', 'base of short displaced addresses'];
  return Array.from({ length: last - first + 1 }, (_, n) => ({
    label: `R${first + n}`,
    labelDetails: { description: roles[first + n] },
    kind: CompletionItemKind.Variable,
    // R0 drops results, so it should not be the first offer.
    sortText: sortKey(0, first + n === 0 ? 16 : first + n),
  }));
}

/** Found by its name, and inserted as its number. */
function namedNumber(name: string, value: number): CompletionItem {
  return {
    label: name,
    labelDetails: { description: shortNumber(value) },
    kind: CompletionItemKind.EnumMember,
    insertText: shortNumber(value),
    sortText: sortKey(1, value),
  };
}

function fixedItems(slot: Slot, signature: Signature): CompletionItem[] {
  switch (slot.kind) {
    case 'register':
      return registerItems(0, 15);
    case 'index':
      return registerItems(1, 7);
    case 'level':
      return Array.from({ length: LEVEL_COUNT }, (_, level) => namedNumber(levelName(level), level));
    case 'unit': {
      const group = deviceAddressOf(instructionFor(signature)?.code ?? 0);
      const devices = DEVICE_ASSIGNMENTS.filter(({ address }) => (address & 0x30) === group);
      return devices.map(({ name, address }) => namedNumber(name, address & 15));
    }
    default:
      return signature.mnemonic === 'EQU' ? registerItems(0, 15) : [];
  }
}

function suits({ kind, value = 0 }: ProgramSymbol, slot: Slot): boolean {
  if (slot.kind === 'name') return false;
  if (slot.bits === 16 || slot.kind === 'hop') return kind !== 'register';
  const takesRegister = slot.kind === 'register' || slot.kind === 'index';
  return (
    (kind === 'constant' || (kind === 'register' && takesRegister)) && value >= 0 && value < 1 << slot.bits
  );
}

function symbolItems(program: Program, slots: Slot[], typed: string): CompletionItem[] {
  const wantsCode = slots.some((slot) => slot.kind === 'branch' || slot.kind === 'hop');
  const items: CompletionItem[] = [];
  for (const [key, symbol] of program.symbols) {
    if (!key.includes(typed) || !slots.some((slot) => suits(symbol, slot))) continue;
    if (items.length === MOST_SYMBOLS && !key.startsWith(typed)) continue;
    const { name, kind, value = NaN } = symbol;
    const isCode = kind === 'label' && program.originOf(value)?.instruction !== undefined;
    const reading = kind === 'register' ? `R${value}` : fitsWord(value) ? hex(value & 0xffff) : undefined;
    items.push({
      label: name,
      labelDetails: { description: reading },
      kind: isCode
        ? CompletionItemKind.Function
        : kind === 'constant'
          ? CompletionItemKind.Constant
          : CompletionItemKind.Variable,
      sortText: `${isCode === wantsCode ? 2 : 3}${key}`,
    });
    if (items.length === 2 * MOST_SYMBOLS) break;
  }
  return items;
}

function itemsAt({ program, line, column }: Cursor, typed: string, snippets: boolean): CompletionItem[] {
  const { text } = line.statement;
  const place = placeAt(text, column);
  if (/^[\d#@]/.test(typed)) return [];
  if (place.kind === 'argument') {
    if (place.inText) return [];
    const key = typed.toUpperCase();
    // Left to its loose matching, the editor would put "Console" above "clock" for "clo".
    const fixed = place.slots
      .flatMap((slot) => fixedItems(slot, place.signature))
      .filter(({ label }) => label.toUpperCase().includes(key));
    return [...fixed, ...symbolItems(program, place.slots, key)];
  }
  // One letter in column 1 is most likely a short label, which Tab must not turn into a mnemonic.
  if (place.kind === 'nothing' || (place.kind === 'label' && typed.length === 1)) return [];
  return operationItems(snippets && /^\s*(;|$)/.test(text.slice(column)));
}

export const completion: Feature = ({ connection, workspace, client }) => {
  const snippets = client.textDocument?.completion?.completionItem?.snippetSupport === true;
  connection.onCompletion((params) => {
    const cursor = workspace.cursorAt(params);
    if (!cursor) return null;
    const { column } = cursor;
    const typed =
      /[#@]?[\w$]*$/.exec(cursor.line.statement.text.slice(Math.max(column - 80, 0), column))?.[0] ?? '';
    const range = rangeOf(params.position.line, { start: column - typed.length, end: column });
    const items = itemsAt(cursor, typed, snippets).map(({ insertText, ...item }) => ({
      ...item,
      textEdit: { range, newText: insertText ?? item.label },
    }));
    return { isIncomplete: true, items };
  });
  connection.onCompletionResolve((item) => {
    const signature = typeof item.data === 'string' ? signatureNamed(item.data) : undefined;
    return signature ? { ...item, documentation: operationMarkdown(signature) } : item;
  });
  return { completionProvider: { triggerCharacters: [','], resolveProvider: true } };
};
