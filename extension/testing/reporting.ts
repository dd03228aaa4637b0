// Results and coverage, in the terms of VS Code's Testing API.
import path from 'node:path';
import * as vscode from 'vscode';
import { durationText } from '../../core/isa/numbers';
import { coverageByFile, type LineCoverage } from '../../core/analysis/coverage';
import { plainText } from '../../core/assembler/tests/text-pattern';
import { printable } from '../../host/echo';
import {
  type Complaint,
  complaintText,
  type Place,
  STATUS_WORDS,
  type TestResult,
} from '../../host/testing/results';

function locationOf({ file, line, column }: Place): vscode.Location {
  return new vscode.Location(vscode.Uri.file(file), new vscode.Position(line - 1, column - 1));
}

/** A message that is a string is shown as it is, and not as Markdown. */
function messageOf(complaint: Complaint): vscode.TestMessage {
  const { expected, actual, notes } = complaint;
  const message = new vscode.TestMessage(plainText(complaint.message));
  message.location = locationOf(complaint);
  message.expectedOutput = expected;
  message.actualOutput = actual;
  if (notes.length > 0)
    message.stackTrace = [...notes, { ...complaint, message: 'here' }].map((place) => {
      const { uri, range } = locationOf(place);
      return new vscode.TestMessageStackFrame(place.message, uri, range.start);
    });
  return message;
}

function outputOf({
  name,
  file,
  status,
  nanoseconds,
  instructions,
  complaints,
  warnings,
  console,
}: TestResult): string {
  const cost = status === 'error' ? '' : ` (${durationText(nanoseconds)}, ${instructions} instructions)`;
  const lines = [
    `${STATUS_WORDS[status]} ${plainText(name ?? path.basename(file))}${cost}`,
    printable(console)
      .trimEnd()
      .replace(/^(?=.)/gm, '      | '),
    ...warnings.map((warning) => `warning: ${plainText(warning)}`),
    ...complaints.map(complaintText),
  ];
  return `${lines.filter(Boolean).join('\n')}\n`.replace(/\r?\n/g, '\r\n');
}

export function reportResult(run: vscode.TestRun, item: vscode.TestItem, result: TestResult): void {
  const { status, complaints, milliseconds } = result;
  run.appendOutput(outputOf(result), undefined, item);
  if (status === 'passed') run.passed(item, milliseconds);
  else if (status === 'failed') run.failed(item, complaints.map(messageOf), milliseconds);
  else run.errored(item, complaints.map(messageOf));
}

export class SourceCoverage extends vscode.FileCoverage {
  constructor(
    uri: vscode.Uri,
    readonly details: vscode.FileCoverageDetail[],
  ) {
    const { statementCoverage, branchCoverage, declarationCoverage } = vscode.FileCoverage.fromDetails(
      uri,
      details,
    );
    super(
      uri,
      statementCoverage,
      branchCoverage,
      declarationCoverage?.total ? declarationCoverage : undefined,
    );
  }
}

function detailsOf({ line, count, branches, routine }: LineCoverage): vscode.FileCoverageDetail[] {
  const ways = Object.entries(branches).map(
    ([name, taken]) => new vscode.BranchCoverage(taken, undefined, name),
  );
  const position = new vscode.Position(line - 1, 0);
  const statement = new vscode.StatementCoverage(count, position, ways);
  return routine === undefined
    ? [statement]
    : [statement, new vscode.DeclarationCoverage(routine, count, position)];
}

export function reportCoverage(run: vscode.TestRun, lines: readonly LineCoverage[]): void {
  for (const [file, entries] of coverageByFile(lines))
    run.addCoverage(new SourceCoverage(vscode.Uri.file(file), entries.flatMap(detailsOf)));
}
