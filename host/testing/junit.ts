// Results as JUnit XML, with a suite for each source.
import builder from 'junit-report-builder';
import { plainText, visibleText } from '../../core/assembler/tests/text-pattern';
import { type Complaint, complaintText, type TestResult } from './results';

/**
 * The builder puts text in CDATA sections, and splits a section only at the first `]]>`. So it is given this
 * character in each of them, and the sections are split afterwards. `xmlText` leaves no other in the report.
 */
const SECTION_BREAK = '\x7f';

/** XML cannot hold most control characters, half a surrogate pair, U+FFFE or U+FFFF, even as references. */
function xmlText(text: string): string {
  return text.replace(/[^\P{Cc}\t\n\r]/gu, plainText).replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

const sectionText = (text: string): string => xmlText(text).replaceAll(']]>', `]]${SECTION_BREAK}>`);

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
    const fileName = xmlText(file);
    const suite = report.testSuite().name(fileName).time(seconds(own));
    for (const result of own) {
      const { name = 'assembly', status, complaints, warnings } = result;
      const entry = suite
        .testCase()
        .className(fileName)
        .name(xmlText(name))
        .file(fileName)
        .time(seconds([result]));
      const details = sectionText(complaints.map(detailsOf).join('\n'));
      const message = complaints[0] && xmlText(complaints[0].message);
      if (status === 'failed') entry.failure(message).stacktrace(details);
      if (status === 'error') entry.error(message, undefined, details);
      if (result.console !== '') entry.standardOutput(sectionText(visibleText(result.console)));
      if (warnings.length > 0) entry.standardError(sectionText(warnings.join('\n')));
    }
  }
  return `${report.build().replaceAll(SECTION_BREAK, ']]><![CDATA[')}\n`;
}
