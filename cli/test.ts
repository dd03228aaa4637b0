// `modcomp test`.
import { settingValues } from '../core/system/configuration';
import { coverageByFile, CoverageMeter, type LineCoverage } from '../core/analysis/coverage';
import { debugInfoOf } from '../core/assembler/debug';
import type { Test } from '../core/assembler/tests/plan';
import { attemptAll } from '../host/attempt-all';
import { isSamePath } from '../host/build-plan';
import { checkOutputs, optionalOutput, readSource, statusOf } from '../host/files';
import { distinctFiles } from '../host/paths';
import { assembleSources, AssemblyFailed, sourcesOf } from '../host/program-file';
import { lcovOf, linesUnderTest } from '../host/testing/coverage-reports';
import { mayHoldTests, sourcesUnder, testsIn } from '../host/testing/find-tests';
import { type Complaint, complaintOf, type TestResult } from '../host/testing/results';
import { runTest, type TestSource } from '../host/testing/run-test';
import { attachedFile } from '../host/testing/setup';
import { UserError } from '../host/user-error';
import { extrasOf, type SourceOptions } from './assemble';
import { ExitStatus } from './exit';
import { DeferringOutput } from './standard-output';
import { jsonReporter, textReporter } from './test-reporters';
import { withUsersSettings } from '../host/machine-settings';

interface TestCommandOptions extends SourceOptions {
  filter?: string[];
  maxInstructions?: number;
  machine?: Record<string, string>;
  name?: string[];
  junit?: string;
  lcov?: string;
  coverage?: boolean;
  json?: boolean;
}

const isCovering = ({ coverage, lcov }: TestCommandOptions): boolean => coverage ?? lcov !== undefined;

function unassembled(file: string, error: unknown): TestResult {
  if (!(error instanceof UserError)) throw error;
  const complaints: Complaint[] =
    error instanceof AssemblyFailed
      ? error.diagnostics.filter(({ severity }) => severity === 'error').map(complaintOf)
      : [{ file, line: 1, column: 1, message: error.message, notes: [] }];
  return {
    file,
    status: 'error',
    complaints,
    nanoseconds: 0,
    instructions: 0,
    milliseconds: 0,
    console: '',
    warnings: [],
  };
}

/** A source that cannot be assembled is a result by itself, and the others still run. */
function load(file: string, isNamed: boolean, options: TestCommandOptions): (TestSource | TestResult)[] {
  try {
    const source = readSource(file);
    // The optimiser moves and removes statements, which would then be miscounted.
    const extras = { ...extrasOf(options), fortranDefaults: { optimize: !isCovering(options) } };
    return isNamed || mayHoldTests(source) ? [assembleSources(source, [], extras)] : [];
  } catch (error) {
    return [unassembled(file, error)];
  }
}

/** A file that assembles only within another has its tests run there. */
function withoutFragments(loaded: (TestSource | TestResult)[]): (TestSource | TestResult)[] {
  const included = loaded.flatMap((each) => ('assembly' in each ? sourcesOf(each) : []));
  return loaded.filter((each) => 'assembly' in each || !included.some((file) => isSamePath(file, each.file)));
}

/** These are read only when their tests run, which is after the outputs are checked. */
function attachedFilesOf({ assembly }: TestSource): (string | undefined)[] {
  return assembly.program.testPlan.tests
    .flatMap(({ conditions }) => Object.values(conditions.attach))
    .map(attachedFile);
}

function chooser({ filter, name: names }: TestCommandOptions): (test: Test) => boolean {
  return ({ name }) =>
    (names?.includes(name) ?? true) &&
    (filter?.some((text) => name.toLowerCase().includes(text.toLowerCase())) ?? true);
}

export async function testCommand(paths: string[], options: TestCommandOptions): Promise<void> {
  const { junit, lcov } = options;
  // Each alone, since a test's own settings may settle a conflict between them.
  withUsersSettings(() => settingValues(options.machine ?? {}));
  const given = paths.length > 0 ? paths : ['.'];
  const files = distinctFiles(
    given.flatMap((each) => (statusOf(each)?.isDirectory() ? sourcesUnder(each) : each)),
  );
  const loaded = withoutFragments(files.flatMap((file) => load(file, given.includes(file), options)));
  checkOutputs(
    loaded.flatMap((each) => ('assembly' in each ? attachedFilesOf(each) : [])),
    [junit, lcov],
  );

  const output = new DeferringOutput();
  const report = (options.json ? jsonReporter : textReporter)(output.write);
  const results: TestResult[] = [];
  const covered: LineCoverage[][] = [];
  const record = (result: TestResult) => {
    results.push(result);
    return report({ event: 'result', ...result });
  };
  for (const source of loaded) {
    if (!('assembly' in source)) {
      await record(source);
      continue;
    }
    const { program } = source.assembly;
    const meter = isCovering(options) ? new CoverageMeter(debugInfoOf(program)) : undefined;
    for (const test of testsIn(program, source.file).filter(chooser(options))) {
      await report({ event: 'start', file: source.file, name: test.name });
      await record(
        runTest(source, test, { limit: options.maxInstructions, meter, settings: options.machine }),
      );
    }
    if (meter) covered.push(linesUnderTest(source, meter));
  }
  if (results.length === 0)
    throw new UserError(
      `No test${(options.filter ?? options.name) ? ' of such a name' : ''} is in ${paths.join(', ') || 'this folder'}.`,
    );

  const coverage = coverageByFile(covered.flat());
  const passed = results.filter(({ status }) => status === 'passed').length;
  if (isCovering(options)) await report({ event: 'coverage', lines: [...coverage.values()].flat() });
  await report({ event: 'end', passed, failed: results.length - passed });
  // The .vsix leaves out the package that this needs.
  const xml = junit === undefined ? undefined : await import('../host/testing/junit');
  attemptAll([
    output.throwFailure,
    optionalOutput(junit, () => xml?.junitOf(results) ?? ''),
    optionalOutput(lcov, () => lcovOf(coverage)),
  ]);
  if (passed < results.length) process.exitCode = ExitStatus.badInput;
}
