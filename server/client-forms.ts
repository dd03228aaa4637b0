// Plainer forms of answers, for a client that has not declared that it takes the full ones.
import {
  type ClientCapabilities,
  type CompletionItem,
  CompletionItemKind,
  type MarkupContent,
  MarkupKind,
  SymbolKind,
} from 'vscode-languageserver';
import { inFormat } from './markdown';

/** Every client knows the kinds of the protocol's first version. These stand in for the later ones that we use. */
const OLDER_ITEM_KINDS = new Map<CompletionItemKind | undefined, CompletionItemKind>([
  [CompletionItemKind.Folder, CompletionItemKind.File],
  [CompletionItemKind.EnumMember, CompletionItemKind.Value],
  [CompletionItemKind.Constant, CompletionItemKind.Value],
  [CompletionItemKind.TypeParameter, CompletionItemKind.Variable],
]);

export function documentationFor(client: ClientCapabilities, content: MarkupContent): MarkupContent | string {
  const formatted = inFormat(content, client.textDocument?.completion?.completionItem?.documentationFormat);
  return formatted.kind === MarkupKind.PlainText ? formatted.value : formatted;
}

export function completionItemFor(client: ClientCapabilities, item: CompletionItem): CompletionItem {
  const { completionItem, completionItemKind } = client.textDocument?.completion ?? {};
  const { kind, documentation, labelDetails, detail } = item;
  const knowsKind = completionItemKind?.valueSet?.some((each) => each === kind);
  const fitted = {
    ...item,
    kind: knowsKind ? kind : (OLDER_ITEM_KINDS.get(kind) ?? kind),
    documentation:
      typeof documentation === 'object' ? documentationFor(client, documentation) : documentation,
  };
  if (completionItem?.labelDetailsSupport) return fitted;
  const details = [detail, labelDetails?.description].filter(Boolean);
  return { ...fitted, labelDetails: undefined, detail: details.length > 0 ? details.join('  ') : undefined };
}

/** A test is the only symbol whose kind came after the protocol's first version. */
export function testKindFor(client: ClientCapabilities): SymbolKind {
  const known = client.textDocument?.documentSymbol?.symbolKind?.valueSet;
  return known?.includes(SymbolKind.Event) ? SymbolKind.Event : SymbolKind.Function;
}
