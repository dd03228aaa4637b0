// The manual's tab. VS Code's Markdown preview would not do: it wraps assembly lines, has no way back,
// and opens a linked page at the scroll position of the previous one.
import * as vscode from 'vscode';
import { messageOf } from '../../host/user-error';
import { plain } from '../plain-text';
import { MANUAL_VIEW_TYPE } from './catalogue';
import type { FromManual, ManualPage } from './manual-messages';
import { renderPage } from './manual-pages';

const TITLE = 'MODCOMP Manual';

function shellOf(webview: vscode.Webview, root: vscode.Uri): string {
  const address = (file: string) => webview.asWebviewUri(vscode.Uri.joinPath(root, file)).toString();
  const own = webview.cspSource;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src ${own}; style-src ${own}; style-src-attr 'unsafe-inline'; img-src ${own}">
<title>${TITLE}</title>
<base href="${address('docs')}/">
<link rel="stylesheet" href="${address('dist/webviews/manual/main.css')}">
</head>
<body><script src="${address('dist/webviews/manual/main.js')}"></script></body>
</html>`;
}

export class Manual {
  private panel?: vscode.WebviewPanel;
  private page?: ManualPage;

  constructor(private readonly root: vscode.Uri) {}

  /** Shows a page such as `primer` or `primer#idioms`, or else the table of contents. */
  async open(page = ''): Promise<void> {
    try {
      this.page = await renderPage(this.root, page);
    } catch (error) {
      void vscode.window.showErrorMessage(plain(messageOf(error)));
      return;
    }
    if (this.panel) {
      this.panel.reveal();
      await this.panel.webview.postMessage(this.page);
    } else this.panel = this.createPanel();
  }

  private createPanel(): vscode.WebviewPanel {
    // Beside the source, if one is open.
    const isEmpty = vscode.window.tabGroups.all.every(({ tabs }) => tabs.length === 0);
    const column = isEmpty ? vscode.ViewColumn.One : vscode.ViewColumn.Two;
    const panel = vscode.window.createWebviewPanel(MANUAL_VIEW_TYPE, TITLE, column, {
      enableScripts: true,
      enableFindWidget: true,
      retainContextWhenHidden: true,
      localResourceRoots: [this.root],
    });
    panel.iconPath = vscode.Uri.joinPath(this.root, 'media', 'icon.png');
    panel.webview.html = shellOf(panel.webview, this.root);
    panel.webview.onDidReceiveMessage((message: FromManual) =>
      message.kind === 'ready' ? panel.webview.postMessage(this.page) : this.open(message.page),
    );
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }
}
