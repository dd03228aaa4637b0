// What `modcomp test` prints as it goes: text for people, or a line of JSON for each event.
import { durationText } from '../core/isa/numbers';
import { coverageByFile } from '../core/testing/coverage';
import { plainText, quoted } from '../core/testing/text-pattern';
import { coverageTable } from '../host/testing/coverage-reports';
import { complaintText, STATUS_WORDS, type TestEvent, type TestResult } from '../host/testing/results';
import { writeOutput } from './standard-output';

export type Reporter = (event: TestEvent) => Promise<unknown>;

async function printResult(result: TestResult): Promise<void> {
  const { name = 'cannot be assembled', status, complaints, warnings } = result;
  const time = status === 'error' ? '' : ` (${durationText(result.nanoseconds)})`;
  await writeOutput(`  ${STATUS_WORDS[status]} ${plainText(name)}${time}\n`);
  for (const complaint of complaints) console.error(complaintText(complaint));
  if (status === 'failed' && result.console !== '')
    console.error(`modcomp: note: The console printed ${quoted(result.console)}.`);
  for (const warning of warnings) console.error(`modcomp: warning: ${warning}`);
}

export function textReporter(): Reporter {
  let file: string | undefined;
  return async (event) => {
    if ('file' in event && event.file !== file) await writeOutput(`${plainText((file = event.file))}\n`);
    if (event.event === 'result') await printResult(event);
    if (event.event === 'coverage') await writeOutput(`\n${coverageTable(coverageByFile(event.lines))}`);
    if (event.event === 'end') await writeOutput(`\n${event.passed} passed, ${event.failed} failed\n`);
  };
}

export const jsonReporter: Reporter = (event) => writeOutput(`${JSON.stringify(event)}\n`);
