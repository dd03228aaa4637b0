import path from 'node:path';
import {
  type CompletionItem,
  CompletionItemKind,
  CompletionRequest,
  CompletionResolveRequest,
} from 'vscode-languageserver';
import { instructionFor, signatureNamed } from '../../../core/assembler/operations';
import type { ProgramSymbol } from '../../../core/assembler/program';
import { isLocal } from '../../../core/assembler/scope';
import { DEVICE_ASSIGNMENTS, deviceAddressOf, LEVEL_COUNT, levelName } from '../../../core/isa/assignments';
import { fitsWord, hex, shortNumber } from '../../../core/isa/numbers';
import type { Signature, Slot } from '../../../core/isa/slots';
import { statusOf } from '../../../host/files';
import { distinctFiles, folderOf, pathFrom } from '../../../host/paths';
import { SOFTWARE_FOLDER } from '../../../host/software';
import { completionItemFor, documentationFor } from '../../client-forms';
import { rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { operationMarkdown } from '../../markdown';
import { localStretch } from '../names';
import { operationItems } from '../operation-items';
import { type Typing, typingAt } from '../place';
import { readingItems } from '../readings';
import { withShippedItems } from '../shipped-items';
import { entriesOf } from '../../source-tree';
import { roleOf, type SymbolRole } from '../symbols';

/** A longer list is cut, and asked for again as the user types. */
const MOST_SYMBOLS = 200;

const KINDS: Readonly<Record<SymbolRole, CompletionItemKind>> = {
  code: CompletionItemKind.Function,
  data: CompletionItemKind.Variable,
  variable: CompletionItemKind.Variable,
  register: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
};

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
      return signature.mnemonic === 'EQU' || slot.kind === 'argument' ? registerItems(0, 15) : [];
  }
}

function suits({ kind, value = 0 }: ProgramSymbol, slot: Slot): boolean {
  if (slot.kind === 'argument') return true;
  if (slot.bits === 16 || slot.kind === 'hop') return kind !== 'register';
  const takesRegister = slot.kind === 'register' || slot.kind === 'index';
  return kind !== 'label' && (kind !== 'register' || takesRegister) && value >= 0 && value < 1 << slot.bits;
}

/** After EXT, what other modules offer; elsewhere, the module's own symbols and those it has declared. */
function* symbolsInReach(
  { module, analysis: { program } }: Typing,
  mnemonic: string,
): Iterable<[string, ProgramSymbol]> {
  if (mnemonic !== 'EXT') yield* module.symbols;
  for (const other of program.modules.filter((each) => each !== module)) {
    for (const key of other.exports) {
      const symbol = other.symbols.get(key);
      const isOffered = mnemonic === 'EXT' && !(other.isShipped && key.includes('$'));
      if (symbol && (isOffered || module.imports.has(key))) yield [key, symbol];
    }
  }
}

function symbolItems(typing: Typing, slots: Slot[], mnemonic: string, typed: string): CompletionItem[] {
  const wantsCode = slots.some((slot) => slot.kind === 'branch' || slot.kind === 'hop');
  const items: CompletionItem[] = [];
  for (const [key, symbol] of symbolsInReach(typing, mnemonic)) {
    if (!key.includes(typed) || !slots.some((slot) => suits(symbol, slot))) continue;
    if (items.length >= MOST_SYMBOLS && !key.startsWith(typed)) continue;
    const { name, value = NaN } = symbol;
    const role = roleOf(symbol, typing.analysis.program);
    const description = role === 'register' ? `R${value}` : fitsWord(value) ? hex(value & 0xffff) : undefined;
    items.push({
      label: name,
      labelDetails: { description },
      kind: KINDS[role],
      sortText: `${(role === 'code') === wantsCode ? 2 : 3}${key}`,
    });
    if (items.length === 2 * MOST_SYMBOLS) break;
  }
  return items;
}

