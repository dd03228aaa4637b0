// Completion in the operation column: mnemonics and macros, found by name or by meaning.
import { type CompletionItem, CompletionItemKind, InsertTextFormat } from 'vscode-languageserver';
import { directiveFor } from '../../core/assembler/operations';
import type { Signature, Slot } from '../../core/isa/slots';
import { Fit, fitOfName, searchOperations } from './operation-search';
import type { Typing } from './place';
import { withShippedItems } from './shipped-items';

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

export function snippetOf({ mnemonic, fields, operands }: Signature): string {
  const required = operands.filter((slot) => !slot.optional);
  let stop = 0;
  // Stop 0 ends the snippet. With any other last, the Tab that indents the next line would be taken for a move.
  const nextStop = () => ++stop % (fields.length + required.length);
  const isCompare = operands.some((slot) => slot.letter === 'C');
  const placeholder = ({ letter, kind }: Slot) => {
    if (kind === 'text') return `"$${nextStop()}"`;
    const standard = isCompare && letter === 'B' ? 'equal' : PLACEHOLDERS[letter];
    return `\${${nextStop()}:${kind === 'argument' ? letter.replaceAll('$', '\\$') : (standard ?? letter)}}`;
  };
  const head = [mnemonic.replaceAll('$', '\\$'), ...fields.map(placeholder)].join(',');
  const tail = required.map(placeholder);
  return tail.length > 0 ? `${head.padEnd(fields.length === 0 ? 7 : 0)} ${tail.join(',')}` : head;
}

function itemFor(signature: Signature, withPlaceholders: boolean): CompletionItem {
  const snippet = withPlaceholders ? snippetOf(signature) : signature.mnemonic;
  return {
    label: signature.mnemonic,
    labelDetails: { description: signature.name },
    kind: directiveFor(signature) ? CompletionItemKind.Keyword : CompletionItemKind.Function,
    detail: signature.syntax,
    insertText: snippet,
    insertTextFormat: snippet === signature.mnemonic ? InsertTextFormat.PlainText : InsertTextFormat.Snippet,
    data: signature.mnemonic,
  };
}

export function operationItems(typing: Typing, typed: string, withPlaceholders: boolean): CompletionItem[] {
  const found = searchOperations(typed);
  const fits = new Map(found.map(({ signature, fit }) => [signature.mnemonic, fit]));
  const signatures = [...found.map(({ signature }) => signature), ...typing.module.macros.values()];
  const items = signatures.map((signature) => itemFor(signature, withPlaceholders));
  return withShippedItems(items, typing, typed.toUpperCase()).map((item, position) => {
    const fit = fits.get(item.label) ?? fitOfName(item.label, typed);
    return {
      ...item,
      // The editor drops what does not match the typed word, and uses sortText only among equal matches.
      filterText: fit <= Fit.Name && typed !== '' ? typed : undefined,
      sortText: `${fit}${`${position}`.padStart(5, '0')}`,
    };
  });
}
