// VS Code fills in ${...} throughout a launch configuration, and ${command:...} runs a command. The names of
// files and tests are users' text, so they travel past that step encoded.
import type * as vscode from 'vscode';

/** Spread this into a configuration. */
export function verbatim(settings: Readonly<Record<string, string>>): { verbatim: string } {
  return { verbatim: new URLSearchParams(settings).toString() };
}

export function unpacked({
  verbatim: encoded,
  ...given
}: vscode.DebugConfiguration): vscode.DebugConfiguration {
  return { ...given, ...Object.fromEntries(new URLSearchParams(typeof encoded === 'string' ? encoded : '')) };
}
