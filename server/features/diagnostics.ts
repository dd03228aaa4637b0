import { type Diagnostic as ProtocolDiagnostic, DiagnosticSeverity } from 'vscode-languageserver';
import type { Diagnostic } from '../../core/assembler/program';
import { type Feature, rangeOf } from '../feature';

/** Lets a burst of keystrokes cost one assembly. */
const DELAY_MS = 30;
/** VS Code shows no more than this for one file. */
const MOST_DIAGNOSTICS = 1000;

export function toProtocol(diagnostic: Diagnostic): ProtocolDiagnostic {
  return {
    range: rangeOf(diagnostic.line, diagnostic),
    severity: diagnostic.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: diagnostic.message,
    source: 'modcomp',
  };
}

export const diagnostics: Feature = ({ connection, workspace }) => {
  const timers = new Map<string, NodeJS.Timeout>();
  const publish = (uri: string) => {
    timers.delete(uri);
    const found = workspace.programOf(uri)?.diagnostics.slice(0, MOST_DIAGNOSTICS) ?? [];
    const version = workspace.documents.get(uri)?.version;
    void connection.sendDiagnostics({ uri, version, diagnostics: found.map(toProtocol) });
  };
  const schedule = ({ document: { uri } }: { document: { uri: string } }) => {
    clearTimeout(timers.get(uri));
    timers.set(uri, setTimeout(publish, DELAY_MS, uri));
  };
  workspace.documents.onDidChangeContent(schedule);
  workspace.documents.onDidClose(schedule);
  return {};
};
