// Fixed-point arithmetic that can overflow.
import { signed } from '../isa/numbers';
import type { Registers } from './registers';

/** The word of a signed result, setting overflow if the result needs more. */
export function checked(registers: Registers, result: number): number {
  if (result !== signed(result)) registers.overflow = true;
  return result & 0xffff;
}

export function addPair(registers: Registers, a: number, b: number): void {
  const sum = registers.getPair(a) + registers.getPair(b);
  if (sum !== (sum | 0)) registers.overflow = true;
  registers.setPair(a, sum);
}

export function divide(registers: Registers, a: number, divisor: number): void {
  const dividend = registers.getPair(a);
  if (Math.abs(dividend) >= Math.abs(divisor) * 0x8000) {
    registers.overflow = true;
    return;
  }
  registers.set(a, dividend % divisor);
  registers.set(a | 1, dividend / divisor);
}
