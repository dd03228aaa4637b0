import {
  type Diagnostic as ProtocolDiagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
} from 'vscode-languageserver';
import type { Diagnostic } from '../../core/assembler/program';
import { withoutRepeats } from '../../core/assembler/reporter';
import type { Analysis } from '../analysis';
import { type Feature, type FeatureContext, locationOf, rangeOf } from '../feature';

/** Lets a burst of keystrokes cost one assembly. */
const DELAY_MS = 5;
/** VS Code shows no more than this for one file. */
const MOST_DIAGNOSTICS = 1000;

export function toProtocol(
  diagnostic: Diagnostic,
  { workspace, client }: FeatureContext,
): ProtocolDiagnostic {
  const { relatedInformation, tagSupport } = client.textDocument?.publishDiagnostics ?? {};
  const { severity, message, code, chain } = diagnostic;
  return {
    range: rangeOf(diagnostic.line, diagnostic),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message,
    code,
    source: 'modcomp',
    tags:
      code === 'unusedLabel' && tagSupport?.valueSet.includes(DiagnosticTag.Unnecessary)
        ? [DiagnosticTag.Unnecessary]
        : undefined,
    relatedInformation: (relatedInformation ? chain : undefined)?.map((link) => ({
      location: locationOf(link, workspace),
      message: link.message,
    })),
  };
}

/** A fault inside a macro is also marked on the call that led to it, which is often where the cause is. */
function withCall(diagnostic: Diagnostic): Diagnostic[] {
  const call = diagnostic.chain?.findLast((link) => link.isCall);
  if (!call) return [diagnostic];
  const { severity, code, message } = diagnostic;
  const chain = [{ ...diagnostic, message: 'in this line of the macro', isCall: false }];
  return [diagnostic, { ...call, severity, code, chain, message: `In this macro call: ${message}` }];
}

export function diagnosticsOf(
  analyses: Iterable<Analysis>,
  { settings }: Pick<FeatureContext, 'settings'>,
): Diagnostic[] {
  const all = [...analyses].flatMap((analysis) => analysis.diagnostics);
  const shown = all
    .filter(({ code }) => code === undefined || settings.isOn('warnings', code))
    .flatMap(withCall);
  return withoutRepeats(shown, false);
}

/** The diagnostics of every program that has an open document, by URI. Each open document has an entry. */
function collect(context: FeatureContext): Map<string, Diagnostic[]> {
  const { workspace } = context;
  const { sources } = workspace;
  sources.deselect();
  const byUri = new Map(sources.openPaths.map((file) => [sources.uriOf(file), [] as Diagnostic[]]));
  const analyses = new Set(sources.openPaths.flatMap((file) => workspace.analysesOf(file)));
  for (const diagnostic of diagnosticsOf(analyses, context)) {
    const uri = sources.uriOf(diagnostic.file);
    const list = byUri.get(uri) ?? [];
    list.push(diagnostic);
    byUri.set(uri, list);
  }
  // A file that is open under a second URI may have another text there.
  for (const uri of sources.documents.keys().filter((each) => !byUri.has(each))) {
    const path = sources.select(uri);
    const all = diagnosticsOf(workspace.analysesOf(path), context);
    byUri.set(
      uri,
      all.filter(({ file }) => file === path),
    );
  }
  sources.deselect();
  return byUri;
}

export const diagnostics: Feature = (context) => {
  const { connection, workspace, settings, watcher, lifecycle, client } = context;
  const takesVersion = client.textDocument?.publishDiagnostics?.versionSupport;
  const { sources } = workspace;
  /** What each URI was last sent. An edited document is forgotten, so that it always gets an answer. */
  const published = new Map<string, string>();
  let timer: NodeJS.Timeout | undefined;

  const publish = () => {
    if (!lifecycle.isServing) return;
    const byUri = collect(context);
    watcher.update();
    for (const uri of new Set([...published.keys(), ...byUri.keys()])) {
      const list = (byUri.get(uri) ?? []).slice(0, MOST_DIAGNOSTICS).map((each) => toProtocol(each, context));
      const text = JSON.stringify(list);
      const version = sources.documents.get(uri)?.version;
      if (published.get(uri) !== text)
        void connection.sendDiagnostics({
          uri,
          version: takesVersion ? version : undefined,
          diagnostics: list,
        });
      if (list.length > 0 || version !== undefined) published.set(uri, text);
      else published.delete(uri);
    }
  };
  const schedule = () => {
    clearTimeout(timer);
    timer = setTimeout(publish, DELAY_MS);
  };
  const touched = ({ document }: { document: { uri: string } }) => {
    published.set(document.uri, '');
    schedule();
  };
  sources.documents.onDidChangeContent(touched);
  sources.documents.onDidClose(touched);
  settings.onChange(schedule);
  watcher.onChange(schedule);
  sources.documents.onDidSave(schedule);
  return {};
};
