// Addresses as a programmer knows them: by the nearest label.
import { hex } from '../isa/numbers';
import type { DebugInfo } from './debug-info';

export class AddressNames {
  /** The label of each word, or of the nearest word before it with no gap between. */
  private readonly nearest: ({ name: string; address: number } | undefined)[] = [];

  constructor({ labels, origins, objects }: DebugInfo) {
    const ownerOf = (address: number) => (origins[address] ? undefined : objects[address]);
    for (const [address, name] of labels) {
      const label = { name, address };
      this.nearest[address] = label;
      // An object has few labels, and one module's would mislead in the next.
      const owner = ownerOf(address);
      const goesOn = (at: number) => (origins[at] ? !owner : owner && ownerOf(at) === owner);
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
