// The instructions that a wait loop may contain: those that store nothing, send nothing and change no latch.
import { deviceAddressOf } from '../../isa/assignments';
import { Mode } from '../../isa/instructions';
import { Operation } from '../../isa/operation';
import { INDIRECT_BIT } from '../../isa/slots';
import { type Decoded, decode } from '../../machine/decoder';
import { Form } from '../../machine/operations';

/** A set of registers is a mask, with R0 in the lowest bit. */
export interface PassiveInstruction {
  readonly reads: number;
  readonly writes: number;
  readonly readsMemory: boolean;
  /** The device whose status or data it reads. */
  readonly device?: number;
  /** It adds or subtracts one bit, as a loop does to count down a timeout. Only this may change memory. */
  readonly isCounter: boolean;
  /** Where execution may go on. A call or a return has none of its own. */
  readonly successors: readonly number[];
  readonly link?: { readonly kind: 'call'; readonly returnAddress: number } | { readonly kind: 'return' };
}

/** These combine Ra with the second operand. The other operations on a register replace it. */
const UPDATES_REGISTER = new Set([
  Operation.Add,
  Operation.Subtract,
  Operation.Extract,
  Operation.Or,
  Operation.ExclusiveOr,
  Operation.ScaleLeft,
  Operation.ScaleRight,
  Operation.ShiftLeft,
  Operation.ShiftRight,
]);

const MEMORY_MODES = new Set([Mode.Memory, Mode.ShortDisplaced, Mode.ShortIndexed]);

/** The register that gives the second operand or its address. */
function operandRegister(mode: Mode, word: number): number {
  if (mode === Mode.Register || mode === Mode.ShortIndexed) return 1 << (word & 15);
  if (mode === Mode.ShortDisplaced) return 1 << 1;
  return mode === Mode.Memory && word & 7 ? 1 << (word & 7) : 0;
}

function successorsOf({ form, length, conditional }: Decoded, site: number, words: Uint16Array): number[] {
  const next = site + length;
  const branches = form === Form.Compare ? 2 : Number(conditional);
  return [...new Set([next, ...words.subarray(next - branches, next)])];
}

/** Gives nothing for any other instruction, or for a branch whose target is computed. */
export function passiveInstructionAt(site: number, words: Uint16Array): PassiveInstruction | undefined {
  const word = words[site] ?? 0;
  const decoded = decode(word);
  const { operation, form, mode, bit, length } = decoded;
  const first = bit === 0 ? 1 << ((word >> 4) & 15) : 0;
  const second = operandRegister(mode, word);
  const inert = { reads: 0, writes: 0, readsMemory: false, isCounter: false };
  const plain = { ...inert, successors: successorsOf(decoded, site, words) };
  const readsMemory = MEMORY_MODES.has(mode);
  switch (form) {
    case Form.Nothing:
      return plain;
    case Form.Test:
    case Form.Compare:
      return { ...plain, reads: first | second, readsMemory };
    case Form.ToRegister: {
      // With one register as both operands, TRRB only tests it, and XOR is ZRR.
      const isSame = mode === Mode.Register && first === second;
      if (isSame && (operation === Operation.Load || operation === Operation.Or))
        return { ...plain, reads: first };
      const isClear = isSame && operation === Operation.ExclusiveOr;
      const reads = isClear ? 0 : second | (UPDATES_REGISTER.has(operation) ? first : 0);
      const isCounter =
        mode === Mode.Bit && (operation === Operation.Add || operation === Operation.Subtract);
      return { ...plain, reads, writes: first, readsMemory, isCounter };
    }
    case Form.ToMemory:
      return operation === Operation.AddToMemory && bit !== 0 ? { ...plain, isCounter: true } : undefined;
    case Form.Branch:
      if (mode === Mode.ShortIndexed) return { ...inert, successors: [], link: { kind: 'return' } };
      if (mode === Mode.Hop) return { ...inert, successors: [site + (word & 15)] };
      return second || word & INDIRECT_BIT ? undefined : { ...inert, successors: [words[site + 1] ?? 0] };
    case Form.Call:
      return { ...inert, successors: [], link: { kind: 'call', returnAddress: site + length } };
    default:
      return operation === Operation.InputStatus || operation === Operation.InputData
        ? { ...plain, writes: first, device: deviceAddressOf(word) }
        : undefined;
  }
}
