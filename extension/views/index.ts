// The views of the machine.
import * as vscode from 'vscode';
import { HAS_MACHINE, IN_USE } from './catalogue';
import { registerViewCommands } from './commands';
import { MachineLink } from './machine-link';
import { registerMachineTree } from './machine-tree';
import { Pages } from './pages';
import { registerPrintouts } from './printouts';
import { registerGroupLock } from './view-group';

export function registerViews({ extensionUri }: vscode.ExtensionContext): vscode.Disposable[] {
  const link = new MachineLink();
  const pages = new Pages(extensionUri, link);
  const setContext = (key: string, on: boolean) => void vscode.commands.executeCommand('setContext', key, on);
  let hadMachine = false;
  setContext(IN_USE, true);
  return [
    ...link.register(),
    link.onDidChange(() => {
      if (link.isLive !== hadMachine) setContext(HAS_MACHINE, (hadMachine = link.isLive));
    }),
    ...pages.register(),
    ...registerPrintouts(link),
    ...registerGroupLock(),
    ...registerMachineTree(link),
    ...registerViewCommands(link),
  ];
}
