// What the extension and the two servers say to each other about tests and profiles.

/** To the language server. Takes TestsParams, and gives a TestFile for each of the files that has tests. */
export const TESTS_REQUEST = 'modcomp/tests';
/** From the debug adapter, with a TestResult: the test has its verdict. */
export const TEST_RESULT_EVENT = 'modcomp/testResult';
/** From the debug adapter, with a Profile: at each stop, at the end, and now and then while running. */
export const PROFILE_EVENT = 'modcomp/profile';

export interface TestsParams {
  /** Paths. Without them, the whole workspace. */
  readonly files?: readonly string[];
}

export interface FoundTest {
  readonly name: string;
  /** Where it is written, which may be an included file. Lines count from 0. */
  readonly file: string;
  readonly line: number;
  readonly lastLine: number;
}

export interface TestFile {
  readonly file: string;
  readonly tests: readonly FoundTest[];
}
