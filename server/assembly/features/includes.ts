// From an INCLUDE to its file, and from a file to the program that includes it.
import { DocumentLinkRequest, type TextDocumentIdentifier } from 'vscode-languageserver';
import { callsAround } from '../../../core/assembler/program';
import { isNamedAsTests } from '../../../host/testing/find-tests';
import type { Analysis } from '../analysis';
import { PROGRAM_OF_REQUEST } from '../../custom-requests';
import { rangeOf } from '../../ranges';
import type { Feature } from '../feature';
import { pathOf } from '../../sources';

/** A file that has no END, and exports its first instruction, holds routines and cannot be run by itself. */
function holdsRoutines({ program }: Analysis, file: string): boolean {
  const lines = program.lines.filter((line) => line.file === file);
  const first = lines.find(({ instruction }) => instruction);
  const label = first?.statement.label?.key;
  const hasEnd = lines.some(({ statement }) => statement.signature?.mnemonic === 'END');
  return !hasEnd && label !== undefined && program.modules.some(({ exports }) => exports.has(label));
}

/** A file of tests includes a program in order to test it, so the program is what lies just within the tests. */
function programIn(analysis: Analysis, file: string): string {
  const { root, program } = analysis;
  if (!isNamedAsTests(root.path) || holdsRoutines(analysis, file)) return root.path;
  let line = program.lines.find((each) => each.file === file && callsAround(each).length === 0);
  while (line?.caller && !isNamedAsTests(line.caller.file)) line = line.caller;
  return line?.file ?? file;
}

export const includes: Feature = ({ on, workspace }) => {
  on(DocumentLinkRequest.type, ({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    return view?.file.statements.flatMap(({ signature, line, arguments: [name] }) => {
      const expression = signature?.mnemonic === 'INCLUDE' ? name?.expression : undefined;
      const source =
        expression?.kind === 'string' && view.analysis.plan.build.include(expression.text, view.file.path);
      if (!expression || typeof source !== 'object') return [];
      return {
        range: rangeOf(line, { start: expression.start + 1, end: expression.end - 1 }),
        target: workspace.sources.uriOf(source.path),
      };
    });
  });
  on(PROGRAM_OF_REQUEST, ({ textDocument }: { textDocument: TextDocumentIdentifier }) => {
    const file = workspace.sources.select(textDocument.uri);
    const analyses = workspace.analysesOf(file);
    // A program that links the file comes before a test that includes it.
    const linking = analyses.filter(
      (each) => each.root.path !== file && each.moduleWith(file)?.file === file,
    );
    const [only, another] = new Set(
      (linking.length > 0 ? linking : analyses)
        .map((each) => programIn(each, file))
        .filter((each) => each !== file),
    );
    return only !== undefined && another === undefined ? only : pathOf(textDocument.uri);
  });
  return { documentLinkProvider: {} };
};
