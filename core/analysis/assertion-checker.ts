// Follows one test on its machine and gives the verdict. Whoever runs the machine, the command or the
// debugger, calls `arrive` before each instruction at one of `addresses`, and `conclude` when the run ends.
import type { AssembledLine, Program } from '../assembler/program';
import { TestDirective } from '../assembler/test-directives';
import { FortranChecker } from '../fortran/testing/checker';
import { type AssertionCall, HARNESS } from '../fortran/testing/harness';
import { durationText, hex } from '../isa/numbers';
import type { Machine } from '../system/machine';
import type { IncomingBranch } from '../assembler/tests/incoming-branches';
import { CONSOLE, deviceOf, type Mismatch, mismatchAt } from '../assembler/tests/assertions';
import { type MeasurementState, Measurements } from './measurements';
import type { Test } from '../assembler/tests/plan';

export interface Failure extends Mismatch {
  readonly line: AssembledLine;
}

export interface Verdict {
  readonly failure?: Failure;
  readonly nanoseconds: number;
}

/** Why a run has ended without a verdict. `text` says what has gone wrong at `address`. */
export type Ending =
  | { readonly reason: 'time' }
  | { readonly reason: 'halt'; readonly address: number }
  | { readonly reason: 'trouble'; readonly address: number; readonly text: string };

export interface AssertionCheckerState {
  readonly measurements: MeasurementState;
  readonly underWay: readonly IncomingBranch[];
  readonly unreached: readonly AssembledLine[];
}

export class AssertionChecker {
  readonly addresses: ReadonlySet<number>;
  private readonly measurements: Measurements;
  private readonly fortran?: FortranChecker;
  /** Watched branches that have run, and whose outcome has not been seen. An interrupt may come between. */
  private underWay = new Set<IncomingBranch>();
  private unreached: Set<AssembledLine>;

  /** `assertionCalls` is given for a program that has FORTRAN. */
  constructor(
    private readonly machine: Machine,
    private readonly program: Program,
    readonly test: Test,
    assertionCalls?: readonly AssertionCall[],
  ) {
    const { assertions, approaches } = program.testPlan;
    const ends = [...approaches.values()].flatMap(({ outcomes }) => [...outcomes.keys()]);
    this.fortran = assertionCalls && new FortranChecker(program, assertionCalls, test, machine.computers[0]);
    const addresses = new Set([
      ...assertions.keys(),
      ...approaches.keys(),
      ...ends,
      ...(this.fortran?.addresses ?? []),
      test.last.address,
    ]);
    // There the processor only waits, which costs nothing if it is left alone.
    if (test.conditions.until !== undefined) addresses.delete(test.last.address);
    this.addresses = addresses;
    const devices = [...assertions.values()].flat().flatMap((line) => deviceOf(line) ?? []);
    this.measurements = new Measurements(machine, assertionCalls?.length ? [...devices, CONSOLE] : devices);
    this.unreached = new Set(
      test.assertions.filter(
        ({ statement: { signature } }) =>
          signature !== TestDirective.FAIL && signature !== TestDirective.MARK,
      ),
    );
  }

  /** The simulated time at which to call `conclude`. */
  get deadline(): number {
    const { until } = this.test.conditions;
    return typeof until === 'number' ? until : Infinity;
  }

  arrive(address: number): Verdict | undefined {
    const { assertions, approaches } = this.program.testPlan;
    let passedOver = 0;
    for (const branch of this.underWay) {
      const count = branch.outcomes.get(address);
      if (count === undefined) continue;
      passedOver = count;
      this.underWay.delete(branch);
    }
    const branch = approaches.get(address);
    if (branch) this.underWay.add(branch);
    const failure =
      this.check(assertions.get(address)?.slice(passedOver)) ??
      this.fortran?.arrive(address, () => this.measurements.takeOutput(CONSOLE));
    return failure || address === this.test.last.address ? this.verdict(failure) : undefined;
  }

  conclude(ending: Ending): Verdict {
    const { machine, program, test, deadline } = this;
    const { until } = test.conditions;
    if (ending.reason === 'time' || (ending.reason === 'halt' && until === 'halt')) {
      this.measurements.stoppedAt = machine.time;
      machine.finishOutput();
      return this.verdict(this.check(program.testPlan.assertions.get(test.last.address)));
    }
    const isFortran = test.module === HARNESS;
    const end = isFortran ? 'its subroutine returned' : 'it reached ENDT. If it should, write UNTIL HALT';
    const early = `before ${until === undefined ? end : `its ${durationText(deadline)} were up`}`;
    const message =
      ending.reason === 'trouble' ? ending.text : `The test halted at ${hex(ending.address)}, ${early}.`;
    const origin = program.originOf(ending.address);
    // The inside of FORTRAN's library would mean nothing to the writer of a FORTRAN test.
    const isHidden =
      isFortran &&
      program.modules.some(({ isShipped, lines }) => isShipped && lines[origin?.index ?? -1] === origin);
    return this.verdict({ message, line: origin && origin !== test.last && !isHidden ? origin : test.first });
  }

  save(): AssertionCheckerState {
    return {
      measurements: this.measurements.save(),
      underWay: [...this.underWay],
      unreached: [...this.unreached],
    };
  }

  restore({ measurements, underWay, unreached }: AssertionCheckerState): void {
    this.measurements.restore(measurements);
    this.underWay = new Set(underWay);
    this.unreached = new Set(unreached);
  }

  private check(assertions: readonly AssembledLine[] = []): Failure | undefined {
    const { measurements } = this;
    for (const line of assertions) {
      this.unreached.delete(line);
      if (line.statement.signature === TestDirective.MARK) {
        measurements.restart();
        continue;
      }
      const mismatch = mismatchAt(line, measurements, measurements.takeOutput);
      if (mismatch) return { ...mismatch, line };
    }
    return undefined;
  }

  /** A test cannot pass by missing its own assertions. */
  private verdict(failure: Failure | undefined): Verdict {
    const [line] = this.unreached;
    return {
      failure: failure ?? (line && { message: 'The test ended without ever reaching this assertion.', line }),
      nanoseconds: this.measurements.time,
    };
  }
}
