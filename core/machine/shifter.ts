// The operations that only rearrange the bits of registers: shifts, byte moves and complement.
import { signed } from '../isa/numbers';
import { Operation } from '../isa/operation';
import type { Registers } from './registers';

/** An arithmetic left shift of 32 bits: the sign stays. A single word goes in the top half. */
function scaleLeft(registers: Registers, value: number, places: number): number {
  const shifted = value << places;
  if (shifted >> places !== value) registers.overflow = true;
  return (value & 0x80000000) | (shifted & 0x7fffffff);
}

/** `b` is a shift count or a source register. Returns false for any other operation. */
export function rearrange(registers: Registers, operation: Operation, a: number, b: number): boolean {
  const source = registers.get(b);
  switch (operation) {
    case Operation.ScaleLeft:
      registers.set(a, scaleLeft(registers, registers.get(a) << 16, b) >> 16);
      break;
    case Operation.ScaleRight:
      registers.set(a, signed(registers.get(a)) >> b);
      break;
    case Operation.ScalePairLeft:
      registers.setPair(a, scaleLeft(registers, registers.getPair(a), b));
      break;
    case Operation.ScalePairRight:
      registers.setPair(a, registers.getPair(a) >> b);
      break;
    case Operation.ShiftLeft:
      registers.set(a, registers.get(a) << b);
      break;
    case Operation.ShiftRight:
      registers.set(a, registers.get(a) >> b);
      break;
    case Operation.ShiftPairLeft:
      registers.setPair(a, registers.getPair(a) << b);
      break;
    case Operation.ShiftPairRight:
      registers.setPair(a, registers.getPair(a) >>> b);
      break;
    case Operation.Rotate:
      registers.set(a, (source << 1) | (source >> 15));
      break;
    case Operation.Complement:
      registers.set(a, ~source);
      break;
    case Operation.UpperByte:
      registers.set(a, source & 0xff00);
      break;
    case Operation.LowerByte:
      registers.set(a, source & 0xff);
      break;
    case Operation.ByteRight:
      registers.set(a, source >> 8);
      break;
    case Operation.ByteLeft:
      registers.set(a, source << 8);
      break;
    case Operation.SwapBytes:
      registers.set(a, (source << 8) | (source >> 8));
      break;
    default:
      return false;
  }
  return true;
}
