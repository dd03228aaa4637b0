// Completion of the shipped software's names. Choosing one that the module lacks also declares it.
import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver';
import type { Slot } from '../../core/isa/slots';
import { type ShippedName, shippedNames } from '../../host/shipped-names';
import { declaring } from './declarations';
import type { Typing } from './place';
import { shippedMarkdown } from './shipped';

/** Before this many letters, undeclared names would only crowd out the program's own. */
const FEWEST_LETTERS = 2;

function itemFor(shipped: ShippedName, declaredIn?: Typing): CompletionItem {
  return {
    label: shipped.name,
    labelDetails: {
      description: declaredIn ? `adds ${shipped.declaration.join(' ')}` : 'shipped library',
    },
    kind: shipped.kind === 'constant' ? CompletionItemKind.Constant : CompletionItemKind.Function,
    documentation: shippedMarkdown(shipped),
    sortText: `${declaredIn ? 5 : 4}${shipped.name}`,
    additionalTextEdits: declaredIn && [declaring(shipped.declaration, declaredIn.file)],
  };
}

function kindsAt({ place }: Typing): ShippedName['kind'][] {
  if (place.kind !== 'argument') return place.kind === 'operation' ? ['macro'] : [];
  const takes = (test: (slot: Slot) => boolean) => place.slots.some(test);
  if (place.signature.mnemonic === 'EXT') return ['routine'];
  if (takes(({ kind }) => kind === 'name' || kind === 'register')) return [];
  return takes(({ kind, bits }) => kind === 'argument' || bits === 16)
    ? ['routine', 'constant']
    : ['constant'];
}

function isWorthDeclaring({ name, kind }: ShippedName, { module, place }: Typing, key: string): boolean {
  const mnemonic = place.kind === 'argument' ? place.signature.mnemonic : '';
  const mayCall = mnemonic === 'BLM' || module.macros.has(mnemonic);
  return key.length >= FEWEST_LETTERS && name.startsWith(key) && (kind !== 'routine' || mayCall);
}

/** Adds to `items` those that are not there yet, and explains those that are. `key` is what has been typed. */
export function withShippedItems(items: CompletionItem[], typing: Typing, key: string): CompletionItem[] {
  const { module, place, analysis } = typing;
  const kinds = kindsAt(typing);
  if (kinds.length === 0) return items;
  const isExt = place.kind === 'argument' && place.signature.mnemonic === 'EXT';
  const listed = new Map(items.map((item) => [item.label.toUpperCase(), item]));
  const added: CompletionItem[] = [];
  for (const shipped of shippedNames().values()) {
    const { name, kind, location } = shipped;
    if (!kinds.includes(kind) || !name.includes(key)) continue;
    const item = listed.get(name);
    const symbol = module.symbols.get(name) ?? analysis.program.symbols.get(name);
    const definedIn = kind === 'macro' ? module.macros.get(name)?.file.path : symbol?.location.file;
    if (item && definedIn === location.file) item.documentation = shippedMarkdown(shipped);
    if (item || module.symbols.has(name)) continue;
    if (isExt || module.imports.has(name)) added.push(itemFor(shipped));
    else if (isWorthDeclaring(shipped, typing, key)) added.push(itemFor(shipped, typing));
  }
  return [...items, ...added];
}
