// System protect and memory parity (page 4-6). Both abort an instruction part way, so while either can
// strike, an instruction runs under watch and is taken back if it must not complete. Translated code leaves a
// forbidden write to the interpreter, and stops after a forbidden branch for `checkBranch` to find.
import { Level } from '../isa/assignments';
import { Mode } from '../isa/instructions';
import { isPrivileged, Operation } from '../isa/operation';
import { INDIRECT_BIT } from '../isa/slots';
import { decode } from './decoder';
import type { EventQueue } from './event-queue';
import type { InterruptSystem } from './interrupts';
import { type Memory, Violation } from './memory';
import { Form } from './operations';
import type { Processor } from './processor';

/** The forms of instruction that may write to memory. A custom instruction is among those of control. */
const mayWrite = (form: Form): boolean =>
  form === Form.Store || form === Form.ToMemory || form === Form.OnMemory || form === Form.Control;

export class Guard {
  private readonly savedRegisters = new Uint16Array(16);

  constructor(
    private readonly processor: Processor,
    private readonly memory: Memory,
    private readonly interrupts: InterruptSystem,
    private readonly events: EventQueue,
  ) {}

  get isNeeded(): boolean {
    return this.processor.protectedBelow > 0 || this.memory.badParity.size > 0;
  }

  /** Translated code checks no parity, and cannot take back a branch whose trap is blocked. */
  get allowsTranslation(): boolean {
    return this.memory.badParity.size === 0 && this.interrupts.highestActive > Level.systemProtect;
  }

  execute(word: number): void {
    const { processor, memory, events } = this;
    const { pr: site, protectedBelow, instructions } = processor;
    const { now } = events;
    const { operation, form, time } = decode(word);
    const unprotected = protectedBelow > 0 && site >= protectedBelow;
    let violation = Violation.None;
    if (memory.failsParity(site)) violation = Violation.Parity;
    else if (unprotected && isPrivileged(operation)) violation = Violation.Protect;
    else if (memory.badParity.size > 0 || (unprotected && mayWrite(form)))
      violation = this.attempt(word, unprotected ? protectedBelow : 0);
    else processor.execute(word);

    if (violation !== Violation.None) {
      processor.stop = undefined;
      processor.instructions = instructions + 1;
      events.now = now + time;
      processor.trap(violation === Violation.Parity ? Level.memoryParity : Level.systemProtect, word, site);
    } else {
      this.checkBranch(word, site, protectedBelow);
    }
  }

  /** Traps if the instruction that has just run has led into protected memory, from outside or by a pointer there. */
  checkBranch(word: number, site: number, protectedBelow = this.processor.protectedBelow): void {
    const { processor } = this;
    if (processor.pr >= protectedBelow) return;
    // The branch has happened, so its target is what the trap stores.
    if (site >= protectedBelow || this.pointerOf(word, site) >= protectedBelow)
      processor.trap(Level.systemProtect, word, site, processor.pr);
  }

  private attempt(word: number, writableFrom: number): Violation {
    const { processor, memory, interrupts } = this;
    const { registers } = processor;
    const { overflow } = registers;
    const latches = memory.badParity.size > 0 ? interrupts.save() : undefined;
    this.savedRegisters.set(registers.words);
    memory.watch(writableFrom);
    processor.execute(word);
    const violation = memory.endWatch();
    if (violation !== Violation.None) {
      registers.words.set(this.savedRegisters);
      registers.overflow = overflow;
      if (latches) interrupts.restore(latches);
    }
    return violation;
  }

  /** Where an indirect branch found its target, or -1 for any other instruction. */
  private pointerOf(word: number, site: number): number {
    const { operation, mode } = decode(word);
    const branches = operation === Operation.Branch || operation === Operation.Call;
    if (!branches || mode !== Mode.Memory || !(word & INDIRECT_BIT)) return -1;
    const index = word & 7;
    return (this.memory.read(site + 1) + (index === 0 ? 0 : this.processor.registers.get(index))) & 0xffff;
  }
}
