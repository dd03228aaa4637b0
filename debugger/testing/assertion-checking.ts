// Checks the test that a launch names, as `modcomp test` does, and stops at its first failure.
import { Event, OutputEvent } from '@vscode/debugadapter';
import {
  type Ending,
  AssertionChecker,
  type AssertionCheckerState,
  type Verdict,
} from '../../core/analysis/assertion-checker';
import { statementOf } from '../../core/assembler/debug';
import { plainText } from '../../core/assembler/tests/text-pattern';
import { TEST_RESULT_EVENT } from '../../host/testing/messages';
import { complaintText, type TestResult } from '../../host/testing/results';
import { DEFAULT_LIMIT, endingOf, resultOf, verdictAtLimit } from '../../host/testing/run-test';
import { testNamed } from '../../host/testing/setup';
import type { AddOn, AddOnContext, StopDecision } from '../add-on';

const FAILED: StopDecision = { exitCode: 1 };

/** After a failure the user may step on, as far as the test would have gone. */
type Phase = 'checking' | 'failed' | 'over';

export function assertionChecking(context: AddOnContext): AddOn<[AssertionCheckerState, Phase]> | undefined {
  const { settings, machine, file } = context.target;
  if (settings.test === undefined || !file?.assembly) return undefined;
  const { assembly } = file;
  const source = { ...file, assembly };
  const test = testNamed(file, settings.test);
  const checker = new AssertionChecker(machine, assembly.program, test, assembly.plan.assertionCalls);
  const limit = test.conditions.limit ?? DEFAULT_LIMIT;
  let phase: Phase = 'checking';

  function report(verdict: Verdict): void {
    const { instructions } = machine;
    const result: TestResult = {
      ...resultOf(source, test, verdict),
      instructions,
      console: '',
      warnings: [],
    };
    const lines = [
      `The test "${plainText(test.name)}" has ${result.status}.`,
      ...result.complaints.map(complaintText),
    ];
    context.send(new Event(TEST_RESULT_EVENT, result));
    context.send(new OutputEvent(`${lines.join('\n')}\n`, 'console'));
  }

  function decide(check: () => Verdict | undefined, isEnd: boolean): StopDecision | undefined {
    if (phase !== 'checking') return isEnd || phase === 'over' ? FAILED : undefined;
    const verdict = check();
    if (!verdict) return undefined;
    if (!context.isTravelling) report(verdict);
    const { failure } = verdict;
    if (!failure) return { exitCode: 0 };
    phase = isEnd ? 'over' : 'failed';
    return settings.noDebug
      ? FAILED
      : { stop: failure.message, title: 'The test has failed', at: statementOf(failure.line) };
  }

  /** The checker lets output run out, which history must not see if the user is to stay and look around. */
  function conclude(ending: Ending): Verdict {
    const { admits } = machine;
    const before = machine.snapshot();
    machine.admits = undefined;
    const verdict = checker.conclude(ending);
    if (verdict.failure && !machine.isRunning) machine.restore(before);
    machine.admits = admits;
    return verdict;
  }

  const end = (check: () => Verdict) => decide(check, true) ?? FAILED;
  return {
    probe: {
      addresses: checker.addresses,
      arrive: (address) => decide(() => checker.arrive(address), address === test.last.address),
    },
    get deadline() {
      const time = phase === 'over' ? machine.time + 1 : checker.deadline;
      return { time, reached: () => end(() => conclude({ reason: 'time' })) };
    },
    limit: { instructions: limit, reached: () => end(() => verdictAtLimit(machine, checker, limit)) },
    decideOn: (stop) => end(() => conclude(endingOf(stop, machine, assembly.program))),
    save: () => [checker.save(), phase],
    restore([state, savedPhase]) {
      checker.restore(state);
      phase = savedPhase;
    },
  };
}
