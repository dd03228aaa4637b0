// Machine instructions whose registers may not be chosen yet. Registers 0 to 15 are the machine's, and each higher
// number is one word of a group that the allocator will place.
import type { Check, Exit, Instruction, Origin, Place, Temporary } from '../ir/ir';
import type { AssemblyLine } from '../syntax/tree';

export const REGISTER_COUNT = 16;

/** A place in the code. One without a label gets one when the code is written out. */
export interface Mark {
  readonly label?: string;
  readonly isEntry?: boolean;
}

export interface Operand extends Place {
  readonly index?: number;
  readonly isIndirect?: boolean;
  /** It is a word of a float, and reads best in hexadecimal. */
  readonly isBits?: boolean;
}

export interface MachineInstruction {
  readonly mnemonic: string;
  /** A number is a register, and text is a bit number or a count. */
  readonly fields?: readonly (number | string)[];
  readonly operand?: Operand;
  readonly targets?: readonly Mark[];
  /** The addresses that follow it, among which it chooses. */
  readonly table?: readonly Mark[];
  /** Control never runs on past it. */
  readonly ends?: boolean;
  readonly uses?: readonly number[];
  readonly defines?: readonly number[];
  readonly comment?: string;
  /** The user's own assembly, in place of an instruction. */
  readonly lines?: readonly AssemblyLine[];
  /** A check for the debugger, in place of an instruction. The fields are its operands, each of so many words. */
  readonly check?: Check & { readonly words: number };
}

export interface Step extends MachineInstruction {
  readonly origin: Origin;
  /** What it was selected for. */
  readonly source?: Instruction | Exit;
  /** The registers that hold a loop's variables before it, once they are chosen. */
  readonly held?: readonly { readonly temporary: Temporary; readonly register: number }[];
  /** How often it is likely to run. */
  readonly weight: number;
}

export type Item = Step | { readonly mark: Mark };

/** Neighbouring registers that hold one value. */
export interface Group {
  readonly first: number;
  readonly size: number;
  /** Absent for one that selection needs, which cannot go to memory. */
  readonly temporary?: Temporary;
  /** It must lie in R1 to R7. */
  isIndex?: boolean;
}

export const span = (first: number, size: number): number[] =>
  Array.from({ length: size }, (_, at) => first + at);

export class MachineCode {
  readonly items: Item[] = [];
  /** By register. */
  readonly groups = new Array<Group | undefined>(REGISTER_COUNT).fill(undefined);
  weight = 1;
  source?: Instruction | Exit;
  private readonly temporaries = new Map<Temporary, number>();

  constructor(public origin: Origin) {}

  /** Gives the first of some new registers. */
  fresh(size = 1, temporary?: Temporary): number {
    const group = { first: this.groups.length, size, temporary };
    for (let word = 0; word < size; word++) this.groups.push(group);
    return group.first;
  }

  registerOf(temporary: Temporary, size: number): number {
    const first = this.temporaries.get(temporary) ?? this.fresh(size, temporary);
    this.temporaries.set(temporary, first);
    return first;
  }

  mark(mark: Mark): void {
    this.items.push({ mark });
  }

  emit({
    mnemonic,
    fields,
    operand,
    targets,
    table,
    ends,
    uses = [],
    defines,
    comment,
    lines,
    check,
  }: MachineInstruction): void {
    const index = operand?.index;
    const group = index === undefined ? undefined : this.groups[index];
    if (group) group.isIndex = true;
    const { origin, source, weight } = this;
    const read = index === undefined ? uses : [...uses, index];
    this.items.push({
      mnemonic,
      fields,
      operand,
      targets,
      table,
      ends,
      uses: read,
      defines,
      comment,
      lines,
      check,
      origin,
      source,
      weight,
    });
  }

  /** `mnemonic,to,from`, which sets one register from another. */
  transfer(mnemonic: string, to: number, from: number): void {
    this.emit({ mnemonic, fields: [to, from], uses: [from], defines: [to] });
  }

  /** `mnemonic,register,number`, which changes the register, and may branch. */
  modify(
    mnemonic: string,
    register: number,
    number: number,
    details: Pick<MachineInstruction, 'comment' | 'targets'> = {},
  ): void {
    this.emit({
      mnemonic,
      fields: [register, `${number}`],
      uses: [register],
      defines: [register],
      ...details,
    });
  }

  branchIfNegative(register: number, target: Mark): void {
    this.emit({ mnemonic: 'TBRB', fields: [register, '0'], targets: [target], uses: [register] });
  }

  branchUnlessZero(register: number, target: Mark): void {
    this.emit({ mnemonic: 'TRRB', fields: [register, register], targets: [target], uses: [register] });
  }

  jump(target: Mark): void {
    this.emit({ mnemonic: 'BRU', targets: [target], ends: true });
  }
}
