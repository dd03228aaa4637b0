// The VS Code client. The work is done by the two servers in the `modcomp` command.
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { FORTRAN_ENDINGS } from '../host/languages';
import { registerConsoleTerminals } from './console-terminals';
import { registerDebugHover } from './debug-hover';
import { registerDecks } from './decks';
import { registerEditing } from './editing';
import { registerFortran } from './fortran';
import { registerHelp } from './help';
import { MODCOMP, SOURCE_LANGUAGES } from './identifiers';
import { registerInlineValues } from './inline-values';
import { registerLaunching } from './launching';
import { registerMachineCommands } from './machine-commands';
import { registerNotices } from './notices';
import { registerPast } from './past';
import { registerSourceErrors } from './source-errors';
import { registerBuildTask } from './testing/build-task';
import { registerNewProgram } from './testing/new-program';
import { registerProfile } from './testing/profile';
import { registerTestExplorer } from './testing/test-explorer';
import { registerViews } from './views';
import { registerVolumes } from './volumes';

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const sources = ['.mcasm', ...FORTRAN_ENDINGS].map((ending) => `*${ending}`);
  // For the Testing view. The language server asks the client for watchers of its own.
  const watcher = vscode.workspace.createFileSystemWatcher(`**/{${sources.join()},modcomp.json}`);
  client = new LanguageClient(
    MODCOMP,
    'MODCOMP III',
    { module: context.asAbsolutePath('dist/modcomp.js'), args: ['lsp'], transport: TransportKind.stdio },
    {
      // Not every scheme: the old side of a Git diff would add its errors to Problems.
      documentSelector: ['file', 'untitled'].flatMap((scheme) =>
        SOURCE_LANGUAGES.map((language) => ({ scheme, language })),
      ),
    },
  );
  context.subscriptions.push(
    watcher,
    ...registerLaunching(client),
    ...registerEditing(client),
    ...registerFortran(client, watcher),
    registerConsoleTerminals(),
    registerSourceErrors(),
    registerNotices(),
    ...registerPast(),
    registerDebugHover(),
    registerInlineValues(),
    ...registerMachineCommands(),
    ...registerTestExplorer(client, watcher),
    ...registerViews(context),
    registerDecks(),
    ...registerVolumes(),
    ...registerProfile(),
    ...registerNewProgram(context),
    ...registerHelp(context),
    registerBuildTask(client),
  );
  await client.start();
}

export async function deactivate(): Promise<void> {
  await client?.stop();
}
