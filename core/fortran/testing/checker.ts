// What a test checks in compiled FORTRAN: each call of an assertion, just before it is made, and the two ways in
// which FORTRAN ends a run, which are a run-time error and STOP. It keeps no state, so history need not save it.
import { compiledFrom } from '../../assembler/debug/annotations';
import type { AssembledLine, Program } from '../../assembler/program';
import type { Mismatch } from '../../assembler/tests/assertions';
import type { Test } from '../../assembler/tests/plan';
import type { Computer } from '../../machine/computer';
import { ARGUMENTS_REGISTER, LINK_REGISTER } from '../lower/calls';
import { ERROR_LOCATOR, pendingError } from '../run-time-error';
import { ASSERTIONS } from './assertions';
import { type AssertionCall, HARNESS } from './harness';

/** The words of a BLM. */
const CALL_LENGTH = 2;

type Failure = Mismatch & { readonly line: AssembledLine };

export class FortranChecker {
  /** By the address of the instruction that makes each. */
  private readonly calls = new Map<number, AssertionCall>();
  /** By address, the names of the harness's assertion subroutines. */
  private readonly subroutines = new Map<number | undefined, string>();
  private readonly errorAddress?: number;
  private readonly stopAddress?: number;

  constructor(
    private readonly program: Program,
    assertionCalls: readonly AssertionCall[],
    private readonly test: Test,
    private readonly computer: Computer,
  ) {
    const harness = program.modules.find(({ file }) => file === HARNESS);
    for (const name of harness?.exports ?? []) this.subroutines.set(harness?.symbols.get(name)?.value, name);
    for (const line of harness ? program.lines : []) {
      const isCall = line.instruction?.mnemonic === 'BLM' && this.subroutines.has(line.words[1] ?? -1);
      const from = isCall ? compiledFrom(line) : undefined;
      if (!from) continue;
      const call = assertionCalls.find(
        (each) =>
          each.line === from.line &&
          each.file === from.source.path &&
          (each.routine ?? 'MAIN') === from.routine?.name,
      );
      if (call) this.calls.set(line.address, call);
    }
    // UNTIL HALT is how a test in assembly expects a STOP or an error.
    if (test.conditions.until === 'halt') return;
    this.errorAddress = this.addressOf(ERROR_LOCATOR);
    this.stopAddress = this.addressOf('F$STOP');
  }

  get addresses(): number[] {
    return [...this.calls.keys(), ...this.subroutines.keys(), this.errorAddress, this.stopAddress].filter(
      (address) => address !== undefined,
    );
  }

  /** `takePrinted` gives what the console has printed since it was last asked. */
  arrive(address: number, takePrinted: () => string): Failure | undefined {
    const call = this.calls.get(address);
    if (call) return this.failureAt(address, this.check(call, takePrinted));
    const site = this.register(LINK_REGISTER) - CALL_LENGTH;
    const subroutine = this.subroutines.get(address);
    if (subroutine !== undefined && !this.calls.has(site))
      return this.failureAt(site, {
        message: `Only a CALL statement in a file of tests can use ${subroutine}.`,
      });
    // Under the executive, these end only one task.
    if (this.computer.memory.words[this.addressOf('F$EXEC') ?? -1]) return undefined;
    if (address === this.stopAddress)
      return this.failureAt(site, { message: 'This STOP has ended the run before the end of the test.' });
    if (address !== this.errorAddress) return undefined;
    const error = pendingError(this.computer);
    return this.failureAt(error.address, { message: `Run-time error: ${error.cause}.` });
  }

  private addressOf(name: string): number | undefined {
    return this.program.symbols.get(name)?.value;
  }

  private register(number: number): number {
    return this.computer.processor.registers.get(number);
  }

  private wordsAt(address: number, count: number): number[] {
    return [...this.computer.memory.words.subarray(address, address + count)];
  }

  private failureAt(address: number, mismatch: Mismatch | undefined): Failure | undefined {
    return mismatch && { ...mismatch, line: this.program.originOf(address) ?? this.test.first };
  }

  private check({ call, written, isInTest }: AssertionCall, takePrinted: () => string): Mismatch | undefined {
    const addresses = this.wordsAt(this.register(ARGUMENTS_REGISTER), call.arguments.length);
    const given = call.arguments.map((value, at) => ({
      value,
      written: written[at] ?? '',
      read: (offset: number, count: number) => this.wordsAt((addresses[at] ?? 0) + offset, count),
    }));
    return ASSERTIONS.get(call.symbol.name)?.(given, { takePrinted, isInTest });
  }
}
