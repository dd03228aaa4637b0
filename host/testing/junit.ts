// Results as JUnit XML, with a suite for each source.
import builder from 'junit-report-builder';
import { visibleText } from '../../core/testing/text-pattern';
import { type Complaint, complaintText, type TestResult } from './results';

function detailsOf(complaint: Complaint): string {
  const { expected, actual } = complaint;
  return (
    complaintText(complaint) +
    (expected === undefined ? '' : `\nExpected:\n${expected}\nActual:\n${actual ?? ''}`)
  );
}

export function junitOf(results: readonly TestResult[]): string {
  const report = builder.newBuilder();
  for (const file of new Set(results.map((result) => result.file))) {
    const own = results.filter((result) => result.file === file);
    const seconds = (of: readonly TestResult[]) =>
      Math.round(of.reduce((sum, each) => sum + (each.milliseconds ?? 0), 0)) / 1000;
    const suite = report.testSuite().name(file).time(seconds(own));
    for (const result of own) {
      const { name = 'assembly', status, complaints, warnings } = result;
      const entry = suite
        .testCase()
        .className(file)
        .name(name)
        .file(file)
        .time(seconds([result]));
      const details = complaints.map(detailsOf).join('\n');
      if (status === 'failed') entry.failure(complaints[0]?.message).stacktrace(details);
      if (status === 'error') entry.error(complaints[0]?.message, undefined, details);
      if (result.console !== '') entry.standardOutput(visibleText(result.console));
      if (warnings.length > 0) entry.standardError(warnings.join('\n'));
    }
  }
  return `${report.build()}\n`;
}
