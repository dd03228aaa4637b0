// The tests in a workspace, for the Testing view. Unsaved edits count, so the marks stay on their lines.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type AssembledLine, callsAround, errorsOf } from '../../../core/assembler/program';
import type { Test } from '../../../core/assembler/tests/plan';
import { fortranTestsIn } from '../../../core/fortran/testing/discovery';
import { languageByEnding } from '../../../host/languages';
import { isNamedAsTests, mayHoldTests, testsIn } from '../../../host/testing/find-tests';
import {
  type FoundTest,
  type TestFile,
  TESTS_REQUEST,
  type TestsParams,
} from '../../../host/testing/messages';
import { tryToFind } from '../../program-sources';
import { Analysis } from '../analysis';
import { ASSEMBLY_ID, type Feature } from '../feature';
import type { Workspace } from '../workspace';

function testsOf(file: string, workspace: Workspace): Test[] | undefined {
  const { find } = workspace.sources;
  const source = tryToFind(find, file);
  if (!source || !mayHoldTests(source)) return undefined;
  const own = workspace
    .analysesOf(file)
    .find(({ program }) => program.modules.some((each) => each.file === file));
  const { program } = own ?? new Analysis(source, find);
  const tests = testsIn(program, file);
  // A faulty file stays in the list, so that running it tells what is wrong. A fragment is not faulty.
  return (errorsOf(program).length > 0 ? own : tests.length > 0) ? tests : undefined;
}

/** A test that a macro makes stands at the call. */
function describe({ name, first, last }: Test, spell: (file: string) => string): FoundTest {
  const written = (line: AssembledLine) => callsAround(line)[0] ?? line;
  const [from, to] = [written(first), written(last)];
  const { line } = from.statement;
  return {
    name,
    file: spell(from.file),
    line,
    lastLine: to.file === from.file ? Math.max(to.statement.line, line) : line,
  };
}

function foundIn(file: string, workspace: Workspace): FoundTest[] | undefined {
  const { sources } = workspace;
  const canonical = sources.canonicalPath(file);
  if (languageByEnding(file) === 'fortran') {
    const source = isNamedAsTests(file) ? tryToFind(sources.find, canonical) : undefined;
    const tests = source ? fortranTestsIn(source) : [];
    return tests.length > 0
      ? tests.map(({ name, line, lastLine }) => ({ name, file, line, lastLine }))
      : undefined;
  }
  if (sources.languageAt(canonical)?.id !== ASSEMBLY_ID) return undefined;
  // The client knows the file by the path that it asked about.
  const spell = (each: string) => (each === canonical ? file : each);
  return testsOf(canonical, workspace)?.map((test) => describe(test, spell));
}

export const tests: Feature = ({ on, sources, workspace }) => {
  on(TESTS_REQUEST, async ({ files }: TestsParams) => {
    if (!files) sources.rescan();
    const found: TestFile[] = [];
    for (const file of new Set(files ?? [...sources.workspacePaths, ...sources.openPaths])) {
      const tests = file.startsWith('untitled:') ? undefined : foundIn(file, workspace);
      if (!tests) continue;
      found.push({ file, tests });
      // Typing must not wait for a whole workspace.
      await nextTurn();
    }
    return found;
  });
  return {};
};
