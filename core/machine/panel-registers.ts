// The registers that the Register Select switches reach (Table 6-1).
import { entryLocation, LEVEL_COUNT } from '../isa/assignments';
import type { Computer } from './computer';
import { REGISTER_FILE_CHANNELS } from './dmp';
import type { Latch } from './interrupts';

const PROGRAM = 0x11;
const MEMORY_ADDRESS = 0x13;
const MEMORY_DATA = 0x17;
const DMP_FILE = 0x20;
const OVERFLOW = 0x37;
const INTERRUPT_QUEUE = 0x3c;

/** Each has two registers, for levels 0-F and 10-1F, with the highest priority in bit 0. */
const LATCH_REGISTERS: Readonly<Record<number, Latch>> = { 0x30: 'active', 0x34: 'enable', 0x38: 'request' };

/** Internal registers that only hold what is entered: from the number that enters to the one that displays. */
const HOLDING: Readonly<Record<number, number>> = {
  0x29: 0x29,
  0x2a: 0x2a,
  0x3c: 0x3d,
  0x3d: 0x3e,
  0x3f: 0x3f,
};
const ONLY_WITH_DMP = [0x3e, 0x3f];

const levelsIn = (select: number): number[] =>
  Array.from({ length: 16 }, (_, bit) => 16 * (select & 1) + bit);

function isDmpFile(select: number, { configuration }: Computer): boolean {
  return configuration.dmp && select >= DMP_FILE && select < DMP_FILE + 2 * REGISTER_FILE_CHANNELS;
}

export function readRegister(computer: Computer, select: number): number {
  const { processor, interrupts, dmp, panel, memory } = computer;
  const latch = LATCH_REGISTERS[select & ~1];
  if (select < 16) return processor.registers.get(select);
  if (latch)
    return levelsIn(select).reduce((word, level) => (word << 1) | Number(interrupts.is(latch, level)), 0);
  if (isDmpFile(select, computer)) return dmp.file[select - DMP_FILE] ?? 0;
  switch (select) {
    case PROGRAM:
    case MEMORY_ADDRESS:
      return processor.pr;
    case MEMORY_DATA: {
      const stale = panel.state.staleInstruction;
      return stale === 'cleared' ? 0 : (stale ?? memory.read(processor.pr));
    }
    case OVERFLOW:
      return processor.registers.overflow ? 0x8000 : 0;
    case INTERRUPT_QUEUE:
      return entryLocation(Math.min(interrupts.due, interrupts.highestActive, LEVEL_COUNT - 1));
    default:
      return panel.state.held[select] ?? 0;
  }
}

export function enterRegister(computer: Computer, select: number, word: number): void {
  const { processor, interrupts, dmp, panel, configuration } = computer;
  const latch = LATCH_REGISTERS[select & ~1];
  const holder = HOLDING[select];
  if (select < 16) {
    processor.registers.set(select, word);
  } else if (latch) {
    for (const level of levelsIn(select)) {
      const on = (word & (0x8000 >> (level & 15))) !== 0;
      interrupts.set(latch, level, on && (latch !== 'active' || level !== 0));
    }
  } else if (isDmpFile(select, computer)) {
    dmp.file[select - DMP_FILE] = word;
  } else if (select === PROGRAM || select === MEMORY_ADDRESS) {
    panel.state.staleInstruction ??= computer.memory.read(processor.pr);
    processor.pr = word;
  } else if (select === MEMORY_DATA) {
    panel.state.staleInstruction = word;
  } else if (select === OVERFLOW) {
    processor.registers.overflow = word >= 0x8000;
  } else if (holder !== undefined && (configuration.dmp || !ONLY_WITH_DMP.includes(holder))) {
    panel.state.held = { ...panel.state.held, [holder]: word };
  }
}
