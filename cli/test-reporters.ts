// What `modcomp test` prints as it goes: text for people, or a line of JSON for each event.
import { durationText } from '../core/isa/numbers';
import { coverageByFile } from '../core/analysis/coverage';
import { plainText, quoted } from '../core/assembler/tests/text-pattern';
import { coverageTable } from '../host/testing/coverage-reports';
import { complaintText, STATUS_WORDS, type TestEvent, type TestResult } from '../host/testing/results';

export type Reporter = (event: TestEvent) => Promise<unknown>;
type Write = (text: string) => Promise<unknown>;

async function printResult(result: TestResult, write: Write): Promise<void> {
  const { name = 'cannot be assembled', status, complaints, warnings } = result;
  const time = status === 'error' ? '' : ` (${durationText(result.nanoseconds)})`;
  await write(`  ${STATUS_WORDS[status]} ${plainText(name)}${time}\n`);
  for (const complaint of complaints) console.error(complaintText(complaint));
  if (status === 'failed' && result.console !== '')
    console.error(`modcomp: note: The console printed ${quoted(result.console)}.`);
  for (const warning of warnings) console.error(`modcomp: warning: ${warning}`);
}

export function textReporter(write: Write): Reporter {
  let file: string | undefined;
  return async (event) => {
    if ('file' in event && event.file !== file) await write(`${plainText((file = event.file))}\n`);
    if (event.event === 'result') await printResult(event, write);
    if (event.event === 'coverage') await write(`\n${coverageTable(coverageByFile(event.lines))}`);
    if (event.event === 'end') await write(`\n${event.passed} passed, ${event.failed} failed\n`);
  };
}

export const jsonReporter =
  (write: Write): Reporter =>
  (event) =>
    write(`${JSON.stringify(event)}\n`);
