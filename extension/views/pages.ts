// The webview pages: one tab for each, which asks the machine through the link.
import * as vscode from 'vscode';
import { messageOf } from '../../host/user-error';
import { type PageName, PAGES, tabIcons, VIEW_TYPE } from './catalogue';
import type { MachineLink } from './machine-link';
import { type FromPage, PAGE_COMMANDS, type ToPage } from './page-messages';
import { viewColumn } from './view-group';

const STOP_PATIENCE_MS = 5000;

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
  /** The page whose action the debugger is about to stop for. */
  private acting?: { panel: vscode.WebviewPanel; until: number };

  constructor(
    private readonly extension: vscode.Uri,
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
      vscode.debug.onDidChangeActiveStackItem((item) => {
        if (item instanceof vscode.DebugStackFrame) this.returnFocus();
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

  private show(name: PageName): void {
    const known = this.open.get(name);
    // A hidden page is kept, with its zoom and place, but is not updated.
    const options = { retainContextWhenHidden: true };
    if (known) known.reveal();
    else
      this.fill(vscode.window.createWebviewPanel(VIEW_TYPE, PAGES[name].title, viewColumn(), options), name);
  }

  private fill(panel: vscode.WebviewPanel, name: PageName): void {
    const { webview } = panel;
    const { light, dark } = tabIcons(name);
    panel.iconPath = {
      light: vscode.Uri.joinPath(this.extension, light),
      dark: vscode.Uri.joinPath(this.extension, dark),
    };
    this.open.set(name, panel);
    panel.onDidDispose(() => this.open.delete(name));
    panel.onDidChangeViewState(() => {
      this.nudge(panel);
    });
    webview.onDidReceiveMessage((message: FromPage) => this.receive(message, panel));
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.root] };
    webview.html = htmlOf(name, webview, this.root);
  }

  private async receive(message: FromPage, panel: vscode.WebviewPanel): Promise<void> {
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
      if ('body' in outcome && 'stops' in outcome.body && outcome.body.stops)
        this.acting = { panel, until: Date.now() + STOP_PATIENCE_MS };
      this.post(panel, { kind: 'answer', id: message.id, ...outcome });
    }
  }

  /** A stop gives the focus to the source, which would end work by keyboard in a page. */
  private returnFocus(): void {
    const { acting } = this;
    this.acting = undefined;
    if (!acting || Date.now() > acting.until || !this.isOpen(acting.panel)) return;
    const { panel } = acting;
    // Revealing focuses only the workbench's frame around the page.
    const listener = panel.onDidChangeViewState(() => {
      if (!panel.active) return;
      listener.dispose();
      this.post(panel, { kind: 'focus' });
    });
    panel.reveal();
  }

  private isOpen(panel: vscode.WebviewPanel): boolean {
    return [...this.open.values()].includes(panel);
  }

  private nudge(panel: vscode.WebviewPanel): void {
    if (panel.visible) this.post(panel, { kind: 'changed', run: this.link.runId, isLive: this.link.isLive });
  }

  /** The tab may have been closed while its question was with the machine. */
  private post(panel: vscode.WebviewPanel, message: ToPage): void {
    if (this.isOpen(panel)) void panel.webview.postMessage(message);
  }
}
