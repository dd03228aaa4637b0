// The VS Code client. The work is done by the two servers in the `modcomp` command.
import type * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { registerConsoleTerminals } from './console-terminals';
import { registerDebugHover } from './debug-hover';
import { MODCOMP } from './identifiers';
import { registerLaunching } from './launching';
import { registerSourceErrors } from './source-errors';

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    ...registerLaunching(),
    registerConsoleTerminals(),
    registerSourceErrors(),
    registerDebugHover(),
  );
  client = new LanguageClient(
    MODCOMP,
    'MODCOMP III',
    { module: context.asAbsolutePath('dist/modcomp.js'), args: ['lsp'], transport: TransportKind.stdio },
    {
      // Not every scheme: the old side of a Git diff would add its errors to Problems.
      documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: MODCOMP })),
    },
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
