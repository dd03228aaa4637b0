// The variables of a region's function, and the parts of linear memory that its code reads.
import { PROTECT_UNIT } from '../processor-options';
import { At, type Cell } from './linear-memory';
import { type Code, i32, local, type Local, Type } from './wasm';

/** The function's parameter: the number of the block to run next. */
export const BLOCK = local(0);
/** The function's result. With the flag STOP, no other region is to run before the translator has looked. */
export const PR = local(1);
export const STOP = 0x10000;
/** While a region runs, these stand for the cells of the same names. */
export const [COUNT, TIME, LAST, OVERFLOW] = [local(2), local(3), local(4), local(5)];
/** The working values of one instruction. */
export const [ADDRESS, POINTER, FIRST, SECOND, WORD] = [local(6), local(7), local(8), local(9), local(10)];
export const WIDE = local(11);
export const register = (number: number): Local => local(12 + number);

export const LOCALS = Array.from({ length: 11 + 16 }, (_, n) => (n + 1 === 11 ? Type.I64 : Type.I32));

export const cell = (which: Cell): Code => i32.load(At.Cells + 4 * which);
export const setCell = (which: Cell, value: Code): Code => i32.store(At.Cells + 4 * which, 0, value);

/** The word of core at `address + offset`, which does not wrap round. */
export function wordAt(address: Code, offset = 0): Code {
  return typeof address === 'number'
    ? i32.load16U(At.Words + 2 * (address + offset))
    : i32.load16U(At.Words + 2 * offset, i32.shl(address, 1));
}

/** The lowest address that code at this one may write or branch to. */
export function floorOf(address: Code): Code {
  return typeof address === 'number'
    ? i32.load(At.Floors + 4 * Math.floor(address / PROTECT_UNIT))
    : i32.load(At.Floors, i32.shl(i32.shrU(address, Math.log2(PROTECT_UNIT)), 2));
}
