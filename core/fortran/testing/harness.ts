// Makes FORTRAN tests into tests of the assembler, so that one runner serves both. The harness is a module of
// assembly with a TEST that calls each test subroutine, and with the assertion subroutines that those call.
import type { Build, SourceFile } from '../../assembler/program';
import type { CheckedUnit, TypedOf } from '../check/checked';
import { checkUnits } from '../check/unit';
import { Reporter } from '../diagnostics';
import { DEFAULT_OPTIONS, type FortranOptions } from '../options';
import { quoted, Writer } from '../output/writer';
import { parse } from '../syntax/parser';
import { routinesOfferedBy } from '../translation';
import { ASSERTIONS, textsOf } from './assertions';
import { type FortranTest, fortranTestsIn, writtenText } from './discovery';

/** The path that the harness goes by, which no file has. */
export const HARNESS = 'test harness';

const RETURN_KEY = '13';

/** A statement that calls an assertion. */
export interface AssertionCall {
  readonly call: TypedOf<'call'>;
  /** Each argument as the source has it. */
  readonly written: readonly string[];
  readonly routine?: string;
  /** That routine is a test. */
  readonly isInTest: boolean;
  readonly file: string;
  /** The first of the statement, from 0. */
  readonly line: number;
}

interface TestSource {
  readonly source: SourceFile;
  readonly tests: readonly FortranTest[];
  readonly calls: readonly AssertionCall[];
}

function assertionCallsOf({ name: routine, statements }: CheckedUnit) {
  return statements.flatMap(({ body, range: { file, line } }) => {
    const action = body.kind === 'logical if' ? body.action : body;
    const call = action.kind === 'call' && action.call.kind === 'call' ? action.call : undefined;
    return call && ASSERTIONS.has(call.symbol.name) && !call.symbol.isDummy
      ? { call, routine, file, line }
      : [];
  });
}

function writeTest(
  { name, routine, line }: FortranTest,
  calls: readonly AssertionCall[],
  writer: Writer,
): void {
  // The debugger then shows this code as the test's heading, but never stops in it.
  writer.operation('LINEPART', `${line + 1}`);
  writer.operation('TEST', quoted(name));
  for (const { call } of calls.filter(
    (each) => each.routine === routine && each.call.symbol.name === 'KEYS',
  )) {
    for (const text of textsOf(call.arguments) ?? [])
      writer.operation('KEYS', [...Array.from(text, (key) => key.charCodeAt(0)), RETURN_KEY].join());
  }
  writer.operation('LDI,R1', 'F$STACK');
  writer.operation('BLM,R15', 'F$START');
  writer.operation('BLM,R15', routine);
  writer.operation('ENDT');
}

function harnessOf(sources: readonly TestSource[]): SourceFile {
  const writer = new Writer();
  const assertions = new Set(sources.flatMap(({ calls }) => calls.map(({ call }) => call.symbol.name)));
  writer.list('INT', [...assertions]);
  writer.list('EXT', [
    'F$STACK',
    'F$START',
    ...sources.flatMap(({ tests }) => tests.map(({ routine }) => routine)),
  ]);
  writer.operation('ROUTINE', quoted('TEST'));
  for (const [place, { tests, calls }] of sources.entries()) {
    writer.operation('SOURCE', `"${place}","FORTRAN"`);
    writer.operation('LINEPART', '1');
    for (const test of tests) writeTest(test, calls, writer);
  }
  for (const name of assertions) {
    writer.mark(`${name}:`);
    writer.operation('BRX,R15');
  }
  writer.operation('ENDROUTINE');
  return { path: HARNESS, text: writer.lines.join('\n') };
}

/** `build` has been translated without errors, and `testFiles` are FORTRAN modules that it had. */
export function withHarness<Given extends Build>(
  build: Given,
  testFiles: readonly SourceFile[],
  options: Partial<FortranOptions>,
): { build: Given; assertionCalls: AssertionCall[] } {
  if (testFiles.length === 0) return { build, assertionCalls: [] };
  const { modules, libraries = [], include } = build;
  const routines = new Set([...modules, ...libraries].flatMap((source) => routinesOfferedBy(source)));
  const sources = testFiles.map((source): TestSource => {
    const silent = new Reporter(false);
    const { units, files } = parse(source, include, silent);
    const tests = fortranTestsIn(source);
    const calls = checkUnits(units, { ...DEFAULT_OPTIONS, ...options }, routines, silent)
      .flatMap(assertionCallsOf)
      // A routine of the user's own wins over an assertion of the same name.
      .filter(({ call }) => !routines.has(call.symbol.name))
      .map((each) => ({
        ...each,
        isInTest: tests.some(({ routine }) => routine === each.routine),
        written: each.call.arguments.map(({ range }) => writtenText(files, range) ?? 'the value'),
      }));
    return { source, tests, calls };
  });
  return {
    build: {
      ...build,
      modules: [...modules, harnessOf(sources)],
      // The harness names each source by its place in the list.
      include: (name: string, from: string) =>
        (from === HARNESS ? testFiles[Number(name)] : include?.(name, from)) ?? '',
    },
    assertionCalls: sources.flatMap(({ calls }) => calls),
  };
}
