// How a tool learns of a run-time error from the library, before the message is printed.
import type { Computer } from '../machine/computer';

/** When the library reaches this routine, it has built its message but not yet added the place. */
export const ERROR_LOCATOR = 'F$LOCATE';

/** The registers that hold the message's address, its length in characters, and the failing address. */
const [MESSAGE, LENGTH, FAILING] = [12, 13, 14];

/** Call at `ERROR_LOCATOR`. */
export function pendingError({ processor: { registers }, memory }: Computer): {
  cause: string;
  address: number;
} {
  const [first, length] = [registers.get(MESSAGE), registers.get(LENGTH)];
  const codes = [...memory.words.subarray(first, first + length)].flatMap((word) => [word >> 8, word & 0xff]);
  const message = String.fromCharCode(...codes.slice(0, length));
  return { cause: message.replace(/^\s*Error:/, '').trim(), address: registers.get(FAILING) };
}
