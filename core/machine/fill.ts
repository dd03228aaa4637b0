// The bootstrap that the FILL switch puts in memory. The III's own ROM is not printed in the manual;
// this is the one that vendor tapes expect.
//
// Switches  bits 12-15 the device; bits 1-7 a tape's file, or a disc's starting sector over #100
import type { Computer } from './computer';

const READ = 0x8800;
/** The loop stores this many bytes, ending with word #2D. The first one completes the loop itself. */
export const BOOT_BYTES = 79;
export const BOOT_END = 0x2e;

export const fillDevice = (switches: number): number => switches & 15;
export const fillPosition = (switches: number): number => (switches >> 8) & 0x7f;

export function fill({ memory, processor, bus }: Computer): void {
  const { registers } = processor;
  const device = fillDevice(registers.get(0));
  const loop = [0x4010 | device, 0x4840 | device, 0x7648, 0, 0x4c40 | device, 0xaf42, 0x7000, 0];
  loop.forEach((word, address) => {
    memory.write(address, word);
  });
  registers.set(1, READ | (bus.device(device)?.positionForFill?.(fillPosition(registers.get(0))) ?? 0));
  registers.set(2, BOOT_END);
  registers.set(3, -BOOT_BYTES);
  processor.pr = 0;
}
