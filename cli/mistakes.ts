// Warns of a program's mistakes as `modcomp run` meets them. The run itself goes on as on a real machine.
import type { Mistake } from '../core/analysis/mistakes/mistake';
import { MistakeDetector } from '../core/analysis/mistakes/mistake-detector';
import { assemble } from '../core/assembler/assembler';
import type { AssembledLine } from '../core/assembler/program';
import { levelText } from '../core/isa/assignments';
import { NO_LEVEL } from '../core/machine/interrupts';
import type { Machine, RunLimits } from '../core/system/machine';
import { LIMIT, type Stop } from '../core/machine/stop';
import { type AbsentDevices, driveFor, watchForAbsentDevices } from '../host/absent-devices';
import type { ProgramFile } from '../host/program-file';
import { writtenPlace } from '../host/run-end';
import { printMessage } from './standard-error';

/** Prints a message in the form of a diagnostic, at its source line if it has one. */
export function printAt(line: AssembledLine | undefined, severity: string, message: string): void {
  const place = line && writtenPlace(line);
  printMessage(
    `${place ? `${place.file}:${place.line}:${place.column}` : 'modcomp'}: ${severity}: ${message}`,
  );
}

function printAbsent({ text, peripherals, line }: AbsentDevices): void {
  const options = [...new Set(peripherals.map((each) => `--attach ${driveFor(each)}=FILE`))].join(' ');
  printAt(line, 'warning', options === '' ? text : `${text} Add ${options}, or "attach" in modcomp.json.`);
}

export class MistakeWatch {
  /** The first one found, which is the likeliest cause of all that follows. */
  first?: Mistake;
  private hasStuckLevel = false;
  private readonly detectors: readonly MistakeDetector[];

  constructor(
    private readonly machine: Machine,
    files: readonly (ProgramFile | undefined)[],
  ) {
    watchForAbsentDevices(machine, files[0]?.assembly?.program, printAbsent);
    this.detectors = machine.computers.map((computer, index) => {
      const { program = assemble({ modules: [] }), plan } = files[index]?.assembly ?? {};
      const detector = new MistakeDetector(machine, computer, program, plan?.project.warnings);
      for (const address of detector.probedAddresses) computer.processor.breakpoints[address] = 1;
      if (detector.guardWords.length > 0) computer.memory.watchWords(detector.guardWords);
      return detector;
    });
  }

  /** Stands in for `Machine.run`. */
  run({ instructions = Infinity, until = Infinity }: RunLimits): Stop {
    const { machine, detectors } = this;
    const last = machine.instructions + instructions;
    while (machine.instructions < last && machine.time < until) {
      const stop = machine.run({ instructions: last - machine.instructions, until });
      for (const detector of detectors) this.print(detector.take());
      if (stop.reason === 'limit') continue;
      const processor = machine.computers[machine.stoppedProcessor]?.processor;
      if (stop.reason !== 'breakpoint' || !processor) return stop;
      this.print(detectors[machine.stoppedProcessor]?.arrive(processor.pr));
      processor.passBreakpoint = true;
    }
    return LIMIT;
  }

  /** Why a program that only waits will wait for ever, if a level that was never ended is the reason. */
  get deadlock(): string | undefined {
    const { machine } = this;
    const { highestActive } = machine.interrupts;
    return this.hasStuckLevel && machine.dormant && highestActive !== NO_LEVEL
      ? `${levelText(highestActive)} is still active, so no interrupt can end the wait`
      : undefined;
  }

  private print(mistake: Mistake | undefined): void {
    if (!mistake) return;
    this.first ??= mistake;
    this.hasStuckLevel ||= mistake.code === 'unendedLevel';
    printAt(mistake.line, 'warning', mistake.text);
  }
}
