// VS Code fills in ${...} throughout a launch configuration, and ${command:...} runs a command. The names of
// files and tests are users' text, so they travel past that step encoded.
import type * as vscode from 'vscode';

/** Spread this into a configuration. */
export function verbatim(settings: object): { verbatim: string } {
  return { verbatim: encodeURIComponent(JSON.stringify(settings)) };
}

/** For starting again a configuration whose variables have been filled in. */
export function verbatimConfiguration({
  type,
  request,
  ...settings
}: vscode.DebugConfiguration): vscode.DebugConfiguration {
  // Names that begin with two underscores are the workbench's notes on one session.
  const own = Object.entries(settings).filter(([key]) => !key.startsWith('__'));
  return { type, request, name: 'MODCOMP', ...verbatim(Object.fromEntries(own)) };
}

export function unpacked({
  verbatim: encoded,
  ...given
}: vscode.DebugConfiguration): vscode.DebugConfiguration {
  return typeof encoded === 'string'
    ? { ...given, ...(JSON.parse(decodeURIComponent(encoded)) as object) }
    : given;
}
