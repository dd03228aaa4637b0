// A module to items, in the order that the vendor's loader needs: name, common blocks, symbols, body, end.
import { MEMORY_WORDS } from '../../isa/numbers';
import { FIRST_RELOCATED, Item, MASKED_WORDS } from './items';
import { externalsOf, isSameBase, type Load, MODULE, type ObjectModule, type Relocatable } from './module';
import { wordsOfName } from './names';

/** Fewer words than this are no longer as data than as a fill. */
const SHORTEST_FILL = 3;

const numbering = (names: Iterable<string>) => new Map(Array.from(names, (name, index) => [name, index + 1]));
const maskOf = ({ base }: Relocatable): number => (base.kind === 'module' ? FIRST_RELOCATED : 0);

class ItemWriter {
  private readonly items: number[] = [];
  private readonly numbers: Record<'common' | 'external', Map<string, number>>;
  private counter: Relocatable = { base: MODULE, offset: 0 };
  /** Where the last item is, if it is data. */
  private dataAt?: number;

  constructor(private readonly module: ObjectModule) {
    this.numbers = { common: numbering(module.commons.keys()), external: numbering(externalsOf(module)) };
  }

  write(): number[] {
    const { name, commons, offers, alwaysLoads, reserved, loads, end, start } = this.module;
    this.put(Item.name, ...wordsOfName(name));
    for (const [common, number] of this.numbers.common)
      this.put(Item.declareCommon + number, ...wordsOfName(common), commons.get(common) ?? 0);
    for (const [offer, { base, offset }] of offers)
      this.put(base.kind === 'module' ? Item.offerRelocated : Item.offer, ...wordsOfName(offer), offset);
    for (const [external, number] of this.numbers.external)
      this.put(Item.declareExternal + number, ...wordsOfName(external));
    if (!alwaysLoads) this.put(Item.endDeclarations);
    for (const [from, to] of reserved) this.put(Item.locate, from, Item.locate, to);
    if (reserved.length > 0) this.put(Item.locate | FIRST_RELOCATED, 0);
    for (const load of loads) this.load(load);
    this.moveTo(end);
    if (start) this.put(Item.endAndStart | maskOf(start), start.offset);
    else this.put(Item.end);
    return this.items;
  }

  private put(...words: number[]): void {
    this.dataAt = undefined;
    this.items.push(...words);
  }

  private numberOf({ base }: Relocatable): number {
    return base.name === undefined ? 0 : (this.numbers[base.kind].get(base.name) ?? 0);
  }

  private isAt({ base, offset }: Relocatable): boolean {
    return isSameBase(base, this.counter.base) && offset === this.counter.offset;
  }

  private moveTo(place: Relocatable): void {
    if (this.isAt(place)) return;
    const item =
      place.base.kind === 'common' ? Item.enterCommon + this.numberOf(place) : Item.locate | maskOf(place);
    this.put(item, place.offset);
  }

  private load({ at, value, count }: Load): void {
    const isConstant = value.base.kind === 'absolute';
    const end = at.offset + count;
    if (isConstant && at.base.kind === 'common' && (count > 1 || !this.isAt(at))) {
      if (count > 1) this.put(Item.fillCommon + this.numberOf(at), at.offset, value.offset, count);
      else this.put(Item.storeInCommon + this.numberOf(at), at.offset, value.offset);
    } else {
      this.moveTo(at);
      // A fill names the address after its last word, so it cannot reach #FFFF.
      const filledTo = isConstant && count >= SHORTEST_FILL ? Math.min(end, MEMORY_WORDS - 1) : at.offset;
      if (filledTo > at.offset) this.put(Item.fill | maskOf(at), filledTo, value.offset);
      for (let offset = filledTo; offset < end; offset++) this.word(value);
    }
    this.counter = { base: at.base, offset: end };
  }

  private word(value: Relocatable): void {
    if (value.base.kind === 'external') this.put(Item.externalAddress + this.numberOf(value));
    else if (value.base.kind === 'common') this.put(Item.commonAddress + this.numberOf(value), value.offset);
    else this.data(value);
  }

  private data(value: Relocatable): void {
    const { items } = this;
    if (this.dataAt === undefined || items.length - this.dataAt > MASKED_WORDS)
      this.dataAt = items.push(Item.data) - 1;
    const earlier = items.length - this.dataAt - 1;
    items[this.dataAt] = (items[this.dataAt] ?? 0) + 0x100 + (maskOf(value) >> earlier);
    items.push(value.offset);
  }
}

export const itemsOf = (module: ObjectModule): number[] => new ItemWriter(module).write();
