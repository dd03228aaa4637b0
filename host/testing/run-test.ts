// Runs one test to its verdict, flat out.
import { MistakeDetector } from '../../core/analysis/mistakes/mistake-detector';
import type { AssembledLine, Program } from '../../core/assembler/program';
import { durationText, hex, MEMORY_WORDS } from '../../core/isa/numbers';
import type { Machine } from '../../core/system/machine';
import type { CoverageMeter } from '../../core/analysis/coverage';
import { type Ending, AssertionChecker, type Verdict } from '../../core/analysis/assertion-checker';
import { HARNESS } from '../../core/fortran/testing/harness';
import type { Test } from '../../core/assembler/tests/plan';
import type { ProgramFile } from '../program-file';
import { failureText, placedText, strayHalt } from '../run-end';
import type { RunEnd } from '../runner';
import { limitWarnings } from '../warnings';
import { complaintAt, type TestResult } from './results';
import { SetupError, setUpTest } from './setup';

export const DEFAULT_LIMIT = 100_000_000;
/** Simulated time between looks for a program that waits for ever. */
const SLICE = 100e6;
const MOST_CONSOLE_CHARACTERS = 1_000_000;

export type TestSource = ProgramFile & Required<Pick<ProgramFile, 'assembly'>>;

export interface TestOptions {
  /** For a test without a LIMIT. */
  readonly limit?: number;
  readonly meter?: CoverageMeter;
  /** Machine settings for every test. */
  readonly settings?: object;
}

/** What the end of a run means to a test. */
export function endingOf(end: RunEnd, machine: Machine, program: Program): Ending {
  const address = end.reason === 'halt' ? end.address : machine.processor.pr;
  const text =
    (end.reason === 'input-ended' ? waitingText(machine) : failureText(end, machine)) ??
    (end.reason === 'halt' ? strayHalt(program, address, machine)?.text : undefined);
  return text === undefined ? { reason: 'halt', address } : { reason: 'trouble', address, text };
}

function waitingText({ console, connectedDevices, processor }: Machine): string {
  const lack = console.awaitsKey
    ? 'all its KEYS have been read'
    : connectedDevices.find((device) => device.lack)?.lack;
  return `The test waits for ever at ${hex(processor.pr)}: ${lack ?? 'nothing is due that could end the wait'}.`;
}

export function verdictAtLimit(
  { processor: { pr }, time }: Machine,
  checker: AssertionChecker,
  limit: number,
): Verdict {
  // A test that needs just its limit has only ENDT left.
  const verdict =
    pr === checker.test.last.address && checker.addresses.has(pr) ? checker.arrive(pr) : undefined;
  const remedy = checker.test.module === HARNESS ? 'The option --max-instructions' : 'LIMIT';
  const text = `The test has reached its limit of ${limit} instructions at ${hex(pr)}, after ${durationText(time)}. ${remedy} sets another.`;
  return verdict ?? checker.conclude({ reason: 'trouble', address: pr, text });
}

function runToVerdict(
  machine: Machine,
  program: Program,
  checker: AssertionChecker,
  limit: number,
  afterRun: () => void,
): Verdict {
  const { processor } = machine;
  const { deadline } = checker;
  processor.breakpoints = new Uint8Array(MEMORY_WORDS);
  for (const address of checker.addresses) processor.breakpoints[address] = 1;
  for (;;) {
    const stop = machine.run({
      instructions: limit - machine.instructions,
      until: Math.min(deadline, machine.time + SLICE),
    });
    afterRun();
    if (stop.reason === 'breakpoint') {
      const verdict = checker.arrive(processor.pr);
      if (verdict) return verdict;
      processor.passBreakpoint = true;
    } else if (stop.reason !== 'limit') {
      return checker.conclude(endingOf(stop, machine, program));
    } else if (machine.time >= deadline) {
      return checker.conclude({ reason: 'time' });
    } else if (machine.instructions >= limit) {
      return verdictAtLimit(machine, checker, limit);
    } else if (machine.dormant && deadline === Infinity) {
      return checker.conclude({ reason: 'trouble', address: processor.pr, text: waitingText(machine) });
    }
  }
}

/** The part of a result that does not depend on who has run the test. */
export function resultOf({ file, assembly }: TestSource, { name }: Test, { failure, nanoseconds }: Verdict) {
  const isInTest = (line: AssembledLine) => assembly.program.testPlan.testAround(line) !== undefined;
  const status: TestResult['status'] = failure ? 'failed' : 'passed';
  return {
    file,
    name,
    status,
    nanoseconds,
    complaints: failure ? [complaintAt(failure.line, failure, isInTest)] : [],
  };
}

export function runTest(
  source: TestSource,
  test: Test,
  { limit = DEFAULT_LIMIT, meter, settings }: TestOptions = {},
): TestResult {
  const { program, plan } = source.assembly;
  const began = performance.now();
  const warnings: string[] = [];
  let console = '';
  const print = (code: number) => {
    if (console.length < MOST_CONSOLE_CHARACTERS) console += String.fromCharCode(code & 0x7f);
  };
  const result = (verdict: Verdict, instructions: number): TestResult => ({
    ...resultOf(source, test, verdict),
    instructions,
    milliseconds: performance.now() - began,
    console,
    warnings,
  });
  try {
    const { machine } = setUpTest(
      source,
      test,
      {
        print,
        warn: limitWarnings((message) => warnings.push(message)),
      },
      settings,
    );
    meter?.watch(machine.computers[0]);
    const checker = new AssertionChecker(machine, program, test, plan.assertionCalls);
    const detector = new MistakeDetector(machine, machine.computers[0], program, plan.project.warnings);
    machine.memory.watchWords(detector.guardWords);
    const mistakes: string[] = [];
    const verdict = runToVerdict(machine, program, checker, test.conditions.limit ?? limit, () => {
      const mistake = detector.take();
      if (mistake) mistakes.push(placedText(mistake.text, mistake.line));
    });
    // A test that passes may have provoked them on purpose.
    if (verdict.failure) warnings.push(...mistakes);
    return result(verdict, machine.instructions);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return {
      ...result({ failure: { line: error.line, message: error.reason }, nanoseconds: 0 }, 0),
      status: 'error',
    };
  }
}
