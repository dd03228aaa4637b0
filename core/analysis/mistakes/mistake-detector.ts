// Finds a program's mistakes as one processor runs it. The host calls `arrive` at the probed addresses, names
// `guardWords` to the memory, and calls `take` whenever the machine returns from a run.
import { ControlFlow, firstRegister, isCall, writtenLine } from '../../assembler/flow/control-flow';
import {
  destinationText,
  type FallThrough,
  fallThroughCode,
  fallThroughsOf,
  HOW_TO_END_CODE,
} from '../../assembler/flow/fall-through';
import { STACK_POINTER } from '../../assembler/flow/stack-depth';
import { stacklessText, stacklessUsesOf } from '../../assembler/flow/stacks';
import { LOAD_ADDRESS } from '../../assembler/linker';
import type { Program } from '../../assembler/program';
import { hex } from '../../isa/numbers';
import type { Computer } from '../../machine/computer';
import type { Machine } from '../../system/machine';
import type { WatchedWords } from '../../machine/memory';
import { InterruptMistakes } from './interrupt-mistakes';
import type { Mistake } from './mistake';
import { guardStacks } from './stack-mistakes';

/** Simulated nanoseconds between checks of the interrupt levels. */
const CHECK_INTERVAL = 10e6;

export interface DetectorState {
  readonly reported: readonly string[];
  readonly handlers: Int32Array;
}

export class MistakeDetector {
  /** The words whose writes it has to see. */
  readonly guardWords: readonly WatchedWords[];
  /** Only the places that a warning has marked are probed, so a sound program runs at full speed. */
  private readonly probes = new Map<number, (() => Mistake | undefined)[]>();
  private readonly interrupts: InterruptMistakes;
  private reported: readonly string[] = [];
  private pending: Mistake[] = [];
  private lastCheck = 0;

  /** `warnings` has `false` for each kind of mistake to leave out. */
  constructor(
    private readonly machine: Machine,
    private readonly computer: Computer,
    program: Program,
    private readonly warnings: Readonly<Record<string, boolean>> = {},
  ) {
    const flow = new ControlFlow(program);
    const report = (mistake: Mistake) => {
      if (!this.isNew(mistake)) return;
      this.pending.push(mistake);
      machine.requestStop();
    };
    this.interrupts = new InterruptMistakes(computer, flow, report);
    this.guardWords = warnings.stackOverrun === false ? [] : guardStacks(computer, flow, report);
    for (const found of fallThroughsOf(flow)) this.probeFallThrough(found, flow);
    for (const found of warnings.noStack === false ? [] : stacklessUsesOf(flow)) {
      this.probe(found.use.address, () => {
        const pointer = computer.processor.registers.get(STACK_POINTER);
        if (pointer >= LOAD_ADDRESS) return undefined;
        const text = `R1 is ${hex(pointer)}. ${stacklessText(found)}`;
        return { code: 'noStack', title: 'There is no stack', text, line: writtenLine(found.use) };
      });
    }
  }

  get probedAddresses(): number[] {
    return [...this.probes.keys()];
  }

  /** Call before the instruction at a probed address. */
  arrive(address: number): Mistake | undefined {
    return this.probes
      .get(address)
      ?.map((probe) => probe())
      .find((mistake) => mistake && this.isNew(mistake));
  }

  /** The next mistake that has not been told of. */
  take(): Mistake | undefined {
    const { time } = this.machine;
    if (Math.abs(time - this.lastCheck) >= CHECK_INTERVAL) this.interrupts.check((this.lastCheck = time));
    return this.pending.shift();
  }

  save(): DetectorState {
    return { reported: this.reported, handlers: this.interrupts.save() };
  }

  restore({ reported, handlers }: DetectorState): void {
    this.reported = reported;
    this.pending = [];
    this.interrupts.restore(handlers);
  }

  /** A mistake is told once for each line, however often it happens there. */
  private isNew({ code, line, text }: Mistake): boolean {
    const key = line ? `${code} ${line.address}` : text;
    if (this.warnings[code] === false || this.reported.includes(key)) return false;
    this.reported = [...this.reported, key];
    return true;
  }

  private probe(address: number, check: () => Mistake | undefined): void {
    this.probes.set(address, [...(this.probes.get(address) ?? []), check]);
  }

  private probeFallThrough(found: FallThrough, flow: ControlFlow): void {
    const { from, to } = found;
    const { processor } = this.computer;
    const code = fallThroughCode(found);
    // A zero word is HLT, and the halt gets an explanation of its own.
    if (!flow.program.words[to] || this.warnings[code] === false) return;
    const mistake: Mistake = {
      code,
      title: 'The code has run off its end',
      text: `After this line the processor ran on into ${destinationText(found, flow)}. ${HOW_TO_END_CODE}`,
      line: writtenLine(from),
    };
    this.probe(to, () => {
      const isNext = processor.site === from.address;
      const hasReturned = !isNext && processor.registers.get(firstRegister(from)) === to;
      return (isCall(from) ? hasReturned : isNext) ? mistake : undefined;
    });
  }
}
