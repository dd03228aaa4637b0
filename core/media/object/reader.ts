// Items to modules. The location counter is kept as a base and an offset, so no address is needed yet.
import { hex, MEMORY_WORDS } from '../../isa/numbers';
import { FIRST_RELOCATED, Item, MAX_NUMBER } from './items';
import {
  ABSOLUTE,
  type Base,
  isSelfContained,
  type Load,
  MODULE,
  type ObjectModule,
  type Relocatable,
} from './module';
import { nameOfWords } from './names';
import { RecordReader, type RecordStream } from './records';

/** What one file may hold. A fill can rewrite all memory in three words, so its words are limited apart. */
const LIMITS = {
  modules: 5000,
  names: 50_000,
  'values and addresses': 500_000,
  'words to load': 64 * MEMORY_WORDS,
} as const;

type Count = (what: keyof typeof LIMITS, amount?: number) => void;

class ModuleReader {
  private name = '';
  private alwaysLoads = true;
  private start?: Relocatable;
  private readonly commons = new Map<string, number>();
  private readonly offers = new Map<string, Relocatable>();
  private readonly reserved: [number, number][] = [];
  private readonly loads: Load[] = [];
  private readonly numbered = { common: new Map<number, Base>(), external: new Map<number, Base>() };
  private counter: Relocatable = { base: MODULE, offset: 0 };
  /** The highest offset in the module that the counter has reached. */
  private highest = 0;
  /** The absolute address that the item before this one set the counter to. */
  private locatedAt?: number;

  constructor(
    private readonly records: RecordReader,
    private readonly count: Count,
  ) {}

  read(): ObjectModule {
    let item = this.records.word();
    if (item === Item.name) {
      this.name = this.readName();
      item = this.records.word();
    }
    for (; item >> 12 !== Item.end >> 12; item = this.records.word()) this.item(item);
    if ((item & 0xff00) === Item.endAndStart) this.start = this.operand(item);
    else if ((item & 0xff00) !== Item.end) this.refuseItem(item);
    this.records.endModule();
    const { name, commons, offers, alwaysLoads, reserved, loads, start, counter } = this;
    // The vendor's loader would put the next module inside the common block.
    const end = counter.base.kind === 'common' ? { base: MODULE, offset: this.highest } : counter;
    return { name, commons, offers, alwaysLoads, reserved, loads, end, start };
  }

  private item(item: number): void {
    const { locatedAt, records } = this;
    this.locatedAt = undefined;
    const [top, numbered] = [item & 0xff00, item & ~MAX_NUMBER];
    if (top > Item.data && top < Item.declareCommon) {
      for (let n = 0; n < top >> 8; n++) this.load(this.operand(item, n));
    } else if (top === Item.locate) {
      this.locate(this.operand(item), locatedAt);
    } else if (top === Item.fill) {
      this.fill(this.operand(item), records.word());
    } else if (top === Item.endDeclarations) {
      this.alwaysLoads = false;
    } else if (item === Item.offer || item === Item.offerRelocated) {
      this.offer(this.readName(), { base: item === Item.offer ? ABSOLUTE : MODULE, offset: records.word() });
    } else if (numbered === Item.declareCommon) {
      this.declareCommon(this.declare('common', item), records.word());
    } else if (numbered === Item.declareExternal) {
      this.declare('external', item);
    } else if (numbered === Item.externalAddress) {
      this.load({ base: this.declared('external', item), offset: 0 });
    } else if (numbered === Item.commonAddress) {
      this.load({ base: this.declared('common', item), offset: records.word() });
    } else if ([Item.enterCommon, Item.storeInCommon, Item.fillCommon].some((each) => each === numbered)) {
      this.moveTo({ base: this.declared('common', item), offset: records.word() });
      if (numbered === Item.enterCommon) return;
      this.load(
        { base: ABSOLUTE, offset: records.word() },
        numbered === Item.fillCommon ? records.word() : 1,
      );
    } else {
      this.refuseItem(item);
    }
  }

