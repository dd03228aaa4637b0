// Publishes what each language finds wrong, soon after any change to a document, a file or a setting.
import {
  type Diagnostic as ProtocolDiagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
} from 'vscode-languageserver';
import type { Diagnostic } from '../core/assembler/program';
import { withoutRepeats } from '../core/assembler/reporter';
import type { FileWatcher } from './file-watcher';
import type { LanguageService, ServerContext } from './language';
import type { Lifecycle } from './lifecycle';
import { locationOf, rangeOf } from './ranges';

/** Lets a burst of keystrokes cost one assembly. */
const DELAY_MS = 5;
/** VS Code shows no more than this for one file. */
const MOST_DIAGNOSTICS = 1000;
/** The warnings whose text an editor may fade. */
const UNNECESSARY = new Set<string | undefined>(['unusedLabel', 'unusedVariable', 'unreachableStatement']);

export function toProtocol(diagnostic: Diagnostic, context: ServerContext): ProtocolDiagnostic {
  const { relatedInformation, tagSupport } = context.client.textDocument?.publishDiagnostics ?? {};
  const { severity, message, code, chain } = diagnostic;
  return {
    range: rangeOf(diagnostic.line, diagnostic),
    severity: severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message,
    code,
    source: 'modcomp',
    tags:
      UNNECESSARY.has(code) && tagSupport?.valueSet.includes(DiagnosticTag.Unnecessary)
        ? [DiagnosticTag.Unnecessary]
        : undefined,
    relatedInformation: (relatedInformation ? chain : undefined)?.map((link) => ({
      location: locationOf(link, context),
      message: link.message,
    })),
  };
}

/** By the language's id. */
type Services = ReadonlyMap<string, LanguageService>;

/** The diagnostics of every program that has an open document, by URI. Each open document has an entry. */
function collect({ sources }: ServerContext, services: Services): Map<string, Diagnostic[]> {
  // Each language of a mixed program reports some problems of the others.
  const diagnosticsOf = (paths: string[]) =>
    withoutRepeats(
      [...services].flatMap(([id, service]) => service.diagnosticsOf(sources.inLanguage(id, paths))),
      false,
    );
  sources.deselect();
  const byUri = new Map(sources.openPaths.map((file) => [sources.uriOf(file), [] as Diagnostic[]]));
  for (const diagnostic of diagnosticsOf(sources.openPaths)) {
    const uri = sources.uriOf(diagnostic.file);
    const list = byUri.get(uri) ?? [];
    list.push(diagnostic);
    byUri.set(uri, list);
  }
  // A file that is open under a second URI may have another text there.
  for (const uri of sources.documents.keys().filter((each) => !byUri.has(each))) {
    const path = sources.select(uri);
    const all = diagnosticsOf([path]);
    byUri.set(
      uri,
      all.filter(({ file }) => file === path),
    );
  }
  sources.deselect();
  return byUri;
}

export function publishDiagnostics(
  context: ServerContext,
  services: Services,
  watcher: FileWatcher,
  lifecycle: Lifecycle,
): void {
  const { connection, sources, settings, client } = context;
  const takesVersion = client.textDocument?.publishDiagnostics?.versionSupport;
  /** What each URI was last sent. An edited document is forgotten, so that it always gets an answer. */
  const published = new Map<string, string>();
  let timer: NodeJS.Timeout | undefined;

  const publish = () => {
    if (!lifecycle.isServing) return;
    const byUri = collect(context, services);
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
  for (const service of services.values()) service.onMoreDiagnostics?.(schedule);
  settings.onChange(schedule);
  watcher.onChange(schedule);
  sources.documents.onDidSave(schedule);
}
