// Random modules of standard binary, written item by item so that they have every item of the format.
import { Item } from '../../core/media/object/items';
import { wordsOfName } from '../../core/media/object/names';

const BLOCKS = ['BLANK$', 'C1', '$.:9Z'];
const RELOCATED = 0x80;

/** Module `n` of `count` offers Rn and An, and may use those of any other. No word is loaded twice. */
export function randomItems(random, n, count, { starts = false, isAbsolute = false } = {}) {
  const { below, oneOf } = random;
  const word = () => oneOf([below(0x10000), below(0x10000), 0, 0x8000, 0x7fff, 0xffff]);
  const items = below(4) > 0 ? [Item.name, ...wordsOfName(`M${n}`)] : [];
  // Each module loads words into a part of the blocks that is its own.
  const blocks = BLOCKS.filter(() => below(2)).map((name, at) => ({
    name,
    number: 1 + 511 * at,
    next: 40 * n,
  }));
  for (const { name, number } of blocks)
    items.push(Item.declareCommon + number, ...wordsOfName(name), 40 * (n + 1) + below(9));
  items.push(
    Item.offerRelocated,
    ...wordsOfName(`R${n}`),
    below(3),
    Item.offer,
    ...wordsOfName(`A${n}`),
    word(),
  );
  const externals = [];
  const declare = (name) => {
    externals.push(1023 - externals.length);
    items.push(Item.declareExternal + externals.at(-1), ...wordsOfName(name));
  };
  const anyName = () => `${oneOf('RA')}${below(count)}`;
  declare(anyName());
  items.push(Item.declareExternal + 1, ...wordsOfName('UNUSED'));
  if (below(10) > 0) items.push(Item.endDeclarations);

  /** Gives the number of words that it loads, which is at most 15. */
  const load = () => {
    const kind = below(5);
    if (kind === 0) items.push(Item.externalAddress + oneOf(externals));
    else if (kind === 1 && blocks.length > 0) items.push(Item.commonAddress + oneOf(blocks).number, word());
    else {
      const words = Array.from({ length: 1 + below(15) }, word);
      items.push((words.length << 8) + below(256), ...words);
      return words.length;
    }
    return 1;
  };
  let counter = load();
  for (let step = below(60); step > 0; step--) {
    const kind = below(12);
    const block = blocks.find(({ next }) => next < 40 * n + 20 && below(2));
    if (kind === 0) items.push(Item.locate + RELOCATED, (counter += below(50)));
    else if (kind === 1) items.push(Item.fill + RELOCATED, (counter += below(50)), word());
    else if (kind === 2 && externals.length < 3) declare(anyName());
    else if (kind === 3 && block) {
      const repeats = below(6);
      const form = oneOf([
        [Item.enterCommon],
        [Item.storeInCommon, word()],
        [Item.fillCommon, word(), repeats],
      ]);
      items.push(form[0] + block.number, block.next, ...form.slice(1));
      block.next += [0, 1, repeats][form.length - 1] + load();
      items.push(Item.locate + RELOCATED, counter);
    } else counter += load();
  }
  if (isAbsolute) {
    const address = 0xe000 + 0x40 * n;
    items.push(Item.locate, address, Item.fill, address + 5, word());
    load();
    items.push(Item.locate + RELOCATED, counter);
  }
  return [...items, ...(starts ? [Item.endAndStart + RELOCATED, below(counter)] : [Item.end])];
}