  private refuseItem(item: number): never {
    return this.records.refuse(
      item === Item.name ? "a module's name must be its first item" : `the item ${hex(item)} is not known`,
    );
  }

  /** The next word, which is the item's operand number `n`. */
  private operand(item: number, n = 0): Relocatable {
    return { base: item & (FIRST_RELOCATED >> n) ? MODULE : ABSOLUTE, offset: this.records.word() };
  }

  private readName(): string {
    const [first, second] = [this.records.word(), this.records.word()];
    this.count('names');
    return (
      nameOfWords(first, second) ??
      this.records.refuse(`the name ${hex(first)} ${hex(second)} is not CAN code`)
    );
  }

  private offer(name: string, value: Relocatable): void {
    if (!this.offers.has(name)) this.offers.set(name, value);
  }

  private declare(kind: 'common' | 'external', item: number): string {
    const name = this.readName();
    this.numbered[kind].set(item & MAX_NUMBER, { kind, name });
    return name;
  }

  private declared(kind: 'common' | 'external', item: number): Base {
    const number = item & MAX_NUMBER;
    return (
      this.numbered[kind].get(number) ??
      this.records.refuse(`the item ${hex(item)} uses ${kind} number ${number}, which is not declared`)
    );
  }

  private declareCommon(name: string, length: number): void {
    const earlier = this.commons.get(name);
    if (earlier === undefined && this.highest > 0)
      this.records.refuse(`the common block ${name} is declared after the module's own words have begun`);
    if (earlier !== undefined && length > earlier)
      this.records.refuse(
        `the common block ${name} is declared with ${earlier} words and then with ${length}`,
      );
    this.commons.set(name, earlier ?? length);
  }

  /** The format has no item that reserves, so an absolute ORG and RES are two moves of the counter in a row. */
  private locate(to: Relocatable, from: number | undefined): void {
    this.count('values and addresses');
    this.moveTo(to);
    if (to.base !== ABSOLUTE) return;
    if (from !== undefined && from < to.offset) this.reserved.push([from, to.offset]);
    else this.locatedAt = to.offset;
  }

  private fill(end: Relocatable, value: number): void {
    if (end.base !== this.counter.base)
      this.records.refuse('a fill must end in the memory where it starts, absolute or relocatable');
    this.load({ base: ABSOLUTE, offset: value }, end.offset - this.counter.offset);
  }

  private load(value: Relocatable, count = 1): void {
    if (count <= 0) return;
    const { counter: at } = this;
    if (at.offset + count > MEMORY_WORDS) this.records.refuse('the module runs past #FFFF');
    this.count('values and addresses');
    this.count('words to load', count);
    this.loads.push({ at, value, count });
    this.moveTo({ base: at.base, offset: at.offset + count });
  }

  private moveTo(place: Relocatable): void {
    this.counter = place;
    if (place.base === MODULE) this.highest = Math.max(this.highest, place.offset);
  }
}

/** Throws a MediumError that gives the position, the cause and the module. */
export function readModules(stream: RecordStream): ObjectModule[] {
  const records = new RecordReader(stream);
  const totals = new Map<string, number>();
  const count: Count = (what, amount = 1) => {
    const total = (totals.get(what) ?? 0) + amount;
    if (total > LIMITS[what]) records.refuse(`an object file has at most ${LIMITS[what]} ${what}`);
    totals.set(what, total);
  };
  const modules: ObjectModule[] = [];
  let hasNames = false;
  // Files of modules may be joined end to end. What follows a whole program on its tape is no part of it.
  do {
    while (records.nextModule()) {
      count('modules');
      const module = new ModuleReader(records, count).read();
      modules.push(module);
      hasNames ||= !isSelfContained(module);
    }
  } while (hasNames && records.nextFile());
  return modules;
}
