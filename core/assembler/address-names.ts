// Addresses as a programmer knows them: by the nearest label.
import { hex } from '../isa/numbers';
import type { Program } from './program';

export class AddressNames {
  /** The label of each word, or of the nearest word before it with no gap between. */
  private readonly nearest: ({ name: string; address: number } | undefined)[] = [];

  constructor(program: Program) {
    const labels = new Map<number, string>();
    for (const { kind, value, name } of program.modules.flatMap(({ symbols }) => [...symbols.values()])) {
      if (kind === 'label' && value !== undefined && !labels.has(value)) labels.set(value, name);
    }
    // Otherwise a test would go by whatever label happens to lie above it.
    for (const { first } of program.testPlan.tests)
      if (!labels.has(first.address)) labels.set(first.address, 'TEST');
    const ownerOf = (address: number) => (program.originOf(address) ? undefined : program.objectAt(address));
    for (const [address, name] of labels) {
      const label = { name, address };
      this.nearest[address] = label;
      // An object has few labels, and one module's would mislead in the next.
      const owner = ownerOf(address);
      const goesOn = (at: number) => (program.originOf(at) ? !owner : owner && ownerOf(at) === owner);
      for (let at = address + 1; goesOn(at) && !labels.has(at); at++) this.nearest[at] = label;
    }
  }

  /** `LOOP` or `LOOP+2`. */
  labelOf(address: number): string | undefined {
    const label = this.nearest[address];
    return label && (label.address === address ? label.name : `${label.name}+${address - label.address}`);
  }

  /** `#0104 LOOP+2`, or `#0104` where there is no label. */
  describe(address: number): string {
    return `${hex(address)} ${this.labelOf(address) ?? ''}`.trimEnd();
  }
}
