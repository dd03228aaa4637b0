// Views gather in one editor group, beside the source.
import * as vscode from 'vscode';
import { PRINTOUT_SCHEME, VIEW_TYPE } from './catalogue';

function isView({ input }: vscode.Tab): boolean {
  // The workbench puts a prefix on the type.
  if (input instanceof vscode.TabInputWebview) return input.viewType.endsWith(VIEW_TYPE);
  return input instanceof vscode.TabInputText && input.uri.scheme === PRINTOUT_SCHEME;
}

export function viewColumn(): vscode.ViewColumn {
  const { all, activeTabGroup } = vscode.window.tabGroups;
  const taken = all.find(({ tabs }) => tabs.some(isView))?.viewColumn;
  return taken ?? (activeTabGroup.tabs.length > 0 ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
}

/** Locks a group that a view has begun. Otherwise the debugger, on stopping, would open its source over the view. */
export function registerGroupLock(): vscode.Disposable[] {
  const { tabGroups } = vscode.window;
  // Once only, so that the user may unlock it.
  let isDone = false;
  const check = () => {
    const { all, activeTabGroup } = tabGroups;
    if (!all.some(({ tabs }) => tabs.some(isView))) isDone = false;
    if (isDone || all.length === 1 || activeTabGroup.tabs.length === 0 || !activeTabGroup.tabs.every(isView))
      return;
    isDone = true;
    void vscode.commands.executeCommand('workbench.action.lockEditorGroup');
  };
  return [tabGroups.onDidChangeTabs(check), tabGroups.onDidChangeTabGroups(check)];
}
