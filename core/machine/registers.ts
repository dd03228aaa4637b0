// The register file and the overflow latch.

export class Registers {
  overflow = false;
  /** Changes at each overflow, even with the latch set already. A statistic, not state. */
  overflows = 0;

  /** Word 0 holds the switches. */
  constructor(readonly words = new Uint16Array(16)) {}

  raiseOverflow(): void {
    this.overflow = true;
    this.overflows = (this.overflows + 1) & 0xffff;
  }

  get(register: number): number {
    return this.words[register] ?? 0;
  }

  /** Returns the word, which a branch tests even when R0 has dropped it. */
  set(register: number, value: number): number {
    if (register !== 0) this.words[register] = value;
    return value & 0xffff;
  }

  /** The signed 32 bits of a and a|1. An odd register is both halves of its pair. */
  getPair(register: number): number {
    return (this.get(register) << 16) | this.get(register | 1);
  }

  setPair(register: number, value: number): void {
    this.set(register, value >> 16);
    this.set(register | 1, value);
  }
}
