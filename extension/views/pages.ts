// The webview pages: one tab for each, which asks the machine through the link.
import * as vscode from 'vscode';
import { messageOf } from '../../host/user-error';
import { type PageName, PAGES } from './catalogue';
import type { MachineLink } from './machine-link';
import { type FromPage, PAGE_COMMANDS, type ToPage } from './page-messages';

const VIEW_TYPE = 'modcomp.view';

/** The page is an empty shell. Only the bundle's own files may load, and nothing inline may run. */
function htmlOf(name: PageName, webview: vscode.Webview, root: vscode.Uri): string {
  const file = (ending: string) =>
    webview.asWebviewUri(vscode.Uri.joinPath(root, name, `main.${ending}`)).toString();
  const own = webview.cspSource;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${own}; style-src ${own}; font-src ${own}; base-uri 'none'; form-action 'none'">
<title>${PAGES[name].title}</title>
<link rel="stylesheet" href="${file('css')}">
</head>
<body data-page="${name}"><script src="${file('js')}"></script></body>
</html>`;
}

export class Pages {
  private readonly open = new Map<PageName, vscode.WebviewPanel>();
  private readonly root: vscode.Uri;

  constructor(
    extension: vscode.Uri,
    private readonly link: MachineLink,
  ) {
    this.root = vscode.Uri.joinPath(extension, 'dist', 'webviews');
  }

  register(): vscode.Disposable[] {
    const names = Object.keys(PAGES) as PageName[];
    return [
      ...names.map((name) =>
        vscode.commands.registerCommand(PAGES[name].command, () => {
          this.show(name);
        }),
      ),
      this.link.onDidChange(() => {
        for (const panel of this.open.values()) this.nudge(panel);
      }),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, state?: { page?: string }) => {
          const name = names.find((each) => each === state?.page);
          if (name && !this.open.has(name)) this.fill(panel, name);
          else panel.dispose();
          return Promise.resolve();
        },
      }),
    ];
  }

  /** Views gather in one group, beside the source. */
  get column(): vscode.ViewColumn {
    const taken = [...this.open.values()].find(({ viewColumn }) => viewColumn !== undefined)?.viewColumn;
    const hasEditors = vscode.window.tabGroups.activeTabGroup.tabs.length > 0;
    return taken ?? (hasEditors ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active);
  }

  private show(name: PageName): void {
    const known = this.open.get(name);
    // A hidden page is kept, with its zoom and place, but is not updated.
    const options = { retainContextWhenHidden: true };
    if (known) known.reveal();
    else
      this.fill(vscode.window.createWebviewPanel(VIEW_TYPE, PAGES[name].title, this.column, options), name);
  }

  private fill(panel: vscode.WebviewPanel, name: PageName): void {
    const { webview } = panel;
    this.open.set(name, panel);
    panel.onDidDispose(() => this.open.delete(name));
    panel.onDidChangeViewState(() => {
      this.nudge(panel);
    });
    webview.onDidReceiveMessage((message: FromPage) => this.hear(message, panel));
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.root] };
    webview.html = htmlOf(name, webview, this.root);
  }

  private async hear(message: FromPage, panel: vscode.WebviewPanel): Promise<void> {
    if (message.kind === 'ready') {
      this.nudge(panel);
    } else if (message.kind === 'command') {
      if (message.command === 'debug')
        await vscode.commands.executeCommand('workbench.action.focusFirstEditorGroup');
      await vscode.commands.executeCommand(PAGE_COMMANDS[message.command]);
    } else {
      const outcome = await this.link.ask(message.request, message.args).then(
        (body) => ({ body }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
      this.post(panel, { kind: 'answer', id: message.id, ...outcome });
    }
  }

  private nudge(panel: vscode.WebviewPanel): void {
    if (panel.visible) this.post(panel, { kind: 'changed', run: this.link.runId, isLive: this.link.isLive });
  }

  /** The tab may have been closed while its question was with the machine. */
  private post(panel: vscode.WebviewPanel, message: ToPage): void {
    if ([...this.open.values()].includes(panel)) void panel.webview.postMessage(message);
  }
}