/** The parameters of the macro around the cursor, and the local labels near it. */
function nearbyItems({ file, line }: Typing, slots: Slot[]): CompletionItem[] {
  const macro = file.statements[file.blocks.macroAround.get(line) ?? -1];
  const takesAddress = slots.some((slot) => slot.bits === 16 || slot.kind === 'hop');
  const locals = takesAddress
    ? localStretch(file, line).flatMap(({ label }) => (label && isLocal(label.key) ? label : []))
    : [];
  return [
    ...(macro?.arguments ?? []).map(({ name }) => ({
      label: name?.text ?? '',
      kind: CompletionItemKind.TypeParameter,
    })),
    ...locals.map(({ text }) => ({ label: text, kind: CompletionItemKind.Function })),
  ].map((item) => ({ ...item, sortText: `0${item.label}` }));
}

/** The files and folders that could continue the path in an INCLUDE. */
function fileItems({ text, column, file, analysis }: Typing): CompletionItem[] {
  const folder = /["']([^"']*\/)?[^"'/]*$/.exec(text.slice(0, column))?.[1] ?? '';
  const { includePaths } = analysis.plan.project;
  const bases = [folderOf(file.path), path.dirname(file.path), ...includePaths, SOFTWARE_FOLDER];
  return distinctFiles(bases.map((base) => pathFrom(base, folder))).flatMap((searched) =>
    entriesOf(searched)
      .filter(({ name }) => !name.startsWith('.'))
      .map(({ name }) => ({
        label: name,
        kind: statusOf(path.join(searched, name))?.isDirectory()
          ? CompletionItemKind.Folder
          : CompletionItemKind.File,
      })),
  );
}

function itemsAt(typing: Typing, typed: string, snippets: boolean): CompletionItem[] {
  const { text, column, place } = typing;
  if (place.kind === 'argument') {
    const { slots, signature, inText } = place;
    const { mnemonic } = signature;
    if (inText) return mnemonic === 'INCLUDE' ? fileItems(typing) : [];
    if (/^[\d#@]/.test(typed) || ['PGM', 'COMMON', 'MACRO', 'INCLUDE', 'ERROR'].includes(mnemonic)) return [];
    const key = typed.toUpperCase();
    // Left to its loose matching, the editor would put "Console" above "clock" for "clo".
    const named = [...slots.flatMap((slot) => fixedItems(slot, signature)), ...nearbyItems(typing, slots)];
    const items = [
      ...named.filter(({ label }) => label.toUpperCase().includes(key)),
      ...readingItems(signature, text.slice(0, column - typed.length), snippets),
      ...symbolItems(typing, slots, mnemonic, key),
    ];
    return withShippedItems(items, typing, key);
  }
  // One letter in column 1 is most likely a short label.
  if (place.kind === 'nothing' || /^[\d#@.]/.test(typed) || (place.kind === 'label' && typed.length === 1))
    return [];
  return operationItems(typing, typed, snippets && /^\s*(;|$)/.test(text.slice(column)));
}

export const completion: Feature = ({ on, workspace, client }) => {
  const snippets = client.textDocument?.completion?.completionItem?.snippetSupport === true;
  on(CompletionRequest.type, (params) => {
    const typing = typingAt(params, workspace);
    if (!typing) return null;
    const { text, column, place } = typing;
    const word = place.kind === 'argument' && place.inText ? /[^"'/]*$/ : /[#@.]?[\w$]*$/;
    const typed = word.exec(text.slice(Math.max(column - 80, 0), column))?.[0] ?? '';
    const range = rangeOf(params.position.line, { start: column - typed.length, end: column });
    const items = itemsAt(typing, typed, snippets).map(({ insertText, ...item }) => ({
      ...completionItemFor(client, item),
      textEdit: { range, newText: insertText ?? item.label },
    }));
    return { isIncomplete: true, items };
  });
  on(CompletionResolveRequest.type, (item) => {
    const signature = typeof item.data === 'string' ? signatureNamed(item.data) : undefined;
    return signature
      ? { ...item, documentation: documentationFor(client, operationMarkdown(signature)) }
      : item;
  });
  return { completionProvider: { triggerCharacters: [',', '.', '/'], resolveProvider: true } };
};
