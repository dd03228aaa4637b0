// The intermediate form. A routine is a graph of basic blocks, whose instructions hold trees of values. A value has no
// side effect but perhaps a trap, and is never changed in place. FORTRAN's variables are loads and stores of memory;
// temporaries are what the register allocator places.
import type { Range } from '../diagnostics';
import type { Representation } from '../numbers';
import type { AssemblyLine } from '../syntax/tree';

/** A variable or an array, as far as the optimiser needs to know which accesses may meet. */
export interface Cell {
  readonly name: string;
  readonly kind: 'local' | 'common' | 'dummy';
  readonly element: Representation;
  readonly isScalar: boolean;
  /** Cells that have one area may overlap. */
  readonly area: object;
  readonly offset: number;
  readonly length: number;
  /** A scalar that nothing outside the routine's own code can reach. */
  isPrivate: boolean;
  /** The optimiser has left memory without its value at some time. */
  mayBeStale?: boolean;
  /** The statements of the loops that keep it in a temporary. */
  promotedIn?: Set<Range>;
}

/** The address `label + offset`. Without a label, the index supplies the rest of it. */
export interface Place {
  readonly cell?: Cell;
  readonly label?: string;
  readonly offset: number;
}

export interface Temporary {
  readonly id: number;
  /** What stands for it if it gets no register: the variable that it holds, or its constant. */
  readonly home?: Value;
  /** The variable that it holds while a loop runs. */
  promoted?: Cell;
}

export type Operator =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'remainder'
  /** The first operand without the bits of the second, which is the machine's only AND. */
  | 'clear'
  | 'or'
  | 'xor'
  /** Logically, by a constant: to the left if that is positive. */
  | 'shift'
  | 'negate'
  | 'complement'
  /** A word to a long, or a real to a double. */
  | 'extend'
  /** Two reals as a complex, or two words as a long. */
  | 'pair';

export type Value = { readonly type: Representation; readonly operands: readonly Value[] } & (
  | { readonly op: 'constant'; readonly words: readonly number[] }
  | { readonly op: 'temporary'; readonly temporary: Temporary }
  /** The operand, if there is one, is the index. */
  | { readonly op: 'load'; readonly place: Place }
  | { readonly op: 'address'; readonly place: Place }
  /** Some of its operand's words. */
  | { readonly op: 'part'; readonly offset: number }
  /** A function of the run-time library, which takes its operands in registers. */
  | { readonly op: 'library'; readonly routine: string }
  | { readonly op: Operator }
);

export type ValueOf<Op extends Value['op']> = Extract<Value, { op: Op }>;

/** What can be assigned to. */
export type Target = ValueOf<'temporary' | 'load'>;

/** The statement that an instruction was made for. */
export interface Origin {
  readonly range: Range;
  /** The instruction has been moved away from the rest of its statement. */
  readonly isMoved?: boolean;
}

export type Instruction = {
  readonly origin: Origin;
  readonly operands: readonly Value[];
  readonly target?: Target;
} & (
  | { readonly op: 'assign'; readonly target: Target }
  /** Takes what a caller has left in a register. */
  | { readonly op: 'receive'; readonly target: Target; readonly register: number }
  | Call
  /** Makes room on the stack for the state of a READ or WRITE, or gives it back. */
  | { readonly op: 'frame'; readonly opens: boolean }
  | { readonly op: 'inline'; readonly lines: readonly AssemblyLine[] }
  /** Becomes no instruction, and only tells the debugger where the operands are. The optimiser never meets one. */
  | { readonly op: 'check'; readonly check: Check }
);

export type Check =
  | { readonly kind: 'overflow'; readonly range: Range; readonly operator?: string }
  | { readonly kind: 'subscript'; readonly array: string; readonly dimension: number };

export interface Call {
  readonly op: 'call';
  /** A service of the run-time library keeps the registers, and a FORTRAN routine does not. */
  readonly convention: 'service' | 'fortran';
  readonly routine: string;
  /** `routine` labels a word that holds the routine's address. */
  readonly isIndirect?: boolean;
  /** Where each operand goes, and where the target's value comes back. */
  readonly registers: readonly number[];
  readonly result?: number;
}

export type Exit = {
  readonly origin: Origin;
  readonly operands: readonly Value[];
  readonly targets: readonly Block[];
} & (
  | { readonly op: 'jump' }
  /** Compares two operands. The targets are for less, equal and greater. */
  | { readonly op: 'branch'; readonly endsDoLoop?: boolean }
  /** The operand is 1 for the first target. */
  | { readonly op: 'switch' }
  | { readonly op: 'return'; readonly link: string; readonly registers: readonly number[] }
  /** The last instruction does not come back. After `fail`, nobody looks at the variables. */
  | { readonly op: 'stop' | 'fail' }
);

export interface Block {
  /** For a numbered statement or an entry. */
  readonly label?: string;
  readonly isEntry?: boolean;
  instructions: Instruction[];
  exit: Exit;
}

export class Routine {
  /** In the order of their code. */
  blocks: Block[] = [];
  private temporaries = 0;

  temporary(type: Representation, home?: Value): ValueOf<'temporary'> {
    return { op: 'temporary', type, operands: [], temporary: { id: ++this.temporaries, home } };
  }
}
